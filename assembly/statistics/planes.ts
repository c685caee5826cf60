import { BLOCK_INPUTS, PLANE_BYTES } from "../block/block";
import { addToU64, sumOfU32s } from "../block/vectors";

const BLOCK_BITS: u32 = 11;

function fillPlane(plane: usize, bit: u32): void {
  const bits = i32x4.splat(-(<i32>bit));
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) v128.store(plane + at, bits);
}

/** The plane of one bit of the inputs' numbers within a block. */
function writeNumberBit(plane: usize, bit: u32): void {
  for (let at: usize = 0; at < PLANE_BYTES; at++) {
    const isSet = bit < 4 ? (at >> bit) & 1 : (at >> (bit - 3)) & 1;
    store<u8>(plane + at, bit >= 4 && bit < 7 ? 0xf0ccaa >> (8 * (bit - 4)) : isSet * 0xff);
  }
}

/** Sets `count` consecutive planes, at most 43, to the bits of the numbers from 2048·`block` up. */
export function startCounting(planes: usize, count: u32, block: u32): void {
  for (let bit: u32 = 0; bit < count; bit++) {
    if (bit < BLOCK_BITS) writeNumberBit(planes + bit * PLANE_BYTES, bit);
    else fillPlane(planes + bit * PLANE_BYTES, (block >> (bit - BLOCK_BITS)) & 1);
  }
}

/** Moves such planes on from the block before `block`, rewriting only those that change. */
export function keepCounting(planes: usize, block: u32): void {
  for (let bit: u32 = 0; bit <= ctz(block); bit++) {
    fillPlane(planes + (BLOCK_BITS + bit) * PLANE_BYTES, (block >> bit) & 1);
  }
}

/** Sets a plane to 1 on the first `count` inputs of the block, and to 0 on the rest. */
export function markFirst(plane: usize, count: usize): void {
  fillPlane(plane, u32(count >= BLOCK_INPUTS));
  if (count >= BLOCK_INPUTS) return;
  for (let input: usize = 0; input < count; input++) {
    const at = plane + (input >> 7) * 16 + (input & 15);
    store<u8>(at, u32(load<u8>(at)) | (1 << ((u32(input) >> 4) & 7)));
  }
}

/** Adds the ones in each listed plane to a 64-bit counter. A byte lane reaches at most 16 · 8 = 128. */
export function countOnes(counters: usize, planeList: usize, count: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const plane = load<u32>(planeList + 4 * index);
    let ones = i32x4.splat(0);
    for (let at: usize = 0; at < PLANE_BYTES; at += 16) ones = i8x16.add(ones, i8x16.popcnt(v128.load(plane + at)));
    addToU64(counters + 8 * index, sumOfU32s(i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(ones))));
  }
}

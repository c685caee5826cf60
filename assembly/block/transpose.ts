import { BLOCK_INPUTS, PLANE_BYTES } from "./block";

/** In memory, since V8 would build a constant anew in each round of the loop. */
const MASKS = memory.data<u8>([0x55, 0x33, 0x0f]);

/** The bits in which `upper` differs from `lower` shifted down: XOR them into both to swap them. */
function delta(lower: v128, upper: v128, shift: i32, mask: v128): v128 {
  return v128.and(v128.xor(i64x2.shr_u(lower, shift), upper), mask);
}

/** Eight listed planes become 2048 bytes, by three rounds of swaps between pairs of vectors. */
export function planesToBytes(out: usize, planeList: usize): void {
  const ones = v128.load8_splat(MASKS, 0);
  const twos = v128.load8_splat(MASKS, 1);
  const fours = v128.load8_splat(MASKS, 2);
  const plane0 = load<u32>(planeList, 0);
  const plane1 = load<u32>(planeList, 4);
  const plane2 = load<u32>(planeList, 8);
  const plane3 = load<u32>(planeList, 12);
  const plane4 = load<u32>(planeList, 16);
  const plane5 = load<u32>(planeList, 20);
  const plane6 = load<u32>(planeList, 24);
  const plane7 = load<u32>(planeList, 28);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16, out += 128) {
    let r0 = v128.load(plane0 + at);
    let r1 = v128.load(plane1 + at);
    let r2 = v128.load(plane2 + at);
    let r3 = v128.load(plane3 + at);
    let r4 = v128.load(plane4 + at);
    let r5 = v128.load(plane5 + at);
    let r6 = v128.load(plane6 + at);
    let r7 = v128.load(plane7 + at);
    let moved: v128;

    r1 = v128.xor(r1, (moved = delta(r0, r1, 1, ones)));
    r0 = v128.xor(r0, i64x2.shl(moved, 1));
    r3 = v128.xor(r3, (moved = delta(r2, r3, 1, ones)));
    r2 = v128.xor(r2, i64x2.shl(moved, 1));
    r5 = v128.xor(r5, (moved = delta(r4, r5, 1, ones)));
    r4 = v128.xor(r4, i64x2.shl(moved, 1));
    r7 = v128.xor(r7, (moved = delta(r6, r7, 1, ones)));
    r6 = v128.xor(r6, i64x2.shl(moved, 1));

    r2 = v128.xor(r2, (moved = delta(r0, r2, 2, twos)));
    r0 = v128.xor(r0, i64x2.shl(moved, 2));
    r3 = v128.xor(r3, (moved = delta(r1, r3, 2, twos)));
    r1 = v128.xor(r1, i64x2.shl(moved, 2));
    r6 = v128.xor(r6, (moved = delta(r4, r6, 2, twos)));
    r4 = v128.xor(r4, i64x2.shl(moved, 2));
    r7 = v128.xor(r7, (moved = delta(r5, r7, 2, twos)));
    r5 = v128.xor(r5, i64x2.shl(moved, 2));

    r4 = v128.xor(r4, (moved = delta(r0, r4, 4, fours)));
    r0 = v128.xor(r0, i64x2.shl(moved, 4));
    r5 = v128.xor(r5, (moved = delta(r1, r5, 4, fours)));
    r1 = v128.xor(r1, i64x2.shl(moved, 4));
    r6 = v128.xor(r6, (moved = delta(r2, r6, 4, fours)));
    r2 = v128.xor(r2, i64x2.shl(moved, 4));
    r7 = v128.xor(r7, (moved = delta(r3, r7, 4, fours)));
    r3 = v128.xor(r3, i64x2.shl(moved, 4));

    v128.store(out, r0, 0);
    v128.store(out, r1, 16);
    v128.store(out, r2, 32);
    v128.store(out, r3, 48);
    v128.store(out, r4, 64);
    v128.store(out, r5, 80);
    v128.store(out, r6, 96);
    v128.store(out, r7, 112);
  }
}

export function zipLowBytes(x: v128, y: v128): v128 {
  return i8x16.shuffle(x, y, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

export function zipHighBytes(x: v128, y: v128): v128 {
  return i8x16.shuffle(x, y, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

export function zipLowShorts(x: v128, y: v128): v128 {
  return i16x8.shuffle(x, y, 0, 8, 1, 9, 2, 10, 3, 11);
}

export function zipHighShorts(x: v128, y: v128): v128 {
  return i16x8.shuffle(x, y, 4, 12, 5, 13, 6, 14, 7, 15);
}

/**
 * The listed planes of a word, eight for each of its `bytes` (0 to 4), become 2048 lanes of 32 bits.
 * `scratch` holds four rows of 2048 bytes, of which those from `bytes` up must be zero.
 */
export function planesToLanes(out: usize, planeList: usize, bytes: usize, scratch: usize): void {
  for (let row: usize = 0; row < bytes; row++) planesToBytes(scratch + row * BLOCK_INPUTS, planeList + 32 * row);
  for (let at = scratch; at < scratch + BLOCK_INPUTS; at += 16, out += 64) {
    const first = v128.load(at);
    const second = v128.load(at, BLOCK_INPUTS);
    const third = v128.load(at, 2 * BLOCK_INPUTS);
    const fourth = v128.load(at, 3 * BLOCK_INPUTS);
    let lower = zipLowBytes(first, second);
    let upper = zipLowBytes(third, fourth);
    v128.store(out, zipLowShorts(lower, upper), 0);
    v128.store(out, zipHighShorts(lower, upper), 16);
    lower = zipHighBytes(first, second);
    upper = zipHighBytes(third, fourth);
    v128.store(out, zipLowShorts(lower, upper), 32);
    v128.store(out, zipHighShorts(lower, upper), 48);
  }
}

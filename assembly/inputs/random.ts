// Random operands for a block. src/engine/inputs/script-kernels.ts gives the same words without Wasm.
import { BLOCK_INPUTS, LANE_BYTES } from "../block/block";

function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/**
 * Fills 2048 lanes with words whose bit i is 1 with probability 0.d…d in binary, where the digits are bit i of the
 * `count` words at `digits`, the last digit first. `state` is four xoshiro128++ generators (Blackman and Vigna).
 */
export function randomWords(lanes: usize, state: usize, digits: usize, count: usize): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  memory.fill(lanes, 0, LANE_BYTES);
  for (let place: usize = 0; place < count; place++) {
    const digit = v128.load32_splat(digits + 4 * place);
    for (let at = lanes; at < lanes + LANE_BYTES; at += 16) {
      const fair = i32x4.add(rotateLeft(i32x4.add(s0, s3), 7), s0);
      const shifted = i32x4.shl(s1, 9);
      s2 = v128.xor(s2, s0);
      s3 = v128.xor(s3, s1);
      s1 = v128.xor(s1, s2);
      s0 = v128.xor(s0, s3);
      s2 = v128.xor(s2, shifted);
      s3 = rotateLeft(s3, 11);
      v128.store(at, v128.bitselect(digit, v128.load(at), fair));
    }
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

/**
 * Picks an entry for each lane by the alias method, and multiplies the lane's weight by the entry's.
 * `tableOf` has each lane's table, a table is the words [first entry, count], and an entry is the words
 * [threshold, alias] and a double. `dice` is two rows of 2048 random words.
 */
export function pickEntries(
  picks: usize,
  weights: usize,
  dice: usize,
  tableOf: usize,
  tables: usize,
  entries: usize,
): void {
  for (let lane: usize = 0; lane < BLOCK_INPUTS; lane++) {
    const table = tables + 8 * load<u32>(tableOf + 4 * lane);
    const slot = load<u32>(table) + u32((u64(load<u32>(dice + 4 * lane)) * u64(load<u32>(table, 4))) >> 32);
    const stays = load<u32>(dice + 4 * lane, LANE_BYTES) < load<u32>(entries + 16 * slot);
    const pick = select<u32>(slot, load<u32>(entries + 16 * slot, 4), stays);
    store<u32>(picks + 4 * lane, pick);
    store<f64>(weights + 8 * lane, load<f64>(weights + 8 * lane) * load<f64>(entries + 16 * pick, 8));
  }
}

/** Forces each lane into the cube that it picked. A cube is the words [fixed bits, mask of the free bits]. */
export function fitToCubes(lanes: usize, picks: usize, cubes: usize): void {
  for (let at: usize = 0; at < LANE_BYTES; at += 4) {
    const cube = cubes + 8 * load<u32>(picks + at);
    store<u32>(lanes + at, load<u32>(cube) | (load<u32>(lanes + at) & load<u32>(cube, 4)));
  }
}

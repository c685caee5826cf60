// The opt-in parts of a report, which sort each input of a block into a bin. Words are laid out as in statistics.ts.
import { BLOCK_INPUTS } from "../block/block";
import { wordAt } from "./statistics";
import { addToF64, addToU64 } from "../block/vectors";

/** The bits of an input's byte of flags. */
const COUNTED: u8 = 1;
const NEGATIVE: u8 = 2;

/** Merges neighbouring bins toward the middle, so that each is twice as wide. */
function widenBins(middle: usize, half: usize): void {
  for (let bin: usize = 0; bin < half; bin++) {
    const above = load<u64>(middle + 8 * bin);
    const below = load<u64>(middle - 8 - 8 * bin);
    store<u64>(middle + 8 * bin, 0);
    store<u64>(middle - 8 - 8 * bin, 0);
    addToU64(middle + 8 * (bin >> 1), above);
    addToU64(middle - 8 - 8 * (bin >> 1), below);
  }
}

/** Counts errors in 2·`half` bins of width 2^`shift` around 0. Bins widen until all errors fit: returns the new shift. */
export function countHistogram(bins: usize, half: usize, shift: u32, distances: usize, flags: usize): u32 {
  const middle = bins + 8 * half;
  for (let input: usize = 0; input < BLOCK_INPUTS; input++) {
    const flag = load<u8>(flags + input);
    if (!(flag & COUNTED)) continue;
    const isNegative = (flag & NEGATIVE) != 0;
    const fromMiddle = wordAt(distances + 4 * input) - u64(isNegative);
    for (; fromMiddle >> shift >= <u64>half; shift++) widenBins(middle, half);
    addToU64(middle + 8 * ((<usize>(fromMiddle >> shift)) ^ (0 - usize(isNegative))), 1);
  }
  return shift;
}

/** NaN where the divisor is 0, which no comparison accepts. */
function relativeError(distance: u64, size: u64, offset: f64, floor: f64): f64 {
  const divisor = max(<f64>size + offset, floor);
  return divisor == 0 ? NaN : <f64>distance / divisor;
}

/** For each of `count` doubles, counts the inputs whose relative error is at most that. */
export function countWithin(
  counters: usize,
  limits: usize,
  count: usize,
  distances: usize,
  sizes: usize,
  flags: usize,
  offset: f64,
  floor: f64,
): void {
  for (let input: usize = 0; input < BLOCK_INPUTS; input++) {
    if (!(load<u8>(flags + input) & COUNTED)) continue;
    const relative = relativeError(wordAt(distances + 4 * input), wordAt(sizes + 4 * input), offset, floor);
    for (let at: usize = 0; at < 8 * count; at += 8) addToU64(counters + at, u64(relative <= load<f64>(limits + at)));
  }
}

/** For each bit length of the size, 0 to 64: 64-bit counts of inputs and of wrong ones, and a double Σ relative error. */
export function countByMagnitude(
  rows: usize,
  distances: usize,
  sizes: usize,
  flags: usize,
  offset: f64,
  floor: f64,
): void {
  for (let input: usize = 0; input < BLOCK_INPUTS; input++) {
    if (!(load<u8>(flags + input) & COUNTED)) continue;
    const distance = wordAt(distances + 4 * input);
    const size = wordAt(sizes + 4 * input);
    const row = rows + 24 * <usize>(64 - clz(size));
    const relative = relativeError(distance, size, offset, floor);
    addToU64(row, 1);
    addToU64(row + 8, u64(distance != 0));
    if (relative > 0) addToF64(row + 16, relative);
  }
}

// Statistics of one block from the lanes of |error| (the distance) and |exact| (the size). A word is 2048 lanes of its
// low 32 bits, then 2048 of its high 32 bits.
//
// Sums are kept in limbs: 64-bit counters of weight 2^0, 2^32, 2^64 and 2^96. An input adds less than 3 · 2^32 to a
// limb, so the limbs are exact for 2^30 inputs.
import { LANE_BYTES } from "../block/block";
import { addToF64, addToU64, maxOfF64s, maxOfU32s, sumOfF64s, sumOfU64s } from "../block/vectors";

const LOW: u64 = 0xffffffff;

export function wordAt(lane: usize): u64 {
  return (<u64>load<u32>(lane)) | ((<u64>load<u32>(lane, LANE_BYTES)) << 32);
}

/** The first input whose word is the largest, if that exceeds the 64-bit `record`, which it then replaces; or −1. */
export function findLarger(record: usize, words: usize, isWide: bool): i32 {
  if (!isWide) return findLargerNarrow(record, words);
  let found = -1;
  for (let at: usize = 0; at < LANE_BYTES; at += 4) {
    if (wordAt(words + at) <= load<u64>(record)) continue;
    store<u64>(record, wordAt(words + at));
    found = <i32>(at >> 2);
  }
  return found;
}

function findLargerNarrow(record: usize, words: usize): i32 {
  let lanes = i32x4.splat(0);
  for (let at = words; at < words + LANE_BYTES; at += 64) {
    const first = i32x4.max_u(v128.load(at), v128.load(at, 16));
    lanes = i32x4.max_u(lanes, i32x4.max_u(first, i32x4.max_u(v128.load(at, 32), v128.load(at, 48))));
  }
  const largest = maxOfU32s(lanes);
  if (u64(largest) <= load<u64>(record)) return -1;
  store<u64>(record, largest);
  let at = words;
  for (const wanted = v128.load32_splat(record); !v128.any_true(i32x4.eq(v128.load(at), wanted));) at += 16;
  while (load<u32>(at) != largest) at += 4;
  return i32((at - words) >> 2);
}

/** Adds Σ distance to two limbs and Σ distance² to four, for distances below 2^32. */
export function sumNarrowPowers(sumLimbs: usize, squareLimbs: usize, distances: usize): void {
  const low = i64x2.splat(LOW);
  let sums = i64x2.splat(0);
  let wrappedSquares = i64x2.splat(0);
  let highSquares = i64x2.splat(0);
  for (let at = distances; at < distances + LANE_BYTES; at += 16) {
    const distance = v128.load(at);
    sums = i64x2.add(sums, i64x2.add(v128.and(distance, low), i64x2.shr_u(distance, 32)));
    const first = i64x2.extmul_low_i32x4_u(distance, distance);
    const second = i64x2.extmul_high_i32x4_u(distance, distance);
    wrappedSquares = i64x2.add(wrappedSquares, i64x2.add(first, second));
    highSquares = i64x2.add(highSquares, i64x2.add(i64x2.shr_u(first, 32), i64x2.shr_u(second, 32)));
  }
  addToU64(sumLimbs, sumOfU64s(sums));
  // The low halves sum to less than 2^64, so they are what is left of the wrapped sum.
  addToU64(squareLimbs, sumOfU64s(wrappedSquares) - (sumOfU64s(highSquares) << 32));
  addToU64(squareLimbs + 8, sumOfU64s(highSquares));
}

function addToLimbs(limbs: usize, first: v128, second: v128, times: u64): void {
  const low = i64x2.splat(LOW);
  addToU64(limbs, times * sumOfU64s(i64x2.add(v128.and(first, low), v128.and(second, low))));
  addToU64(limbs + 8, times * sumOfU64s(i64x2.add(i64x2.shr_u(first, 32), i64x2.shr_u(second, 32))));
}

/** The same for distances below 2^64: the two halves apart, then twice their product. */
export function sumWidePowers(sumLimbs: usize, squareLimbs: usize, distances: usize): void {
  sumNarrowPowers(sumLimbs, squareLimbs, distances);
  sumNarrowPowers(sumLimbs + 8, squareLimbs + 16, distances + LANE_BYTES);
  for (let at = distances; at < distances + LANE_BYTES; at += 16) {
    const low = v128.load(at);
    const high = v128.load(at, LANE_BYTES);
    addToLimbs(squareLimbs + 8, i64x2.extmul_low_i32x4_u(low, high), i64x2.extmul_high_i32x4_u(low, high), 2);
  }
}

/** Two words as doubles. */
export function pairAt(lane: usize, isWide: bool): v128 {
  const low = f64x2.convert_low_i32x4_u(v128.load64_zero(lane));
  if (!isWide) return low;
  const high = f64x2.convert_low_i32x4_u(v128.load64_zero(lane, LANE_BYTES));
  return f64x2.add(low, f64x2.mul(high, f64x2.splat(4294967296.0)));
}

/**
 * Adds Σ distance / divisor to the double at `sumAndMax`, and raises the one after it to the largest such quotient.
 * The divisor is max(size + `offset`, `floor`); an input whose divisor is 0 is left out.
 */
export function sumRelative(
  sumAndMax: usize,
  distances: usize,
  sizes: usize,
  isWide: bool,
  offset: f64,
  floor: f64,
): void {
  const zero = f64x2.splat(0);
  let sums = zero;
  let largest = zero;
  for (let at: usize = 0; at < LANE_BYTES; at += 8) {
    const size = inline.always(pairAt(sizes + at, isWide));
    const divisor = f64x2.pmax(f64x2.add(size, f64x2.splat(offset)), f64x2.splat(floor));
    const distance = inline.always(pairAt(distances + at, isWide));
    const relative = v128.andnot(f64x2.div(distance, divisor), f64x2.eq(divisor, zero));
    sums = f64x2.add(sums, relative);
    largest = f64x2.pmax(largest, relative);
  }
  addToF64(sumAndMax, sumOfF64s(sums));
  store<f64>(sumAndMax + 8, max(load<f64>(sumAndMax + 8), maxOfF64s(largest)));
}

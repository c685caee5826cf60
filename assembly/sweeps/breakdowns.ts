// The opt-in parts of a report, for the slice in hand. Its bounds often settle all of its inputs at once.
import { divisorOf, divisorsOf, slice } from "./slice";
import { MAX_SLICE, Question, Tile } from "./tile";
import { Totals } from "./totals";
import { addToF64, doubleAt, larger, powerOfTwo, sumOfF64s, toInteger } from "../block/vectors";

/** Up to here, a pass over the slice for each bin is quicker than sorting its inputs into bins one by one. */
const FEW_BINS = 4;
/** The bits of a result that `flips` has room for. */
export const FLIP_BITS: i32 = 48;

const scratch = memory.data(8 * MAX_SLICE, 16);

export function breakDown(tile: Tile, hasHistogram: bool = false): void {
  const question = tile.question;
  if (question.halfBins > 0 && !hasHistogram) addToHistogram(tile);
  if (question.limitCount > 0) addWithin(tile);
  if (question.needsBitErrors) addFlips(tile);
}

/** `bins` is a double for each bin, with 0 at the start of the middle one. Returns 1 / the width that holds the errors. */
export function widenBins(question: Question, totals: Totals, leastError: f64, mostError: f64): f64 {
  const half = question.halfBins;
  const reach = larger(mostError + 1, -leastError);
  for (; reach > half * powerOfTwo(totals.binShift); totals.binShift++) {
    const middle = totals.bins + 8 * half;
    for (let bin = 0; bin < half; bin++) {
      const above = load<f64>(middle + 8 * bin);
      const below = load<f64>(middle - 8 - 8 * bin);
      store<f64>(middle + 8 * bin, 0);
      store<f64>(middle - 8 - 8 * bin, 0);
      addToF64(middle + 8 * (bin >> 1), above);
      addToF64(middle - 8 - 8 * (bin >> 1), below);
    }
  }
  return powerOfTwo(-totals.binShift);
}

export function binOf(error: f64, scale: f64): i32 {
  return i32(toInteger(floor(error * scale)));
}

function addToHistogram(tile: Tile): void {
  const scale = widenBins(tile.question, tile.totals, slice.leastError, slice.mostError);
  const middle = tile.totals.bins + 8 * tile.question.halfBins;
  const first = binOf(slice.leastError, scale);
  const last = binOf(slice.mostError, scale);
  const width = powerOfTwo(tile.totals.binShift);
  if (first == last) addToF64(middle + 8 * first, tile.rowWeight * slice.weight);
  else if (last - first < FEW_BINS) {
    for (let bin = first; bin <= last; bin++)
      addToF64(middle + 8 * bin, tile.rowWeight * weightBetween(bin * width, (bin + 1) * width));
  } else addEachToHistogram(middle, scale, tile.rowWeight);
}

/** The weight of the inputs with `from` ≤ error < `to`. */
function weightBetween(from: f64, to: f64): f64 {
  const least = f64x2.splat(from - slice.error);
  const end = f64x2.splat(to - slice.error);
  let even = f64x2.splat(0);
  let odd = even;
  for (let at = slice.errors, last = at + slice.bytes, weights = slice.weights; at < last; at += 32, weights += 32) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    even = f64x2.add(even, v128.and(v128.load(weights), v128.and(f64x2.ge(first, least), f64x2.lt(first, end))));
    odd = f64x2.add(odd, v128.and(v128.load(weights, 16), v128.and(f64x2.ge(second, least), f64x2.lt(second, end))));
  }
  return sumOfF64s(f64x2.add(even, odd));
}

function addEachToHistogram(middle: usize, scale: f64, rowWeight: f64): void {
  const errors = slice.errors;
  const error = slice.error;
  const weights = slice.weights;
  for (let y = 0, length = slice.length; y < length; y++)
    addToF64(middle + 8 * binOf(error + doubleAt(errors, y), scale), rowWeight * doubleAt(weights, y));
}

/** The index of the first limit that is at least `relative`. */
function firstLimitFrom(question: Question, relative: f64): i32 {
  let index = 0;
  for (let left = question.limitCount; left > 0; left >>= 1)
    index += select<i32>(left - (left >> 1), 0, doubleAt(question.limits, index + (left >> 1)) < relative);
  return index;
}

/**
 * `within` has two doubles for each limit, and two more: the weight that is within that limit alone, and the weight
 * that is within it and all later ones. Division rounds monotonically, so the bounds agree with each input's quotient.
 */
function addWithin(tile: Tile): void {
  const question = tile.question;
  const leastDistance = larger(larger(slice.leastError, -slice.mostError), 0);
  const leastDivisor = divisorOf(question, slice.leastSize);
  const mostDivisor = divisorOf(question, slice.mostSize);
  if (mostDivisor == 0) return;
  const bounds = f64x2.div(f64x2(leastDistance, slice.mostDistance), f64x2(mostDivisor, leastDivisor));
  const first = firstLimitFrom(question, f64x2.extract_lane(bounds, 0));
  const certain = leastDivisor > 0 ? firstLimitFrom(question, f64x2.extract_lane(bounds, 1)) : question.limitCount;
  addToF64(tile.totals.within + 16 * certain + 8, tile.rowWeight * slice.weight);
  if (first >= certain) return;

  writeRelatives(question);
  for (let index = first; index < certain; index++)
    addToF64(tile.totals.within + 16 * index, tile.rowWeight * weightUpTo(doubleAt(question.limits, index)));
}

/** Where the divisor is 0, the quotient is infinite or NaN, and so within no limit. */
function writeRelatives(question: Question): void {
  const error = f64x2.splat(slice.error);
  const factor = f64x2.splat(slice.factor);
  const exact = f64x2.splat(slice.exact);
  const offset = f64x2.splat(question.offset);
  const floor = f64x2.splat(question.floor);
  const errors = slice.errors;
  const ramp = slice.ramp;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const divisors = divisorsOf(f64x2.add(exact, f64x2.mul(factor, v128.load(ramp + at))), offset, floor);
    v128.store(at, f64x2.div(f64x2.abs(f64x2.add(error, v128.load(errors + at))), divisors), scratch);
  }
}

function weightUpTo(limit: f64): f64 {
  const limits = f64x2.splat(limit);
  const weights = slice.weights;
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 32) {
    even = f64x2.add(even, v128.and(v128.load(weights + at), f64x2.le(v128.load(at, scratch), limits)));
    odd = f64x2.add(odd, v128.and(v128.load(weights + at, 16), f64x2.le(v128.load(at + 16, scratch), limits)));
  }
  return sumOfF64s(f64x2.add(even, odd));
}

function addFlips(tile: Tile): void {
  // Added to 1.5 · 2^52, a whole double has its two's complement in its low bits.
  const exact = f64x2.splat(slice.exact + 6755399441055744.0);
  const error = f64x2.splat(slice.error);
  const factor = f64x2.splat(slice.factor);
  const errors = slice.errors;
  const ramp = slice.ramp;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const exacts = f64x2.add(exact, f64x2.mul(factor, v128.load(ramp + at)));
    v128.store(at, v128.xor(exacts, f64x2.add(exacts, f64x2.add(error, v128.load(errors + at)))), scratch);
  }
  if (tile.question.isWeighted) weighFlips(tile.totals.flips, tile.rowWeight);
  else countFlips(tile.totals.flips);
}

/** With weights, `flips` has 256 doubles for each byte of the result: the weight of each pattern of wrong bits. */
function weighFlips(patterns: usize, rowWeight: f64): void {
  for (let y = 0; y < slice.length; y++) {
    const weight = rowWeight * doubleAt(slice.weights, y);
    let bits = load<u64>(scratch + 8 * y) & ((u64(1) << FLIP_BITS) - 1);
    for (let table = patterns; bits != 0; bits >>= 8, table += 8 * 256) addToF64(table + 8 * usize(bits & 255), weight);
  }
}

/**
 * Without weights, `flips` is a binary counter for each of a vector's 128 bits: its vector k has their digits of worth
 * 2^k. Full adders take two words each, and leave half as many carries for the next digit.
 */
function countFlips(digits: usize): void {
  for (let bytes = slice.bytes; bytes > 16; bytes >>= 1, digits += 16) {
    let sum = v128.load(digits);
    for (let at: usize = 0; at < bytes; at += 32) {
      const first = v128.load(at, scratch);
      const second = v128.load(at + 16, scratch);
      const differ = v128.xor(first, second);
      v128.store(at >> 1, v128.or(v128.and(first, second), v128.and(differ, sum)), scratch);
      sum = v128.xor(sum, differ);
    }
    v128.store(digits, sum);
  }
  for (let carry = v128.load(scratch); v128.any_true(carry); digits += 16) {
    const sum = v128.load(digits);
    v128.store(digits, v128.xor(sum, carry));
    carry = v128.and(sum, carry);
  }
}

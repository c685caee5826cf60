// A split row with errors of both signs. With the low table sorted, the negative errors of an x are a prefix of it, and
// prefix sums give their count, their sum, and their moments in y, from which a series for 1/size gives the relative sum.
import { Split, Summary, doubleAt } from "./split-row";
import { Totals } from "./totals";
import { sumOfF64s } from "./vectors";

const INDEX_BITS: u64 = 11;
const INDEX_MASK: u64 = (1 << INDEX_BITS) - 1;
const SERIES_BYTES = 48;

/** The sums over the entries below one distinct value: Σ power[k], Σ entry · power[k], then Σ entry as an integer. */
const PREFIX_BYTES = 2 * SERIES_BYTES + 16;
const MOMENTS = SERIES_BYTES;
const SUM = 2 * SERIES_BYTES;
const COUNT = SUM + 8;

const buckets = memory.data(4 * 256, 16);

/** Sorts keys of `bits` bits above their index, a byte at a time. Returns which of the two arrays holds the result. */
function radixSort(keys: usize, spare: usize, count: i32, bits: u64): usize {
  for (let shift = INDEX_BITS; shift < INDEX_BITS + bits; shift += 8) {
    memory.fill(buckets, 0, 4 * 256);
    for (let at = keys; at < keys + 8 * count; at += 8) {
      const bucket = buckets + 4 * usize((load<u64>(at) >> shift) & 255);
      store<u32>(bucket, load<u32>(bucket) + 8);
    }
    const digitBits = usize(min(INDEX_BITS + bits - shift, 8));
    const bucketsEnd = buckets + (4 << digitBits);
    for (let bucket = buckets, next = spare; bucket < bucketsEnd; bucket += 4) {
      const size = load<u32>(bucket);
      store<u32>(bucket, next);
      next += size;
    }
    for (let at = keys; at < keys + 8 * count; at += 8) {
      const key = load<u64>(at);
      const bucket = buckets + 4 * usize((key >> shift) & 255);
      const place = load<u32>(bucket);
      store<u64>(place, key);
      store<u32>(bucket, place + 8);
    }
    const sorted = spare;
    spare = keys;
    keys = sorted;
  }
  return keys;
}

/** Writes the distinct values of the low table in rising order, and a prefix for each and for the end. Returns how many. */
function writePrefixes(values: usize, prefixes: usize, split: Split, low: Summary): i32 {
  const count = split.lowCount;
  const least = i64(low.least);
  const unsorted = prefixes + PREFIX_BYTES * (count + 1);
  for (let y = 0; y < count; y++)
    store<u64>(unsorted + 8 * y, (u64(i64(doubleAt(split.lows, y)) - least) << INDEX_BITS) | u64(y));
  const keys = radixSort(unsorted, unsorted + 8 * count, count, 64 - clz(i64(low.most) - least));

  let powers0 = f64x2.splat(0);
  let powers1 = powers0;
  let powers2 = powers0;
  let moments0 = powers0;
  let moments1 = powers0;
  let moments2 = powers0;
  let sum: i64 = 0;
  let distinct = 0;
  for (let at = 0; at < count; at++) {
    const key = load<u64>(keys + 8 * at);
    const y = i32(key & INDEX_MASK);
    const value = i64(key >> INDEX_BITS) + least;
    const entry = v128.load64_splat(split.lows + 8 * y);
    const power = split.powers + SERIES_BYTES * y;
    // A repeated value overwrites the prefix that ends with it, which needs no branch.
    distinct += i32(at == 0) | i32(value != load<i64>(values + 8 * distinct - 8));
    store<i64>(values + 8 * distinct - 8, value);
    const prefix = prefixes + PREFIX_BYTES * distinct;
    v128.store(prefix, (powers0 = f64x2.add(powers0, v128.load(power, 0))), 0);
    v128.store(prefix, (powers1 = f64x2.add(powers1, v128.load(power, 16))), 16);
    v128.store(prefix, (powers2 = f64x2.add(powers2, v128.load(power, 32))), 32);
    v128.store(prefix, (moments0 = f64x2.add(moments0, f64x2.mul(entry, v128.load(power, 0)))), MOMENTS);
    v128.store(prefix, (moments1 = f64x2.add(moments1, f64x2.mul(entry, v128.load(power, 16)))), MOMENTS + 16);
    v128.store(prefix, (moments2 = f64x2.add(moments2, f64x2.mul(entry, v128.load(power, 32)))), MOMENTS + 32);
    store<i64>(prefix, (sum += value), SUM);
    store<i64>(prefix, at + 1, COUNT);
  }
  return distinct;
}

/** How many of `count` rising values are below `limit`. */
function countBelow(values: usize, count: i32, limit: i64): i32 {
  let first = 0;
  for (let left = count; left > 1; left -= left >> 1)
    first += (left >> 1) & -i32(load<i64>(values + 8 * (first + (left >> 1)) - 8) < limit);
  return first + i32(load<i64>(values + 8 * first) < limit);
}

/** Two terms of the series: Σ error · power over all y, less twice that over the negative ones. */
function seriesPair(coefficients: usize, entry: v128, all: usize, negative: usize): v128 {
  const half = f64x2.splat(0.5);
  const powers = f64x2.sub(f64x2.mul(half, v128.load(all)), v128.load(negative));
  const moments = f64x2.sub(f64x2.mul(half, v128.load(all, MOMENTS)), v128.load(negative, MOMENTS));
  return f64x2.mul(v128.load(coefficients), f64x2.add(f64x2.mul(entry, powers), moments));
}

function nearRelativeSum(split: Split, x: i32): v128 {
  const entry = f64x2.splat(doubleAt(split.highs, x));
  const reciprocals = split.reciprocals + 8 * x * split.lowCount;
  let sum = f64x2.splat(0);
  for (let at = 0; at < 8 * split.lowCount; at += 16)
    sum = f64x2.add(
      sum,
      f64x2.mul(f64x2.abs(f64x2.add(entry, v128.load(split.lows + at))), v128.load(reciprocals + at)),
    );
  return sum;
}

/** Adds the row's count of errors, Σ error and Σ |error|, and if `factor` is not 0, its relative errors. */
export function tallyMixedRow(totals: Totals, split: Split, low: Summary, factor: f64): void {
  const count = split.lowCount;
  const values = split.scratch + 16;
  const prefixes = values + 8 * count + 16;
  const distinct = writePrefixes(values, prefixes, split, low);
  const all = prefixes + PREFIX_BYTES * distinct;
  // Neither of these sums can pass 2^62 within `flushEvery` values of x.
  const flushEvery = i32(min<i64>(split.highCount, max<i64>((i64(1) << (61 - split.bits)) / count, 1)));
  let right: i64 = 0;
  let halfRelative = f64x2.splat(0);
  for (let first = 0; first < split.highCount; first += flushEvery) {
    let signed: i64 = 0;
    let negatives: i64 = 0;
    for (let x = first; x < first + flushEvery; x++) {
      const entry = i64(doubleAt(split.highs, x));
      const below = countBelow(values, distinct, -entry);
      const negative = prefixes + PREFIX_BYTES * below;
      const negativeCount = load<i64>(negative, COUNT);
      const hasZeros = i64(below < distinct) & i64(load<i64>(values + 8 * below) == -entry);
      right += (load<i64>(negative, PREFIX_BYTES + COUNT) - negativeCount) & -hasZeros;
      signed += entry * count + low.sum;
      negatives += entry * negativeCount + load<i64>(negative, SUM);

      // The coefficients of a near x are 0.
      const coefficients = split.coefficients + SERIES_BYTES * x;
      const entries = v128.load64_splat(split.highs + 8 * x);
      let series = inline.always(seriesPair(coefficients, entries, all, negative));
      series = f64x2.add(series, inline.always(seriesPair(coefficients + 16, entries, all + 16, negative + 16)));
      series = f64x2.add(series, inline.always(seriesPair(coefficients + 32, entries, all + 32, negative + 32)));
      halfRelative = f64x2.add(halfRelative, series);
    }
    totals.addSums(signed - 2 * negatives, signed);
  }
  totals.wrong += i64(split.highCount) * count - right;
  if (factor == 0) return;
  let relative = 2 * sumOfF64s(halfRelative);
  for (let x = 0; x < split.nearCount; x++) relative += sumOfF64s(nearRelativeSum(split, x));
  totals.relativeSum += relative / factor;
}

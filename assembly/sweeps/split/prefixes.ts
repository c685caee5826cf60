// Errors of the less likely sign. With the lows sorted, those of one slice are a prefix of them, and moments that are
// summed up beforehand give all that is needed of a prefix. In this file, lows and highs are times the row's sign.
import { LOW_COUNT, LOW_SUM, MOMENTS_BYTES, SERIES_BYTES } from "./series";
import { INDEX_BITS, indexOf, sortKeys } from "./sort";
import { Split } from "./split";
import { toInteger } from "../../block/vectors";

/** Lists the distinct lows that some high from `leastHigh` up brings to 0 or below, each with the moments before it. */
export function fillPrefixes(split: Split, leastHigh: f64): void {
  const least = split.leastSignedLow;
  const count = listKeys(split.keys, split.lows, split.lowCount, split.sign, least, -leastHigh);
  const sorted = count > 0 ? sortKeys(split.keys, count) : split.keys;
  split.distinct = writePrefixes(split.values, split.prefixes, sorted, count, toInteger(least), split.powers);
}

/** Lists as keys the entries, times `sign`, that are at most `limit`, and returns how many there are. */
export function listKeys(keys: usize, entries: usize, count: i32, sign: f64, least: f64, limit: f64): i32 {
  // Added to 2^52, a whole double has its integer in its low bits.
  const offset = f64x2.splat(4503599627370496.0 - least);
  const limits = f64x2.splat(limit);
  const signs = f64x2.splat(sign);
  const two = i64x2.splat(2);
  const end = entries + 8 * count;
  const neighbour = load<f64>(end);
  store<f64>(end, NaN);
  let indexes = i64x2(0, 1);
  let out = keys;
  for (let at = entries; at < end; at += 16, indexes = i64x2.add(indexes, two)) {
    const values = f64x2.mul(v128.load(at), signs);
    const pair = v128.or(i64x2.shr_u(i64x2.shl(f64x2.add(values, offset), 12), 12 - i32(INDEX_BITS)), indexes);
    const kept = i64x2.bitmask(f64x2.le(values, limits));
    v128.store64_lane(out, pair, 0);
    out += 8 * (kept & 1);
    v128.store64_lane(out, pair, 1);
    out += 4 * (kept & 2);
  }
  store<f64>(end, neighbour);
  return i32((out - keys) >> 3);
}

function addMomentPair(prefix: usize, sum: v128, low: v128): void {
  const before = prefix - MOMENTS_BYTES;
  const added = f64x2.mul(low, sum);
  v128.store(prefix, f64x2.add(v128.load(before), sum));
  v128.store(prefix, f64x2.add(v128.load(before, SERIES_BYTES), added), SERIES_BYTES);
}

/** Writes the distinct values of sorted keys, and moments for each and for the end. Returns how many there are. */
export function writePrefixes(values: usize, prefixes: usize, keys: usize, count: i32, least: i64, powers: usize): i32 {
  let sum: i64 = 0;
  let distinct = 0;
  for (let at = 0; at < count;) {
    const key = load<u64>(keys + 8 * at) >> INDEX_BITS;
    const first = at;
    let powers0 = f64x2.splat(0);
    let powers1 = powers0;
    let powers2 = powers0;
    let powers3 = powers0;
    do {
      const power = powers + SERIES_BYTES * indexOf(keys + 8 * at);
      powers0 = f64x2.add(powers0, v128.load(power, 0));
      powers1 = f64x2.add(powers1, v128.load(power, 16));
      powers2 = f64x2.add(powers2, v128.load(power, 32));
      powers3 = f64x2.add(powers3, v128.load(power, 48));
    } while (++at < count && load<u64>(keys + 8 * at) >> INDEX_BITS == key);

    const value = i64(key) + least;
    const low = f64x2.splat(f64(value));
    store<i64>(values + 8 * distinct++, value);
    const prefix = prefixes + MOMENTS_BYTES * distinct;
    inline.always(addMomentPair(prefix, powers0, low));
    inline.always(addMomentPair(prefix + 16, powers1, low));
    inline.always(addMomentPair(prefix + 32, powers2, low));
    inline.always(addMomentPair(prefix + 48, powers3, low));
    sum += value * (at - first);
    store<i64>(prefix, sum, LOW_SUM);
    store<i64>(prefix, at, LOW_COUNT);
  }
  for (let index = distinct; index < 1 << (32 - clz(distinct)); index++) store<i64>(values + 8 * index, i64.MAX_VALUE);
  return distinct;
}

function advance(at: usize, step: usize, limit: i64): usize {
  return select<usize>(at + step, at, load<i64>(at + step - 8) < limit);
}

/** The address of the first of `count` values that is not below `limit`: a binary search with no branch to guess. */
export function search(values: usize, count: i32, limit: i64): usize {
  let at = values;
  for (let step: usize = 4 << (32 - clz(count)); step > 1024; step >>= 1) at = inline.always(advance(at, step, limit));
  if (count >= 128) at = inline.always(advance(at, 1024, limit));
  if (count >= 64) at = inline.always(advance(at, 512, limit));
  if (count >= 32) at = inline.always(advance(at, 256, limit));
  if (count >= 16) at = inline.always(advance(at, 128, limit));
  if (count >= 8) at = inline.always(advance(at, 64, limit));
  if (count >= 4) at = inline.always(advance(at, 32, limit));
  if (count >= 2) at = inline.always(advance(at, 16, limit));
  return inline.always(advance(at, 8, limit));
}

/** The moments of the lows before the value at `found`. Those that include that value come next. */
export function prefixAt(split: Split, found: usize): usize {
  return split.prefixes + (MOMENTS_BYTES / 8) * (found - split.values);
}

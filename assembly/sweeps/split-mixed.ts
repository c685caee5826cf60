// A split row with errors of both signs. Σ |error| is Σ error less twice the negative errors. With the low table sorted,
// those of one x are a prefix of it, and prefix sums give their count, their sum, and their moments in y, from which a
// series for 1/size gives their relative sum.
import { INDEX_BITS, indexOf, sortKeys } from "./sort";
import { Split, joinTables } from "./split-tables";
import { Totals } from "./totals";
import { sumOfF64s, toInteger } from "../block/vectors";

const SERIES_BYTES = 48;

/** The sums over the entries below a distinct value: Σ power[k], Σ entry · power[k], then Σ entry and their count. */
const PREFIX_BYTES = 2 * SERIES_BYTES + 16;
const MOMENTS = SERIES_BYTES;
const SUM = 2 * SERIES_BYTES;
const COUNT = SUM + 8;

/** Lists as keys the entries up to `limit`, and returns how many there are. */
function listKeys(keys: usize, entries: usize, count: i32, least: f64, limit: f64): i32 {
  // Added to 2^52, a whole double has its integer in its low bits.
  const offset = f64x2.splat(4503599627370496.0 - least);
  const limits = f64x2.splat(limit);
  const two = i64x2.splat(2);
  const lanesInUse = count > 1 ? 3 : 1;
  let indexes = i64x2(0, 1);
  let out = keys;
  for (let at = entries; at < entries + 8 * count; at += 16, indexes = i64x2.add(indexes, two)) {
    const pair = v128.or(i64x2.shr_u(i64x2.shl(f64x2.add(v128.load(at), offset), 12), 12 - i32(INDEX_BITS)), indexes);
    const kept = i64x2.bitmask(f64x2.le(v128.load(at), limits)) & lanesInUse;
    v128.store64_lane(out, pair, 0);
    out += 8 * (kept & 1);
    v128.store64_lane(out, pair, 1);
    out += 4 * (kept & 2);
  }
  return i32((out - keys) >> 3);
}

/** Writes the distinct values of sorted keys, and a prefix for each and for the end. Returns how many there are. */
function writePrefixes(values: usize, prefixes: usize, keys: usize, count: i32, least: i64, powers: usize): i32 {
  let powers0 = f64x2.splat(0);
  let powers1 = powers0;
  let powers2 = powers0;
  let moments0 = powers0;
  let moments1 = powers0;
  let moments2 = powers0;
  let sum: i64 = 0;
  let distinct = 0;
  for (let at = 0; at < count;) {
    const value = load<u64>(keys + 8 * at) >> INDEX_BITS;
    const first = at;
    const before = powers0;
    do {
      const power = powers + SERIES_BYTES * indexOf(keys + 8 * at);
      powers0 = f64x2.add(powers0, v128.load(power, 0));
      powers1 = f64x2.add(powers1, v128.load(power, 16));
      powers2 = f64x2.add(powers2, v128.load(power, 32));
    } while (++at < count && load<u64>(keys + 8 * at) >> INDEX_BITS == value);

    const entry = f64x2.splat(f64(i64(value) + least));
    const previous = prefixes + PREFIX_BYTES * distinct;
    const prefix = previous + PREFIX_BYTES;
    moments0 = f64x2.add(moments0, f64x2.mul(entry, f64x2.sub(powers0, before)));
    moments1 = f64x2.add(moments1, f64x2.mul(entry, f64x2.sub(powers1, v128.load(previous, 16))));
    moments2 = f64x2.add(moments2, f64x2.mul(entry, f64x2.sub(powers2, v128.load(previous, 32))));
    sum += (i64(value) + least) * (at - first);
    v128.store(prefix, powers0, 0);
    v128.store(prefix, powers1, 16);
    v128.store(prefix, powers2, 32);
    v128.store(prefix, moments0, MOMENTS);
    v128.store(prefix, moments1, MOMENTS + 16);
    v128.store(prefix, moments2, MOMENTS + 32);
    store<i64>(prefix, sum, SUM);
    store<i64>(prefix, at, COUNT);
    store<i64>(values + 8 * distinct++, i64(value) + least);
  }
  for (let index = distinct; index < 1 << (32 - clz(distinct)); index++) store<i64>(values + 8 * index, i64.MAX_VALUE);
  return distinct;
}

function advance(at: usize, step: usize, limit: i64): usize {
  return select<usize>(at + step, at, load<i64>(at + step - 8) < limit);
}

/** The address of the first of `count` values that is not below `limit`: a binary search with no branch to guess. */
function search(values: usize, count: i32, limit: i64): usize {
  let at = values;
  for (let step: usize = 8 << (31 - clz(count)); step > 1024; step >>= 1) at = inline.always(advance(at, step, limit));
  if (count >= 128) at = inline.always(advance(at, 1024, limit));
  if (count >= 64) at = inline.always(advance(at, 512, limit));
  if (count >= 32) at = inline.always(advance(at, 256, limit));
  if (count >= 16) at = inline.always(advance(at, 128, limit));
  if (count >= 8) at = inline.always(advance(at, 64, limit));
  if (count >= 4) at = inline.always(advance(at, 32, limit));
  if (count >= 2) at = inline.always(advance(at, 16, limit));
  return inline.always(advance(at, 8, limit));
}

/** Two terms of the series. */
function seriesPair(coefficients: usize, entry: v128, prefix: usize): v128 {
  return f64x2.mul(v128.load(coefficients), f64x2.add(f64x2.mul(entry, v128.load(prefix)), v128.load(prefix, MOMENTS)));
}

function negativeTerms(entry: v128, lows: usize, reciprocals: usize): v128 {
  return f64x2.mul(f64x2.pmin(f64x2.add(entry, v128.load(lows)), f64x2.splat(0)), v128.load(reciprocals));
}

/** Σ error/size over the negative errors of an x that is too near to size 0 for the series. */
function nearNegatives(split: Split, x: i32): f64 {
  const entry = v128.load64_splat(split.highs + 8 * x);
  let reciprocals = split.reciprocals + 8 * x * split.lowCount;
  let first = f64x2.splat(0);
  let second = first;
  for (let at = split.lows, end = at + 8 * split.lowCount; at < end; at += 32, reciprocals += 32) {
    first = f64x2.add(first, inline.always(negativeTerms(entry, at, reciprocals)));
    second = f64x2.add(second, inline.always(negativeTerms(entry, at + 16, reciprocals + 16)));
  }
  return sumOfF64s(f64x2.add(first, second));
}

/** The least entry of `joinTables` among the lows, or among the highs. */
function leastJoined(split: Split, sign: i32, isLow: bool): f64 {
  let least: f64 = 0;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next)
    if (table.firstBit < ctz(split.lowCount) == isLow) least += sign > 0 ? table.least : -table.most;
  return least;
}

/** Adds the negative errors of the x whose keys are listed, and returns their Σ error/size but for the near x. */
function addNegatives(
  totals: Totals,
  split: Split,
  first: usize,
  end: usize,
  least: i64,
  values: usize,
  distinct: i32,
): f64 {
  const prefixes = values + 16 * split.lowCount;
  const allCoefficients = split.coefficients;
  let right: i64 = 0;
  let negatives: i64 = 0;
  let series = f64x2.splat(0);
  for (let at = first; at < end; at += 8) {
    const limit = -least - i64(load<u64>(at) >> INDEX_BITS);
    const found = inline.always(search(values, distinct, limit));
    const prefix = prefixes + (PREFIX_BYTES / 8) * (found - values);
    const count = load<i64>(prefix, COUNT);
    right += select<i64>(load<i64>(prefix, PREFIX_BYTES + COUNT) - count, 0, load<i64>(found) == limit);
    negatives += load<i64>(prefix, SUM) - limit * count;

    // The coefficients of a near x are 0.
    const coefficients = allCoefficients + SERIES_BYTES * indexOf(at);
    const entry = f64x2.splat(f64(-limit));
    let terms = inline.always(seriesPair(coefficients, entry, prefix));
    terms = f64x2.add(terms, inline.always(seriesPair(coefficients + 16, entry, prefix + 16)));
    terms = f64x2.add(terms, inline.always(seriesPair(coefficients + 32, entry, prefix + 32)));
    series = f64x2.add(series, terms);
  }
  totals.addSums(-2 * negatives, 0);
  totals.wrong -= right;
  return sumOfF64s(series);
}

/** Makes up for a row that was added as if `sign` · error were always above 0. Returns its Σ/size where it is below. */
export function correctForNegatives(totals: Totals, split: Split, sign: i32, isRelative: bool): f64 {
  const highKeys = split.scratch;
  const lowKeys = highKeys + 8 * split.highCount + 16;
  const values = lowKeys + 16 * split.lowCount + 16;
  const leastLow = leastJoined(split, sign, true);
  const leastHigh = leastJoined(split, sign, false);
  joinTables(split, f64(sign));
  // An entry matters only if the least of the other table brings it to 0 or below.
  const end = highKeys + 8 * listKeys(highKeys, split.highs, split.highCount, leastHigh, -leastLow);
  const count = listKeys(lowKeys, split.lows, split.lowCount, leastLow, -leastHigh);
  const sorted = sortKeys(lowKeys, count);
  const distinct = writePrefixes(
    values,
    values + 16 * split.lowCount,
    sorted,
    count,
    toInteger(leastLow),
    split.powers,
  );

  // The negative errors of this many x sum to less than 2^62.
  const spanBytes = usize(8) << min(11, 61 - split.bits - ctz(split.lowCount));
  let relative: f64 = 0;
  for (let first = highKeys; first < end; first += spanBytes)
    relative += addNegatives(totals, split, first, min(end, first + spanBytes), toInteger(leastHigh), values, distinct);
  for (let at = highKeys; isRelative && at < end && indexOf(at) < split.nearCount; at += 8)
    relative += nearNegatives(split, indexOf(at));
  return relative;
}

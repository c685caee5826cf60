// A split row with errors of both signs. Σ |error| is Σ error less twice the negative errors. With the low table sorted,
// those of one x are a prefix of it, and prefix sums give their count, their sum, and their moments in y, from which a
// series for 1/size gives their relative sum.
import { INDEX_BITS, sortTable } from "./sort";
import { Split, Summary, doubleAt } from "./split-row";
import { Totals } from "./totals";
import { sumOfF64s, toInteger } from "./vectors";

const SERIES_BYTES = 48;

/** The sums over the entries below a distinct value: Σ power[k], Σ entry · power[k], then Σ entry and their count. */
const PREFIX_BYTES = 2 * SERIES_BYTES + 16;
const MOMENTS = SERIES_BYTES;
const SUM = 2 * SERIES_BYTES;
const COUNT = SUM + 8;

/** Writes the distinct values of the low table in rising order, and a prefix for each and for the end. Returns how many. */
function writePrefixes(values: usize, prefixes: usize, split: Split, low: Summary): i32 {
  const count = split.lowCount;
  const lows = split.lows;
  const powers = split.powers;
  const least = toInteger(low.least);
  const keys = sortTable(prefixes + PREFIX_BYTES * (count + 1), lows, count, least);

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
      const power = powers + SERIES_BYTES * i32(load<u64>(keys + 8 * at) & ((1 << INDEX_BITS) - 1));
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
  store<i64>(values + 8 * distinct, i64.MAX_VALUE);
  return distinct;
}

/** A search: its x, then −High[x], then the address of the first value that is not below that. */
const SEARCH_BYTES = 16;
const LIMIT = 8;
const FOUND = 4;

/** Lists the x that have an error at or below 0, and returns the end of the list. */
function listSearches(searches: usize, split: Split, least: i64): usize {
  const highs = split.highs;
  for (let x = 0, count = split.highCount; x < count; x++) {
    const limit = toInteger(-doubleAt(highs, x));
    store<i32>(searches, x);
    store<i64>(searches, limit, LIMIT);
    searches += usize(limit >= least) * SEARCH_BYTES;
  }
  return searches;
}

function advance(at: usize, step: usize, limit: i64): usize {
  return select<usize>(at + step, at, load<i64>(at + step) < limit);
}

/** Binary searches without branches, four at a time so that their loads overlap. The last few may be idle. */
function search(first: usize, end: usize, values: usize, count: i32): void {
  for (let at = first; at < end; at += 4 * SEARCH_BYTES) {
    const limit0 = load<i64>(at, LIMIT);
    const limit1 = load<i64>(at, LIMIT + SEARCH_BYTES);
    const limit2 = load<i64>(at, LIMIT + 2 * SEARCH_BYTES);
    const limit3 = load<i64>(at, LIMIT + 3 * SEARCH_BYTES);
    let below0 = values - 8;
    let below1 = below0;
    let below2 = below0;
    let below3 = below0;
    for (let left = count + 1; left > 1; left -= left >> 1) {
      const step = usize(8 * (left >> 1));
      below0 = inline.always(advance(below0, step, limit0));
      below1 = inline.always(advance(below1, step, limit1));
      below2 = inline.always(advance(below2, step, limit2));
      below3 = inline.always(advance(below3, step, limit3));
    }
    store<u32>(at, below0 + 8, FOUND);
    store<u32>(at, below1 + 8, FOUND + SEARCH_BYTES);
    store<u32>(at, below2 + 8, FOUND + 2 * SEARCH_BYTES);
    store<u32>(at, below3 + 8, FOUND + 3 * SEARCH_BYTES);
  }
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

/** Makes up for a row that was added as if all its errors were above 0. Returns Σ error/size over the negative ones. */
export function correctForNegatives(totals: Totals, split: Split, low: Summary, isRelative: bool): f64 {
  const searches = split.scratch;
  const values = searches + SEARCH_BYTES * (split.highCount + 4);
  const prefixes = values + 8 * split.lowCount + 16;
  const distinct = writePrefixes(values, prefixes, split, low);
  const end = listSearches(searches, split, toInteger(low.least));
  search(searches, end, values, distinct);

  // The negative errors of this many x sum to less than 2^62.
  const span = usize(
    SEARCH_BYTES * min(split.highCount, i32(min<i64>(1 << 20, (i64(1) << (61 - split.bits)) / split.lowCount))),
  );
  const highs = split.highs;
  const allCoefficients = split.coefficients;
  let right: i64 = 0;
  let series = f64x2.splat(0);
  for (let first = searches; first < end; first += span) {
    let negatives: i64 = 0;
    for (let at = first, last = min(end, first + span); at < last; at += SEARCH_BYTES) {
      const limit = load<i64>(at, LIMIT);
      const found = load<u32>(at, FOUND);
      const prefix = prefixes + (PREFIX_BYTES / 8) * (found - values);
      const count = load<i64>(prefix, COUNT);
      right += select<i64>(load<i64>(prefix, PREFIX_BYTES + COUNT) - count, 0, load<i64>(found) == limit);
      negatives += load<i64>(prefix, SUM) - limit * count;

      // The coefficients of a near x are 0.
      const coefficients = allCoefficients + SERIES_BYTES * load<i32>(at);
      const entry = v128.load64_splat(highs + 8 * load<i32>(at));
      let terms = inline.always(seriesPair(coefficients, entry, prefix));
      terms = f64x2.add(terms, inline.always(seriesPair(coefficients + 16, entry, prefix + 16)));
      terms = f64x2.add(terms, inline.always(seriesPair(coefficients + 32, entry, prefix + 32)));
      series = f64x2.add(series, terms);
    }
    totals.addSums(-2 * negatives, 0);
  }
  totals.wrong -= right;

  let relative = sumOfF64s(series);
  for (let at = searches; isRelative && at < end && load<i32>(at) < split.nearCount; at += SEARCH_BYTES)
    relative += nearNegatives(split, load<i32>(at));
  return relative;
}

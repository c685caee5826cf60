// contrary.ts the other way round, for whole rows whose highs are those of the row before but for a constant. The highs
// are sorted once, with the terms of their series summed up, and each of the few lows finds its negative errors there.
import { sumNearZero } from "./contrary";
import { listKeys, search, writePrefixes } from "./prefixes";
import { errorMoments, LOW_COUNT, LOW_SUM, MOMENTS_BYTES, SERIES_BYTES, SERIES_FROM } from "./series";
import { sortKeys } from "./sort";
import { Run, Split } from "./split";
import { joinEntries, joinLows } from "./tables";
import { doubleAt, sumOfF64s, toInteger } from "../../block/vectors";

@unmanaged
export class SortedHighs {
  /** The entries of the high tables, each less its table's first, as they were when they were sorted. */
  readonly entries: usize = 0;
  /** The joined highs less the first, and for each the terms of its series, which are 0 for one that is near to size 0. */
  readonly highs: usize = 0;
  readonly terms: usize = 0;
  /** As in prefixes.ts. */
  readonly keys: usize = 0;
  readonly values: usize = 0;
  readonly prefixes: usize = 0;

  first: f64 = 0;
  distinct: i32 = 0;
  nearCount: i32 = 0;
}

/** For a row whose sign is 1. It corrects Σ |error| and returns what `correctForContrary` does. */
export function correctBySortedHighs(split: Split, run: Run): v128 {
  const sorted = changetype<SortedHighs>(split.sortedHighs);
  const totals = split.tile.totals;
  const firstHigh = keepHighs(split, sorted);
  if (sorted.distinct == 0 || sorted.first != split.tile.first) sortHighs(split, sorted);
  joinLows(split);

  const values = sorted.values;
  const distinct = sorted.distinct;
  const prefixes = sorted.prefixes;
  let right: i64 = 0;
  let negatives: i64 = 0;
  let relative = f64x2.splat(0);
  for (
    let at = split.lows, end = at + 8 * split.lowCount, powers = split.powers;
    at < end;
    at += 8, powers += SERIES_BYTES
  ) {
    const lows = f64x2.splat(load<f64>(at) + firstHigh);
    const low = toInteger(f64x2.extract_lane(lows, 0));
    const found = inline.always(search(values, distinct, -low));
    const prefix = prefixes + (MOMENTS_BYTES / 8) * (found - values);
    const count = load<i64>(prefix, LOW_COUNT);
    right += select<i64>(load<i64>(prefix, MOMENTS_BYTES + LOW_COUNT) - count, 0, load<i64>(found) == -low);
    negatives += load<i64>(prefix, LOW_SUM) + low * count;
    if (negatives < -(i64(1) << 61)) {
      totals.addRepeatedSums(negatives, 0, -2);
      negatives = 0;
    }
    const lower = f64x2.add(termOf(powers, lows, prefix), termOf(powers + 16, lows, prefix + 16));
    const upper = f64x2.add(termOf(powers + 32, lows, prefix + 32), termOf(powers + 48, lows, prefix + 48));
    relative = f64x2.add(relative, f64x2.add(lower, upper));
  }
  totals.addRepeatedSums(negatives, 0, -2);
  for (let x = 0; x < sorted.nearCount; x++) {
    const high = firstHigh + doubleAt(sorted.highs, x);
    if (high + split.leastLow < 0) relative = f64x2.add(relative, sumNearZero(split, run, high, x));
  }
  return f64x2(f64(right), sumOfF64s(relative));
}

function termOf(powers: usize, lows: v128, prefix: usize): v128 {
  return f64x2.mul(v128.load(powers), errorMoments(lows, prefix));
}

/** Notes the row's high tables, and forgets the sorting if they have changed. Returns the first high. */
function keepHighs(split: Split, sorted: SortedHighs): f64 {
  let firstHigh: f64 = 0;
  let changes = f64x2.splat(0);
  for (let table = split.firstTable, kept = sorted.entries; table != split.endOfTables; table = table.next) {
    if (split.isLow(table)) continue;
    const first = v128.load64_splat(table.entries);
    firstHigh += load<f64>(table.entries);
    for (let at = table.entries, end = at + 8 * table.count; at < end; at += 16, kept += 16) {
      const entries = f64x2.sub(v128.load(at), first);
      changes = v128.or(changes, f64x2.ne(entries, v128.load(kept)));
      v128.store(kept, entries);
    }
  }
  if (v128.any_true(changes)) sorted.distinct = 0;
  return firstHigh;
}

function sortHighs(split: Split, sorted: SortedHighs): void {
  const count = split.highCount;
  const reach = split.reachOfLowRamp;
  const needsTerms = split.tile.question.needsRelative;
  joinEntries(split);
  let least: f64 = 0;
  sorted.nearCount = 0;
  for (let x = 0, at = sorted.terms; x < count; x++) {
    const high = doubleAt(split.highs, x) - doubleAt(split.highs, 0);
    store<f64>(sorted.highs + 8 * x, high);
    if (high < least) least = high;
    if (!needsTerms) continue;
    const centre = split.tile.first + doubleAt(split.highRamp, x) + split.middleOfLowRamp;
    const isNear = centre < SERIES_FROM * reach;
    if (isNear) sorted.nearCount = x + 1;
    const t = -reach / centre;
    let pair = isNear ? f64x2.splat(0) : f64x2.div(f64x2(1, t), f64x2.splat(centre));
    for (const end = at + SERIES_BYTES; at < end; at += 16, pair = f64x2.mul(pair, f64x2.splat(t * t)))
      v128.store(at, pair);
  }
  const keys = sortKeys(sorted.keys, listKeys(sorted.keys, sorted.highs, count, 1, least, Infinity));
  sorted.distinct = writePrefixes(sorted.values, sorted.prefixes, keys, count, toInteger(least), sorted.terms);
  sorted.first = split.tile.first;
}

// A row whose error splits: at column x·lowCount + y it is High[x] + Low[y]. Its statistics come from the two tables
// alone. Their entries are integers below 2^50, held exactly in doubles.
import { correctForNegatives } from "./split-mixed";
import { Split, Summary, doubleAt } from "./split-row";
import { pairAt } from "./statistics";
import { Totals } from "./totals";
import { maxOfF64s, minOfF64s, sumOfF64s, toInteger } from "./vectors";

const high = changetype<Summary>(memory.data(offsetof<Summary>(), 8));
const low = changetype<Summary>(memory.data(offsetof<Summary>(), 8));

/**
 * Writes table[i] = words[i] − `start` − i·`step`, and sums it up. An entry is cut in two at bit `half` for its square,
 * and the chains of additions are short enough to stay below 2^53.
 */
function summarise(
  summary: Summary,
  table: usize,
  words: usize,
  weights: usize,
  count: i32,
  start: f64,
  step: f64,
  bits: i32,
): void {
  const half = (bits + 2) >> 1;
  const rounder = f64x2.splat(f64(i64(3) << half) * f64(i64(1) << 51));
  const chain = i32(min<i64>(count, i64(2) << (51 - bits)));
  const stride = f64x2.splat(2 * step);
  let ramp = f64x2(start, start + step);
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  let leastWord = least;
  let mostWord = most;
  let weighted = f64x2.splat(0);
  summary.sum = summary.upperSquares = summary.crossProducts = summary.lowerSquares = 0;
  for (let first = 0; first < count; first += chain) {
    for (let at = first; at < first + chain; at += 2) {
      const word = inline.always(pairAt(words + 4 * at, bits > 32));
      const entry = f64x2.sub(word, ramp);
      v128.store(table + 8 * at, entry);
      ramp = f64x2.add(ramp, stride);
      leastWord = f64x2.pmin(leastWord, word);
      mostWord = f64x2.pmax(mostWord, word);
      least = f64x2.pmin(least, entry);
      most = f64x2.pmax(most, entry);
    }
    let sum = f64x2.splat(0);
    let upperSquares = sum;
    let crossProducts = sum;
    let lowerSquares = sum;
    for (let at = first; at < first + chain; at += 2) {
      const entry = v128.load(table + 8 * at);
      const upper = f64x2.sub(f64x2.add(entry, rounder), rounder);
      const lower = f64x2.sub(entry, upper);
      sum = f64x2.add(sum, entry);
      upperSquares = f64x2.add(upperSquares, f64x2.mul(upper, upper));
      crossProducts = f64x2.add(crossProducts, f64x2.mul(upper, lower));
      lowerSquares = f64x2.add(lowerSquares, f64x2.mul(lower, lower));
      weighted = f64x2.add(weighted, f64x2.mul(entry, v128.load(weights + 8 * at)));
    }
    const unit = 1 / f64(i64(1) << half);
    summary.sum += exactSum(sum, 1);
    summary.upperSquares += exactSum(upperSquares, unit * unit);
    summary.crossProducts += exactSum(crossProducts, unit);
    summary.lowerSquares += exactSum(lowerSquares, 1);
  }
  summary.half = half;
  summary.least = minOfF64s(least);
  summary.most = maxOfF64s(most);
  summary.leastWord = minOfF64s(leastWord);
  summary.mostWord = maxOfF64s(mostWord);
  summary.weighted = sumOfF64s(weighted);
}

function exactSum(lanes: v128, scale: f64): i64 {
  return i64(f64x2.extract_lane(lanes, 0) * scale) + i64(f64x2.extract_lane(lanes, 1) * scale);
}

function addSquares(totals: Totals, summary: Summary, times: i64): void {
  totals.addToSquared(summary.upperSquares, times << (2 * summary.half));
  totals.addToSquared(summary.crossProducts, times << (summary.half + 1));
  totals.addToSquared(summary.lowerSquares, times);
}

function indexOf(table: usize, value: f64): i32 {
  let index = 0;
  while (doubleAt(table, index) != value) index++;
  return index;
}

function countOf(table: usize, count: i32, value: f64): i64 {
  let matches = i64x2.splat(0);
  for (let at = 0; at < count; at += 2)
    matches = i64x2.sub(matches, f64x2.eq(v128.load(table + 8 * at), f64x2.splat(value)));
  return i64x2.extract_lane(matches, 0) + i64x2.extract_lane(matches, 1);
}

function noteWorst(totals: Totals, split: Split, row: i32, highEntry: f64, lowEntry: f64): void {
  const distance = toInteger(abs(highEntry + lowEntry));
  if (distance <= totals.worstDistance) return;
  totals.setWorst(distance, row, indexOf(split.highs, highEntry) * split.lowCount + indexOf(split.lows, lowEntry));
}

/** Where the errors have one sign, the sum of |error| is as linear as that of the errors. */
function addDistances(totals: Totals, split: Split, factor: f64): void {
  const isNegative = high.most + low.most <= 0;
  const highEnd = isNegative ? high.most : high.least;
  const lowEnd = isNegative ? low.most : low.least;
  let relative = high.weighted + low.weighted;
  totals.wrong += i64(split.highCount) * split.lowCount;
  totals.addOneSigned(high.sum, split.lowCount, isNegative ? -1 : 1);
  totals.addOneSigned(low.sum, split.highCount, isNegative ? -1 : 1);
  if (highEnd + lowEnd == 0)
    totals.wrong -= countOf(split.highs, split.highCount, highEnd) * countOf(split.lows, split.lowCount, lowEnd);
  else if (!isNegative && highEnd + lowEnd < 0) relative -= 2 * correctForNegatives(totals, split, low, factor > 0);
  if (factor > 0) totals.relativeSum += abs(relative) / factor;
}

/** The largest relative error among the columns of one x. */
function largestRelative(split: Split, x: i32, factor: f64): f64 {
  const entry = f64x2.splat(doubleAt(split.highs, x));
  const first = factor * (split.firstSize + f64(x * split.lowCount));
  const zero = f64x2.splat(0);
  let size = f64x2(first, first + factor);
  let largest = zero;
  for (let y = 0; y < split.lowCount; y += 2, size = f64x2.add(size, f64x2.splat(2 * factor))) {
    const relative = f64x2.div(f64x2.abs(f64x2.add(entry, v128.load(split.lows + 8 * y))), size);
    largest = f64x2.pmax(largest, v128.andnot(relative, f64x2.eq(size, zero)));
  }
  return maxOfF64s(largest);
}

/** ±error − record · |exact| splits as the error does, so one pass over each table shows which x can beat the record. */
function raiseWorstRelative(totals: Totals, split: Split, factor: f64, largestDistance: f64): void {
  const slope = totals.worstRelative * factor;
  const stride = f64x2.splat(2 * slope);
  let above = f64x2.splat(-Infinity);
  let below = above;
  for (let y = 0, ramp = f64x2(0, slope); y < split.lowCount; y += 2, ramp = f64x2.add(ramp, stride)) {
    const entry = v128.load(split.lows + 8 * y);
    above = f64x2.pmax(above, f64x2.sub(entry, ramp));
    below = f64x2.pmax(below, f64x2.sub(f64x2.neg(entry), ramp));
  }
  // With a whole slope nothing that matters is rounded, and the many inputs that tie at 100% need no second look.
  const margin = slope == floor(slope) ? 0 : 1e-12 * (largestDistance + slope * f64(split.lowCount));
  const mostAbove = maxOfF64s(above) + margin;
  const mostBelow = maxOfF64s(below) + margin;
  for (let x = 0; x < split.highCount; x++) {
    const allowed = slope * (split.firstSize + f64(x * split.lowCount));
    if (allowed >= largestDistance + margin) return;
    const entry = doubleAt(split.highs, x);
    if (entry + mostAbove <= allowed && mostBelow - entry <= allowed) continue;
    // The column of size 0 has no relative error, but would pass the test above in every row.
    if (allowed == 0 && entry + low.most < slope && -entry - low.least < slope) continue;
    totals.worstRelative = max(totals.worstRelative, largestRelative(split, x, factor));
  }
}

/** Somewhere in this row the circuit's last adder wraps, so its inputs are taken one by one. */
function tallyWrappingRow(totals: Totals, split: Split, row: i32, factor: f64): void {
  const mask = (i64(1) << split.bits) - 1;
  for (let column = 0; column < split.highCount * split.lowCount; column++) {
    const size = factor * (split.firstSize + f64(column));
    const unwrapped = doubleAt(split.highs, column / split.lowCount) + doubleAt(split.lows, column % split.lowCount);
    const error = (i64(unwrapped + size - split.lowest) & mask) + i64(split.lowest - size);
    totals.addOne(error, row, column);
    if (size == 0) continue;
    totals.relativeSum += f64(abs(error)) / size;
    totals.worstRelative = max(totals.worstRelative, f64(abs(error)) / size);
  }
}

/** Adds a row, given as lanes the circuit's words at y = 0 for each x, and at x = 0 for each y. */
export function tallySplitRow(
  totalsAt: usize,
  splitAt: usize,
  row: i32,
  factor: f64,
  highWords: usize,
  lowWords: usize,
): void {
  const totals = changetype<Totals>(totalsAt);
  const split = changetype<Split>(splitAt);
  const origin = f64x2.extract_lane(pairAt(lowWords, split.bits > 32), 0);
  const highStart = factor * split.firstSize - split.lowest;
  const highStep = factor * f64(split.lowCount);
  summarise(high, split.highs, highWords, split.highWeights, split.highCount, highStart, highStep, split.bits);
  summarise(low, split.lows, lowWords, split.lowWeights, split.lowCount, origin, factor, split.bits);
  if (high.leastWord + low.leastWord < origin || high.mostWord + low.mostWord - origin >= f64(i64(1) << split.bits))
    return tallyWrappingRow(totals, split, row, factor);

  addSquares(totals, high, split.lowCount);
  addSquares(totals, low, split.highCount);
  totals.addToSquared(2 * high.sum, low.sum);
  noteWorst(totals, split, row, high.most, low.most);
  noteWorst(totals, split, row, high.least, low.least);

  const relativeFactor = split.isRelative ? factor : 0;
  addDistances(totals, split, relativeFactor);
  if (relativeFactor > 0) raiseWorstRelative(totals, split, factor, max(high.most + low.most, -high.least - low.least));
}

// A split row that cannot be taken whole. Its slices are sorted into runs that are alike, which come from the highs and
// the moments of the lows. The few that are left over, at the edges between runs, go input by input.
import { breakDownRun, viewSlice } from "./breakdowns";
import { correctForContrary } from "./contrary";
import { fillPrefixes } from "./prefixes";
import { allMoments, SERIES_BYTES, SERIES_FROM, sumMoments, sumOverSizes } from "./series";
import { Run, Split } from "./split";
import { boundsOf, countEqual, joinEntries } from "./tables";
import { startWeightedRow, tallyWeightedRun } from "./weighted-run";
import { mayBeatWorstRelative, raiseWorstRelative } from "./worst-relative";
import { excessOf, tallyEachInput } from "../each-input";
import { summarise, Sums } from "../sums";
import { EMPTY_SLICE, FIT_COUNT, FIT_REDUCE, FIT_SKIP, Question, SMOOTH_SLICE } from "../tile";
import {
  addToF64,
  powerOfTwo,
  bitLengthOf,
  doubleAt,
  larger,
  maxOfF64s,
  minOfF64s,
  smaller,
  sumOfF64s,
} from "../../block/vectors";

const lowSums = changetype<Sums>(memory.data(offsetof<Sums>(), 16));
const highSums = changetype<Sums>(memory.data(offsetof<Sums>(), 16));

export function tallyRuns(split: Split): void {
  const question = split.tile.question;
  joinEntries(split);
  const firstRun = changetype<Run>(split.runs);
  const end = findRuns(split);
  if (end == firstRun) return;

  let leastHigh: f64 = Infinity;
  let mostHigh: f64 = -Infinity;
  for (let run = firstRun; run != end; run = run.next) {
    const bounds = boundsOf(split.highs, run);
    noteWorst(split, run, bounds);
    leastHigh = smaller(leastHigh, f64x2.extract_lane(bounds, 0));
    mostHigh = larger(mostHigh, f64x2.extract_lane(bounds, 1));
  }
  const sign: f64 = (split.sign = leastHigh + mostHigh + split.leastLow + split.mostLow >= 0 ? 1 : -1);
  const leastSignedHigh = sign > 0 ? leastHigh : -mostHigh;
  if (question.isWeighted || leastSignedHigh + split.leastSignedLow < 0) fillPrefixes(split, leastSignedHigh);
  sumMoments(allMoments + SERIES_BYTES, split, sign, 0, 1);
  if (question.isWeighted) startWeightedRow(split);
  else summarise(lowSums, split.lows, split.lowCount, larger(split.mostLow, -split.leastLow));

  const mayBeat = question.needsRelative && (!split.isPlainProduct || mayBeatWorstRelative(split));
  for (let run = firstRun; run != end; run = run.next) {
    if (question.isWeighted) tallyWeightedRun(split, run);
    else tallyRun(split, run, leastSignedHigh, larger(mostHigh, -leastHigh));
    if (mayBeat) raiseWorstRelative(split, run, 1);
    if (question.needsBreakdown) breakDownRun(split, run);
  }
}

/** Lists the runs and returns their end. It tallies the other slices, and makes the highs of wrapped results true. */
function findRuns(split: Split): Run {
  const tile = split.tile;
  const question = tile.question;
  const factor = tile.factor;
  const lowExacts = f64x2.mul(f64x2.splat(factor), f64x2(split.leastLowRamp, split.mostLowRamp));
  const leastLowExact = minOfF64s(lowExacts);
  const mostLowExact = maxOfF64s(lowExacts);
  const usesSeries = question.needsRelative || question.needsMagnitudes;
  const nearForSeries = usesSeries ? (SERIES_FROM - 1) * 0.5 * (mostLowExact - leastLowExact) - question.offset : 0;
  const nearest = larger(larger(question.floor, 1), nearForSeries);
  let run = changetype<Run>(split.runs);
  for (let x = 0, count = split.highCount; x < count;) {
    const kind = tile.kindOf(x);
    if (kind == EMPTY_SLICE) {
      x++;
      continue;
    }
    // The slice's first exact result and first result say what a run from here would have in common.
    const exact = factor * (tile.first + doubleAt(split.highRamp, x));
    const excess = f64x2.extract_lane(excessOf(f64x2.splat(exact), question.leastFit, question.fitPeriod), 0);
    const result = exact + doubleAt(split.highs, x) + split.leastLowWord;
    const wrap = f64x2.extract_lane(excessOf(f64x2.splat(result), question.lowest, question.period), 0);
    const shift = question.fitRule == FIT_COUNT ? 0 : -excess;
    const isSkipped = excess != 0 && question.fitRule == FIT_SKIP;
    const sign: f64 = exact + shift > 0 ? 1 : -1;
    let exacts = f64x2(question.leastFit + excess, question.leastFit + excess + question.fitPeriod - 1);
    if (question.needsSizes && !isSkipped)
      exacts = overlapOf(exacts, exactsLike(question, exact + shift, nearest), shift);

    const from = x;
    const results = isSkipped
      ? f64x2(-Infinity, Infinity)
      : f64x2.add(f64x2(wrap, wrap + question.period - 1), f64x2.splat(question.lowest));
    x = endOfRun(
      split,
      from,
      f64x2.sub(exacts, f64x2(leastLowExact, mostLowExact)),
      f64x2.sub(results, f64x2(split.leastLowWord, split.mostLowWord)),
    );
    if (x == from) {
      viewSlice(split, x++, 0);
      tallyEachInput(tile);
      continue;
    }
    if (excess != 0 && question.fitRule != FIT_REDUCE) tile.totals.overflows += f64(x - from) * f64(split.lowCount);
    if (isSkipped) continue;

    if (wrap + shift != 0) for (let at = from; at < x; at++) addToF64(split.highs + 8 * at, -wrap - shift);
    run.from = from;
    run.to = x;
    run.shift = shift;
    run.scale = sign * factor;
    run.base = sign * (factor * tile.first + shift) + question.offset;
    run.size = exact + shift;
    const ramps = f64x2.add(f64x2.splat(tile.first), boundsOf(split.highRamp, run));
    const highExacts = f64x2.add(f64x2.mul(f64x2.splat(factor), ramps), f64x2.splat(shift));
    tile.totals.noteExacts(minOfF64s(highExacts) + leastLowExact, maxOfF64s(highExacts) + mostLowExact);
    run = run.next;
  }
  return run;
}

/** The bounds of the exact results that are at least `nearest` in size, and have the sign and maybe the length of `exact`. */
function exactsLike(question: Question, exact: f64, nearest: f64): v128 {
  const end = powerOfTwo(bitLengthOf(exact));
  const sizes = question.needsMagnitudes ? f64x2(larger(nearest, 0.5 * end), end - 1) : f64x2(nearest, Infinity);
  return exact > 0 ? sizes : f64x2.neg(f64x2.shuffle(sizes, sizes, 1, 0));
}

/** Of two pairs of bounds, the second of which is `shift` too high. */
function overlapOf(bounds: v128, shifted: v128, shift: f64): v128 {
  const others = f64x2.sub(shifted, f64x2.splat(shift));
  return f64x2.shuffle(f64x2.pmax(bounds, others), f64x2.pmin(bounds, others), 0, 3);
}

/** The first slice from `x` on that is not smooth, or where what x adds to the exact result or the result is out of bounds. */
function endOfRun(split: Split, x: i32, exacts: v128, results: v128): i32 {
  const tile = split.tile;
  const factor = tile.factor;
  const first = tile.first;
  const kinds = tile.sliceKinds;
  const highs = split.highs;
  const highRamp = split.highRamp;
  const least = f64x2.shuffle(exacts, results, 0, 2);
  const most = f64x2.shuffle(exacts, results, 1, 3);
  for (const count = split.highCount; x < count && load<u8>(kinds + x) == SMOOTH_SLICE; x++) {
    const exact = factor * (first + doubleAt(highRamp, x));
    const both = f64x2(exact, exact + doubleAt(highs, x));
    if (v128.any_true(v128.or(f64x2.lt(both, least), f64x2.gt(both, most)))) break;
  }
  return x;
}

function indexOfEntry(entries: usize, from: i32, entry: f64): i32 {
  while (doubleAt(entries, from) != entry) from++;
  return from;
}

function noteWorst(split: Split, run: Run, highBounds: v128): void {
  const least = f64x2.extract_lane(highBounds, 0) + split.leastLow;
  const most = f64x2.extract_lane(highBounds, 1) + split.mostLow;
  if (larger(most, -least) <= split.tile.totals.worstDistance) return;
  const low = most >= -least ? split.mostLow : split.leastLow;
  const x = indexOfEntry(split.highs, run.from, (most >= -least ? most : least) - low);
  split.tile.totals.setWorst(
    larger(most, -least),
    split.tile.row,
    x * split.lowCount + indexOfEntry(split.lows, 0, low),
  );
}

/** A run without weights: as if all errors had the row's sign, and then corrected. */
function tallyRun(split: Split, run: Run, leastSignedHigh: f64, largestHigh: f64): void {
  const question = split.tile.question;
  const totals = split.tile.totals;
  const slices = run.to - run.from;
  const sign = i64(split.sign);
  summarise(highSums, split.highs + 8 * run.from, slices, largestHigh);
  totals.addRepeatedSums(sign * highSums.sum, highSums.sum, split.lowCount);
  totals.addRepeatedSums(sign * lowSums.sum, lowSums.sum, slices);
  highSums.addSquaresTo(totals, split.lowCount);
  lowSums.addSquaresTo(totals, slices);
  totals.addProductToSquares(highSums.sum, lowSums.sum, 1);

  const nearest = leastSignedHigh + split.leastSignedLow;
  const correction =
    nearest < 0 ? correctForContrary(split, run, leastSignedHigh) : f64x2(nearest == 0 ? countRight(split, run) : 0, 0);
  const usesSeries = question.needsRelative || question.needsMagnitudes;
  const relative = usesSeries ? sumRunOverSizes(split, run) - 2 * f64x2.extract_lane(correction, 1) : 0;
  const count = f64(slices) * f64(split.lowCount);
  const wrong = count - f64x2.extract_lane(correction, 0);
  totals.addCounts(count, count, wrong, count, relative);
  if (question.needsMagnitudes) totals.addToMagnitude(run.size, count, wrong, relative);
}

/** In a row whose errors have one sign, an input is right only where its low and its high are both at their ends. */
function countRight(split: Split, run: Run): f64 {
  const low = split.sign * split.leastSignedLow;
  const highs = countEqual(split.highs + 8 * run.from, run.to - run.from, -low);
  return highs == 0 ? 0 : f64(highs * countEqual(split.lows, split.lowCount, low));
}

/** Σ sign · error / size. */
function sumRunOverSizes(split: Split, run: Run): f64 {
  const sign = split.sign;
  const scale = run.scale;
  const base = run.base + scale * split.middleOfLowRamp;
  const reach = scale * split.reachOfLowRamp;
  const highs = split.highs;
  const highRamp = split.highRamp;
  let sum = f64x2.splat(0);
  for (let at: usize = 8 * run.from, end: usize = 8 * run.to; at < end; at += 8) {
    const centre = base + scale * load<f64>(highRamp + at);
    sum = f64x2.add(sum, inline.always(sumOverSizes(sign * load<f64>(highs + at), allMoments, centre, reach)));
  }
  return sumOfF64s(sum);
}

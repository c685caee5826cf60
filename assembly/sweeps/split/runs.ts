// A split row that cannot be taken whole. Its slices are sorted into runs that are alike, which come from the highs and
// the moments of the lows. The few that are left over, at the edges between runs, go input by input.
import { breakDownRun, viewSlice } from "./breakdowns";
import { correctForContrary } from "./contrary";
import { fillPrefixes } from "./prefixes";
import { allMoments, SERIES_BYTES, SERIES_FROM, sumMoments, sumOverSizes } from "./series";
import { Run, Split } from "./split";
import { joinEntries } from "./tables";
import { startWeightedRow, tallyWeightedRun } from "./weighted-run";
import { raiseWorstRelative } from "./worst-relative";
import { excessOf, tallyEachInput } from "../each-input";
import { summarise, Sums } from "../sums";
import { EMPTY_SLICE, FIT_COUNT, FIT_REDUCE, FIT_SKIP, HOLED_SLICE, SMOOTH_SLICE } from "../tile";
import { bitLengthOf, doubleAt, larger, maxOfF64s, minOfF64s, smaller, sumOfF64s } from "../../block/vectors";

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
    const bounds = boundsOfHighs(split, run);
    noteWorst(split, run, bounds);
    leastHigh = smaller(leastHigh, f64x2.extract_lane(bounds, 0));
    mostHigh = larger(mostHigh, f64x2.extract_lane(bounds, 1));
  }
  const sign: f64 = (split.sign = leastHigh + mostHigh + split.leastLow + split.mostLow >= 0 ? 1 : -1);
  const leastSignedHigh = sign > 0 ? leastHigh : -mostHigh;
  fillPrefixes(split, leastSignedHigh);
  sumMoments(allMoments + SERIES_BYTES, split, sign, 0, 1);
  if (question.isWeighted) startWeightedRow(split);
  else summarise(lowSums, split.lows, split.lowCount, larger(split.mostLow, -split.leastLow));

  for (let run = firstRun; run != end; run = run.next) {
    if (question.isWeighted) tallyWeightedRun(split, run);
    else tallyRun(split, run, leastSignedHigh, larger(mostHigh, -leastHigh));
    if (question.needsRelative) raiseWorstRelative(split, run, 1);
    if (question.needsBreakdown) breakDownRun(split, run);
  }
}

/** Lists the runs and returns their end. It tallies the other slices, and makes the highs of wrapped results true. */
function findRuns(split: Split): Run {
  const tile = split.tile;
  const question = tile.question;
  const factor = tile.factor;
  const lowReach = f64x2.mul(f64x2.splat(factor), f64x2(split.leastLowRamp, split.mostLowRamp));
  const leastLowExact = minOfF64s(lowReach);
  const mostLowExact = maxOfF64s(lowReach);
  const mayWrap = !question.holds(split.leastResult, split.mostResult);
  const usesSeries = question.needsRelative || question.needsMagnitudes;
  const nearForSeries = usesSeries ? (SERIES_FROM - 1) * 0.5 * (mostLowExact - leastLowExact) - question.offset : 0;
  const nearest = question.needsSizes ? larger(larger(question.floor, 1), nearForSeries) : -Infinity;
  let end = changetype<Run>(split.runs);
  let run = end;
  let exacts = f64x2.splat(0);
  for (let x = 0, openUntil = -1, count = split.highCount; x < count; x++) {
    const kind = tile.kindOf(x);
    if (kind == EMPTY_SLICE) continue;
    const exact = factor * (tile.first + doubleAt(split.highRamp, x));
    let least = exact + leastLowExact;
    let most = exact + mostLowExact;
    let isAlike = kind == SMOOTH_SLICE;
    let shift: f64 = 0;

    const isOutside = !question.fits(least, most);
    if (isOutside) {
      const excess = excessOf(f64x2(least, most), question.leastFit, question.fitPeriod);
      const isWhollyOutside = f64x2.extract_lane(excess, 0) == f64x2.extract_lane(excess, 1);
      if (isWhollyOutside && question.fitRule == FIT_SKIP && kind != HOLED_SLICE) {
        tile.totals.overflows += f64(split.lowCount);
        continue;
      }
      isAlike = isAlike && isWhollyOutside;
      shift = question.fitRule == FIT_COUNT ? 0 : -f64x2.extract_lane(excess, 0);
      least += shift;
      most += shift;
    }

    let wrap: f64 = 0;
    if (mayWrap) {
      const result = f64x2.splat(exact + doubleAt(split.highs, x));
      const results = f64x2.add(result, f64x2(split.leastLowWord, split.mostLowWord));
      const excess = excessOf(results, question.lowest, question.period);
      wrap = f64x2.extract_lane(excess, 0);
      isAlike = isAlike && wrap == f64x2.extract_lane(excess, 1);
    }

    const leastSize = larger(least, -most);
    const bits = question.needsMagnitudes ? bitLengthOf(leastSize) : 0;
    if (!isAlike || leastSize < nearest || (question.needsMagnitudes && bits != bitLengthOf(larger(most, -least)))) {
      viewSlice(split, x, 0);
      tallyEachInput(tile);
      continue;
    }

    if (isOutside && question.fitRule != FIT_REDUCE) tile.totals.overflows += f64(split.lowCount);
    if (isOutside || mayWrap) store<f64>(split.highs + 8 * x, doubleAt(split.highs, x) - wrap - shift);
    exacts = f64x2.pmax(exacts, f64x2(most, -least));
    const scale = least > 0 || !question.needsSizes ? factor : -factor;
    const goesOn = openUntil == x && run.scale == scale && run.shift == shift;
    if (!goesOn || (question.needsMagnitudes && bits != bitLengthOf(run.size))) {
      run = end;
      end = end.next;
      run.from = x;
      run.shift = shift;
      run.scale = scale;
      run.base = (least > 0 ? 1 : -1) * (factor * tile.first + shift) + question.offset;
      run.size = leastSize;
    }
    run.to = openUntil = x + 1;
  }
  tile.totals.noteExacts(0, maxOfF64s(exacts));
  return end;
}

/** The least and the greatest. */
function boundsOfHighs(split: Split, run: Run): v128 {
  let least = v128.load64_splat(split.highs + 8 * (run.to - 1));
  let most = least;
  for (let at = split.highs + 8 * run.from, end = split.highs + 8 * (run.to - 1); at < end; at += 16) {
    least = f64x2.pmin(least, v128.load(at));
    most = f64x2.pmax(most, v128.load(at));
  }
  return f64x2(minOfF64s(least), maxOfF64s(most));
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

  const correction = correctForContrary(split, run, leastSignedHigh);
  const usesSeries = question.needsRelative || question.needsMagnitudes;
  const relative = usesSeries ? sumRunOverSizes(split, run) - 2 * f64x2.extract_lane(correction, 1) : 0;
  const count = f64(slices) * f64(split.lowCount);
  const wrong = count - f64x2.extract_lane(correction, 0);
  totals.addCounts(count, count, wrong, count, relative);
  if (question.needsMagnitudes) totals.addToMagnitude(run.size, count, wrong, relative);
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

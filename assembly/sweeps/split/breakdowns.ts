// The opt-in parts of a report for a run, whose slices' bounds are known without visiting them.
import { addRunToHistogram } from "./histogram";
import { Run, Split } from "./split";
import { breakDown } from "../breakdowns";
import { slice } from "../slice";
import { doubleAt, larger, smaller } from "../../block/vectors";

/** Takes slice `x` in hand. `shift` is what wrapping adds to its exact results. */
export function viewSlice(split: Split, x: i32, shift: f64): void {
  const tile = split.tile;
  slice.moveTo(tile, x);
  slice.length = split.lowCount;
  slice.errors = split.lows;
  slice.error = doubleAt(split.highs, x);
  slice.ramp = split.lowRamp;
  slice.factor = tile.factor;
  slice.exact = tile.factor * (tile.first + doubleAt(split.highRamp, x)) + shift;
}

export function breakDownRun(split: Split, run: Run): void {
  const question = split.tile.question;
  const hasHistogram = question.halfBins > 0 && !question.isWeighted && addRunToHistogram(split, run);
  if (hasHistogram && question.limitCount == 0 && !question.needsBitErrors) return;
  const firstExact = split.tile.factor * split.leastLowRamp;
  const lastExact = split.tile.factor * split.mostLowRamp;
  const leastExact = smaller(firstExact, lastExact);
  const mostExact = larger(firstExact, lastExact);
  for (let x = run.from; x < run.to; x++) {
    viewSlice(split, x, run.shift);
    slice.leastError = slice.error + split.leastLow;
    slice.mostError = slice.error + split.mostLow;
    slice.leastExact = slice.exact + leastExact;
    slice.mostExact = slice.exact + mostExact;
    breakDown(split.tile, hasHistogram);
  }
}

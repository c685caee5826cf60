// How far the means of a sample may be off. docs/methods.md gives the reasoning.
import {
  exactBounds,
  isOperation,
  largestMagnitude,
  resultBounds,
  type Comparison,
} from "../../engine/comparison/comparison.js";
import { MAX_WEIGHT } from "../../engine/inputs/random.js";
import { varianceOf } from "../../engine/weighted/spread.js";
import { meanOf, type Moments, type WeightedTally } from "../../engine/weighted/tally.js";
import { relativeMoments } from "./from-weighted.js";
import { METRICS, type Figures, type Metric } from "./metrics.js";
import type { Request } from "./request.js";

export type Interval = readonly [low: number, high: number];

/** The means among the figures. */
export type MeanIntervals = Record<"er" | "med" | "bias" | "mse" | "variance" | "mred" | "hamming", Interval>;

const Z_95 = 1.959964;
/** Fewer wrong samples than this say too little about how large an error can be. */
const FEW_ERRORS = 30;
/** A sum that rests on fewer terms than this may well have missed larger ones. */
const FEW_TERMS = 8;

/**
 * The interval of a weighted mean of values from `least` to `most`. The normal interval is too short on the side of a
 * rare large term, so each side allows for two more terms as large as `reach`. For a count, that comes to a little more than the
 * exact Poisson bound.
 */
export function meanInterval(moments: Moments, [least, most]: Interval, reach: number): Interval {
  const { weight, squaredWeight, cross, squares } = moments;
  const mean = meanOf(moments);
  const variance = Math.max(squares - 2 * mean * cross + mean ** 2 * squaredWeight, 0) / weight ** 2;
  const margin = (term: number): number => 2 * (term / weight) + Z_95 * Math.sqrt(variance + (term / weight) ** 2);
  const low = mean - margin(Math.min(MAX_WEIGHT * (mean - least), reach + MAX_WEIGHT * Math.abs(mean)));
  const high = mean + margin(Math.min(MAX_WEIGHT * (most - mean), reach + MAX_WEIGHT * Math.max(-mean, 0)));
  // An end is NaN where no sample has a weight, or a sum passed the largest double.
  return [low > least ? low : least, high < most ? high : most];
}

/** Whether the samples say too little about the size of a quantity for anything but the ports to bound it. */
export function isUnsettled({ wrong, moments }: WeightedTally, of: Moments): boolean {
  // The ports allow relative errors far beyond any circuit's, and the strata are there to find the large ones.
  const isDominated =
    of !== moments.relative && moments.wrong.sum >= FEW_ERRORS && of.sum ** 2 < FEW_TERMS * of.squares;
  return wrong < FEW_ERRORS || isDominated;
}

/** How large a weighted term one more sample might bring. */
function reachOf(tally: WeightedTally, of: Moments): number {
  if (isUnsettled(tally, of)) return Infinity;
  // Errors among the light samples alone say how large an error is, but not how much one can weigh.
  return tally.moments.wrong.sum < FEW_ERRORS ? MAX_WEIGHT * of.largest : of.largestTerm;
}

export function meanIntervals(request: Request, tally: WeightedTally): MeanIntervals {
  const { comparison, needs } = request;
  const { moments } = tally;
  const unit = 2 ** -comparison.fractionBits;
  const limit = largestDistance(comparison);
  const within = (of: Moments, bounds: Interval, scale = 1, reach = reachOf(tally, of)): Interval => {
    const [low, high] = meanInterval(of, bounds, reach);
    return [low * scale, high * scale];
  };
  const bias = within(moments.error, [-limit, limit], unit, reachOf(tally, moments.distance));
  const mse = within(moments.square, [0, limit ** 2], unit ** 2);
  const [nearest, farthest] = [Math.max(bias[0], -bias[1], 0), Math.max(-bias[0], bias[1])];
  // Under a large bias, rounding could put the ends on one side of the estimate.
  const variance = varianceOf(tally.spread) * unit ** 2;
  const leastDivisor = Math.max(needs.divisor.offset, needs.divisor.floor, 1);
  return {
    er: within(moments.wrong, [0, 1], 1, MAX_WEIGHT),
    med: within(moments.distance, [0, limit], unit),
    bias,
    mse,
    variance: [Math.min(Math.max(mse[0] - farthest ** 2, 0), variance), Math.max(mse[1] - nearest ** 2, variance)],
    mred: within(relativeMoments(request, tally), [0, limit / leastDivisor], 1, reachOf(tally, moments.relative)),
    hamming: within(moments.flips, [0, comparison.resultBits]),
  };
}

/** Each metric rises or falls with one mean, so the ends of the means give its ends. */
export function metricIntervals(
  figures: Figures,
  means: MeanIntervals,
  metrics: readonly Metric[],
): Partial<Record<Metric, Interval>> {
  const [lows, highs] = [0, 1].map((end) => ({
    ...figures,
    ...Object.fromEntries(Object.entries(means).map(([name, interval]) => [name, interval[end]])),
  }));
  return Object.fromEntries(metrics.map((name) => [name, [lows, highs].map(METRICS[name].from).sort((x, y) => x - y)]));
}

/** No |error| is larger. A plain function has no port, and is taken to keep within `resultBits`. */
function largestDistance({ design, reference, operands, resultBits, designShift, referenceShift }: Comparison): number {
  const largest = (model: Comparison["reference"]): number => {
    if (typeof model === "function") return 2 ** resultBits;
    return Number(largestMagnitude(isOperation(model) ? exactBounds(model, operands) : resultBounds(model)));
  };
  return largest(design) * 2 ** designShift + largest(reference) * 2 ** referenceShift;
}

// Where some means are known exactly, how far the sample misses them tells how far it misses the others. The slopes
// come from batches of the sample, after Lavenberg and Welch. docs/methods.md gives the reasoning.
import { meanOf, recordOf, type Moments, type Quantity, type WeightedTally } from "../../engine/weighted/tally.js";
import { sum } from "../../support/arrays.js";
import { isUnsettled } from "./intervals.js";
import type { Figures } from "./metrics.js";
import type { Request } from "./request.js";

/** With fewer, the slopes add more noise than they take out. */
const MIN_BATCHES = 30;
/** A control that the others all but explain is left out. */
const MIN_OWN_SHARE = 1e-6;

const SHARPENED = ["wrong", "distance", "error", "square", "relative", "flips"] as const;

export type Batch = WeightedTally["moments"];

/** The true means, in a tally's units. */
export type Controls = Partial<Record<Quantity, number>>;

export function controlsOf({ comparison }: Request, { er, med, bias, mse }: Partial<Figures>): Controls {
  const scale = 2 ** comparison.fractionBits;
  const means = {
    wrong: er,
    distance: med && med * scale,
    error: bias && bias * scale,
    square: mse && mse * scale ** 2,
  };
  return Object.fromEntries(Object.entries(means).filter(([, mean]) => mean !== undefined));
}

/** How each batch strays from the sample's mean, and how that strays from the truth. */
interface Direction {
  readonly strays: readonly number[];
  readonly miss: number;
}

const dot = (x: readonly number[], y: readonly number[]): number => sum(x.map((value, at) => value * y[at]));

/** `direction` less what each of some orthogonal others explains of it. */
function apartFrom(others: readonly Direction[], direction: Direction): Direction {
  return others.reduce(({ strays, miss }, other) => {
    const slope = dot(strays, other.strays) / dot(other.strays, other.strays);
    return { strays: strays.map((value, at) => value - slope * other.strays[at]), miss: miss - slope * other.miss };
  }, direction);
}

/** The tally with its means corrected, and their variances reduced to what the controls leave. */
export function sharpened(tally: WeightedTally, batches: readonly Batch[], controls: Controls): WeightedTally {
  if (batches.length < MIN_BATCHES) return tally;
  const directionOf = (key: Quantity, truth: number): Direction => {
    const mean = meanOf(tally.moments[key]);
    const strays = batches.map((batch) => (batch[key].sum - mean * batch[key].weight) / tally.moments[key].weight);
    return { strays, miss: mean - truth };
  };
  const shareLeft = (before: Direction, after: Direction): number =>
    dot(after.strays, after.strays) / dot(before.strays, before.strays);

  const basis: Direction[] = [];
  for (const [key, truth] of Object.entries(controls) as [Quantity, number][]) {
    const direction = directionOf(key, truth);
    const own = apartFrom(basis, direction);
    if (shareLeft(direction, own) > MIN_OWN_SHARE && !isUnsettled(tally, tally.moments[key])) basis.push(own);
  }
  const freedom = batches.length - 1 - basis.length;
  const loss = ((batches.length - 1) / freedom) * (1 + basis.length / (freedom - 1));
  const moments = recordOf(SHARPENED, (key): Moments => {
    const of = tally.moments[key];
    const direction = directionOf(key, 0);
    const left = apartFrom(basis, direction);
    const share = shareLeft(direction, left) * loss;
    return key in controls || isUnsettled(tally, of) || !(share < 1) ? of : withMean(of, left.miss, share);
  });
  return { ...tally, moments: { ...tally.moments, ...moments } };
}

/** Moments that have another mean, and a share of the variance. */
function withMean(moments: Moments, mean: number, share: number): Moments {
  const { weight, squaredWeight, cross, squares } = moments;
  const spread = Math.max(squares - 2 * meanOf(moments) * cross + meanOf(moments) ** 2 * squaredWeight, 0);
  return {
    ...moments,
    sum: mean * weight,
    cross: mean * squaredWeight,
    squares: share * spread + mean ** 2 * squaredWeight,
  };
}

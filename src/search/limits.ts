// From the bounds that a user writes to those that the annealer keeps.
import { ABSOLUTE, RELATIVE, SIGNED, SQUARED, VARIANCE, WRONG, WRONG_BITS } from "#abi/search";
import type { Metric } from "../analysis/error/metrics.js";
import { parseConstraint, type Constraint } from "../analysis/explore/constraints.js";
import { allMeasures, listOf } from "../analysis/explore/measures.js";
import { InexactError } from "../support/errors.js";

export const GOALS = ["area", "power", "delay"] as const;

/** What a search can minimise, or bound besides the error. */
export type Goal = (typeof GOALS)[number];
/** As `cost` gives them. */
export type Costs = Readonly<Record<Goal, number>>;

/** A bound as it was written, and the values that meet it. */
export interface Bound extends Constraint {
  readonly text: string;
  readonly low: number;
  readonly high: number;
}

/** A bound on a mean: the kernels' sum of the `kind` must stay within `limit` of `centre`. */
export interface MeanLimit {
  readonly metric: Metric;
  readonly kind: number;
  readonly centre: number;
  readonly limit: number;
}

/** What turns a metric into the kernels' sum. */
export interface Scale {
  /** What an error of 1 counts as. */
  readonly one: number;
  readonly normaliser: number;
  /** The share of the inputs that have a relative error. */
  readonly relativeShare: number;
  readonly resultBits: number;
}

/** For each mean metric: its kind of sum, and that sum's value where the metric has this one. */
const MEANS: Readonly<Record<string, readonly [kind: number, sumFor: (value: number, scale: Scale) => number]>> = {
  er: [WRONG, (value) => value],
  med: [ABSOLUTE, (value, { one }) => value * one],
  nmed: [ABSOLUTE, (value, { one, normaliser }) => value * one * normaliser],
  mred: [RELATIVE, (value, { relativeShare }) => value * relativeShare],
  bias: [SIGNED, (value, { one }) => value * one],
  nbias: [SIGNED, (value, { one, normaliser }) => value * one * normaliser],
  mse: [SQUARED, (value, { one }) => value * one ** 2],
  rmse: [SQUARED, (value, { one }) => (value * one) ** 2],
  stddev: [VARIANCE, (value, { one }) => (value * one) ** 2],
  noeb: [SQUARED, (value, { one, resultBits }) => (Math.max(0, 2 ** (resultBits - value) - 1) * one) ** 2],
  hamming: [WRONG_BITS, (value) => value],
};

/** Floats sum the errors, so the search stays this far inside a bound. */
const ROUNDING = 2e-6;

export const isGoal = (measure: string): measure is Goal => (GOALS as readonly string[]).includes(measure);
export const sumFor = (metric: Metric, value: number, scale: Scale): number => MEANS[metric][1](value, scale);
export const meets = ({ low, high }: Bound, value: number): boolean => value >= low && value <= high;

/** The nearest double that is strictly on the right side of a limit would do, and this is near enough to that. */
const justInside = (limit: number, side: number): number =>
  limit + side * Math.max(Math.abs(limit) * 2 ** -51, Number.MIN_VALUE);

export function boundsOf(where: string | readonly string[]): Bound[] {
  const measures = allMeasures().filter(({ name, kind }) => kind === "error" || isGoal(name));
  const bounds = listOf(where).map((text): Bound => {
    const constraint = parseConstraint(text, measures);
    const { measure, relation, limit, isAbsolute } = constraint;
    const prefer = measures.find(({ name }) => name === measure)?.prefer;
    if (!prefer) throw new InexactError("option", `a search takes a bound on one measure at a time; got "${text}"`);
    const high = relation.includes(">") ? Infinity : relation === "<" ? justInside(limit, -1) : limit;
    const low =
      isAbsolute && high < Infinity
        ? -high
        : relation.includes("<")
          ? -Infinity
          : relation === ">"
            ? justInside(limit, 1)
            : limit;
    const isBackward =
      prefer === "high"
        ? high < Infinity
        : prefer === "zero"
          ? (isAbsolute || relation === "=") && limit !== 0 && !relation.includes("<")
          : !relation.includes("<") && !(relation === "=" && limit === 0);
    if (isBackward) {
      const wanted =
        prefer === "high"
          ? "from below, as in noeb>=10"
          : `from above, as in ${prefer === "zero" ? `|${measure}|` : measure}<=${limit}`;
      throw new InexactError("option", `bound ${measure} ${wanted}; got "${text}"`);
    }
    if (high < (prefer === "zero" ? low : 0))
      throw new InexactError(
        "option",
        `no circuit can meet ${text.trim()}, since ${prefer === "zero" ? "a size" : measure} is never below 0`,
      );
    return { ...constraint, text: text.trim(), low, high };
  });
  if (bounds.every(({ measure }) => isGoal(measure)))
    throw new InexactError("option", 'give a bound on the error, such as "med<=40", or "wce<=0" to keep the function');
  return bounds;
}

/** The values of a measure that meet all its bounds. */
export function rangeOf(bounds: readonly Bound[], measure: string): { low: number; high: number } {
  const own = bounds.filter((bound) => bound.measure === measure);
  const [low, high] = [Math.max(...own.map(({ low }) => low)), Math.min(...own.map(({ high }) => high))];
  if (low > high) throw new InexactError("option", `no circuit can meet ${own.map(({ text }) => text).join(" and ")}`);
  return { low, high };
}

/** `largestSum` stands for the open end of a bias that is bounded on one side. A limit of 0 allows no error of that kind. */
export function meanLimitsOf(bounds: readonly Bound[], scale: Scale, largestSum: number): MeanLimit[] {
  const metrics = [...new Set(bounds.map(({ measure }) => measure))].filter((measure) => measure in MEANS) as Metric[];
  return metrics.map((metric) => {
    const { low, high } = rangeOf(bounds, metric);
    const [kind] = MEANS[metric];
    if (metric === "noeb" && low > scale.resultBits)
      throw new InexactError("option", `no circuit can have ${low} effective bits in a result of ${scale.resultBits}`);
    if (kind !== SIGNED)
      return { metric, kind, centre: 0, limit: sumFor(metric, metric === "noeb" ? low : high, scale) * (1 - ROUNDING) };
    const [least, most] = [low, high].map((end) =>
      Math.max(-largestSum, Math.min(largestSum, sumFor(metric, end, scale))),
    );
    return { metric, kind, centre: (least + most) / 2, limit: ((most - least) / 2) * (1 - ROUNDING) };
  });
}

import { range } from "../../support/arrays.js";
import { maxOf } from "../../support/integers.js";
import type { Counts } from "./columns.js";
import { mergeSpreads, type Spread } from "./spread.js";

/** Sums of a quantity x over inputs of weight w: enough for its mean, and for how far a sample's mean may be off. */
export interface Moments {
  /** Σw and Σw². */
  readonly weight: number;
  readonly squaredWeight: number;
  /** Σwx, Σw²x and Σw²x². */
  readonly sum: number;
  readonly cross: number;
  readonly squares: number;
  /** The largest wx and x. */
  readonly largestTerm: number;
  readonly largest: number;
}

export const QUANTITIES = ["wrong", "distance", "error", "square", "relative", "flips", "size"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** The quantities for which an input that reaches the largest value is kept. */
export const EXTREMES = ["distance", "relative", "size"] as const;
export type Extreme = (typeof EXTREMES)[number];

/** The weight in each bin of the opt-in parts of a report. */
export interface WeightedBins {
  readonly bitErrors: readonly number[];
  readonly within: readonly number[];
  /** By the bit length of |exact|: Σw of all inputs and of wrong ones, and Σ w · relative error. */
  readonly magnitudes: Readonly<Record<"weight" | "wrong" | "relative", readonly number[]>>;
  /** As in `Histogram`. */
  readonly histogram: { readonly shift: number; readonly weights: readonly number[] };
}

/** What is known about inputs of unequal weight, in units of the result's last bit. */
export interface WeightedTally extends Readonly<Counts>, WeightedBins {
  readonly moments: Readonly<Record<Quantity, Moments>>;
  /** Only if the squares are needed. */
  readonly spread: Spread;
  /** The largest |error| in full, since doubles cannot tell neighbours apart past 2^53. */
  readonly worstDistance: bigint;
  /** The numbers of the inputs. One is absent where the largest value is 0. */
  readonly extremes: Readonly<Partial<Record<Extreme, bigint>>>;
}

export function meanOf({ sum, weight }: Moments): number {
  return sum === 0 ? 0 : sum / weight;
}

export function recordOf<Key extends string, Value>(
  keys: readonly Key[],
  valueOf: (key: Key) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, Value>;
}

/** The tally of both sets. Merging in a fixed order gives the same doubles on every run. */
export function mergeWeighted(first: WeightedTally | undefined, second: WeightedTally): WeightedTally {
  if (!first) return second;
  const shift = Math.max(first.histogram.shift, second.histogram.shift);
  const widened = ({ histogram }: WeightedTally): number[] => widenBins(histogram.weights, shift - histogram.shift);
  return {
    ...recordOf(["count", "invalid", "overflows", "wrong"], (key) => first[key] + second[key]),
    ...recordOf(["bitErrors", "within"], (key) => addLists(first[key], second[key])),
    moments: recordOf(QUANTITIES, (key) => mergeMoments(first.moments[key], second.moments[key])),
    spread: mergeSpreads(first.spread, second.spread),
    worstDistance: maxOf(first.worstDistance, second.worstDistance),
    extremes: recordOf(EXTREMES, (key) => (peakOf(second, key) > peakOf(first, key) ? second : first).extremes[key]),
    magnitudes: recordOf(["weight", "wrong", "relative"], (key) =>
      addLists(first.magnitudes[key], second.magnitudes[key]),
    ),
    histogram: { shift, weights: addLists(widened(first), widened(second)) },
  };
}

/** Bins around 0, made 2^`steps` times as wide. */
export function widenBins(weights: readonly number[], steps: number): number[] {
  const half = weights.length / 2;
  const merged = weights.map(() => 0);
  weights.forEach((weight, bin) => (merged[half + ((bin - half) >> Math.min(steps, 31))] += weight));
  return merged;
}

function peakOf({ worstDistance, moments }: WeightedTally, key: Extreme): number | bigint {
  return key === "distance" ? worstDistance : moments[key].largest;
}

function mergeMoments(x: Moments, y: Moments): Moments {
  return {
    ...recordOf(["weight", "squaredWeight", "sum", "cross", "squares"], (key) => x[key] + y[key]),
    ...recordOf(["largestTerm", "largest"], (key) => Math.max(x[key], y[key])),
  };
}

function addLists(x: readonly number[], y: readonly number[]): number[] {
  return range(Math.max(x.length, y.length)).map((at) => (x[at] ?? 0) + (y[at] ?? 0));
}

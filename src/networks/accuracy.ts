// Shares of a data set, with intervals at 95% for the population that it was drawn from.
import type { Interval } from "../analysis/error/intervals.js";

const Z = 1.959964;

/** How a run's predictions compare with those of exact arithmetic. The figures that need labels are absent without. */
export interface Accuracy {
  readonly samples: number;
  /** The share of the predictions that are not those of exact arithmetic. */
  readonly changed: number;
  readonly accuracy?: number;
  /** Exact arithmetic's accuracy less `accuracy`. */
  readonly loss?: number;
  readonly exact?: { readonly accuracy: number };
  /** At 95%, for the size of the data set. */
  readonly intervals: Readonly<
    { changed: Interval } & Partial<Record<"accuracy" | "exactAccuracy" | "loss", Interval>>
  >;
}

export function accuracyOf(predictions: Int32Array, exact: Int32Array, labels?: Int32Array): Accuracy {
  const samples = predictions.length;
  const changed = samples - matches(predictions, exact);
  const unlabelled = { samples, changed: changed / samples, intervals: { changed: wilson(changed, samples) } };
  if (!labels) return unlabelled;
  const [right, exactRight] = [matches(predictions, labels), matches(exact, labels)];
  const { lost, gained } = flipsOf(predictions, exact, labels);
  // Agresti and Min, "Simple improved confidence intervals for comparing matched proportions": half a sample more in each cell.
  const [middle, reach] = [(lost - gained) / (samples + 2), Z * lossError(lost + 0.5, gained + 0.5, samples + 2)];
  return {
    samples,
    accuracy: right / samples,
    exact: { accuracy: exactRight / samples },
    loss: (lost - gained) / samples,
    changed: unlabelled.changed,
    intervals: {
      accuracy: wilson(right, samples),
      exactAccuracy: wilson(exactRight, samples),
      loss: [Math.max(-1, middle - reach), Math.min(1, middle + reach)],
      ...unlabelled.intervals,
    },
  };
}

/** The samples that only exact arithmetic gets right, and those that only the run does. */
export function flipsOf(
  predictions: Int32Array,
  exact: Int32Array,
  labels: Int32Array,
): { lost: number; gained: number } {
  let [lost, gained] = [0, 0];
  labels.forEach((label, at) => {
    if (predictions[at] === exact[at]) return;
    if (exact[at] === label) lost++;
    if (predictions[at] === label) gained++;
  });
  return { lost, gained };
}

/** The standard error of a loss of accuracy. Both runs see the same samples, so only those that flip add to it. */
export const lossError = (lost: number, gained: number, samples: number): number =>
  Math.sqrt(lost + gained - (lost - gained) ** 2 / samples) / samples;

const matches = (left: Int32Array, right: Int32Array): number =>
  left.reduce((count, value, at) => count + Number(value === right[at]), 0);

/** Wilson's score interval. */
function wilson(hits: number, samples: number): Interval {
  const middle = (hits + Z ** 2 / 2) / (samples + Z ** 2);
  const reach = (Z * Math.sqrt((hits * (samples - hits)) / samples + Z ** 2 / 4)) / (samples + Z ** 2);
  return [hits === 0 ? 0 : middle - reach, hits === samples ? 1 : middle + reach];
}

// How far a paper's Monte Carlo estimate may stray. The higher moments behind it come from a short stratified sample.
import { METRICS, type Metric } from "../analysis/error/metrics.js";
import type { Report } from "../analysis/error/report.js";
import { range, sum } from "../support/arrays.js";
import type { Subject } from "./topic.js";

const HISTOGRAM_BINS = 1024;
/** Relative errors from 2^−24 to 2^32, each √2 times the last. */
const LIMITS = range(-48, 65).map((step) => 2 ** (step / 2));

const rootOf = (variance: number): number => Math.sqrt(Math.max(variance, 0));

export const spreadOfShare = (share: number): number => rootOf(share * (1 - share));

/** The standard deviation of an estimate of `metric` from one input, to first order. */
export async function spreadOf(metric: Metric, value: number, { circuit, table, bench }: Subject): Promise<number> {
  // No standard error describes the largest of a sample.
  if (METRICS[metric].isExtreme) return 0;
  if (metric === "er") return spreadOfShare(value);
  const report = await bench.analyze(circuit, {
    ...table.options,
    method: "sample",
    samples: bench.effort.spreadSamples,
    metrics: ["med", "nmed", "mred", "bias", "mse", "stddev"],
    histogram: HISTOGRAM_BINS,
    within: LIMITS,
  });
  const { med, nmed, mred, bias, mse, stddev } = report.metrics;
  if (med === 0) return 0;
  switch (metric) {
    case "med":
      return rootOf(mse - med ** 2);
    case "nmed":
      return (rootOf(mse - med ** 2) * nmed) / med;
    case "bias":
      return stddev;
    case "nbias":
      return (stddev * nmed) / med;
    case "mred":
      return rootOf(meanSquareRelative(report) - mred ** 2);
    case "stddev":
      return rootOf(fourthMoment(report, bias) - stddev ** 4) / (2 * stddev);
    case "noeb":
      return rootOf(fourthMoment(report, 0) - mse ** 2) / (2 * Math.LN2 * (mse + Math.sqrt(mse)));
    default:
      throw new Error(`no standard error is known for ${metric}`);
  }
}

function fourthMoment({ histogram = [] }: Report<Metric>, centre: number): number {
  return sum(histogram.map(({ from, to, share }) => share * ((from + to - 1) / 2 - centre) ** 4));
}

/** An input between two limits counts at their geometric mean. */
function meanSquareRelative({ within = [] }: Report<Metric>): number {
  return sum(
    within.slice(1).map(({ limit, share }, step) => (share - within[step].share) * limit * within[step].limit),
  );
}

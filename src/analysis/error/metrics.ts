import { InexactError } from "../../support/errors.js";
import { checkChoice, checkList } from "../../support/checks.js";

/** What every metric is made from, with fraction bits scaled away. A figure that was not needed may be 0. */
export interface Figures {
  readonly er: number;
  readonly med: number;
  readonly bias: number;
  readonly mse: number;
  /** Given apart, since mse − bias² loses digits in doubles. */
  readonly variance: number;
  readonly wce: number;
  readonly mred: number;
  readonly wcre: number;
  readonly hamming: number;
  /** What `nmed` and `nbias` divide by. */
  readonly normaliser: number;
  /** The result's integer bits. */
  readonly resultBits: number;
}

interface MetricDefinition {
  readonly title: string;
  /** The costly part of a tally that it is made from. */
  readonly needs?: "squares" | "relative" | "bitErrors";
  /** It is a largest value and not a mean, so a sample gives only a lower bound. */
  readonly isExtreme?: boolean;
  /** It reads best as a percentage. */
  readonly isShare?: boolean;
  readonly from: (figures: Figures) => number;
}

const over = (value: number, divisor: number): number => (value === 0 ? 0 : value / divisor);

const definitions = {
  er: { title: "error rate", isShare: true, from: ({ er }) => er },
  med: { title: "mean error distance", from: ({ med }) => med },
  nmed: { title: "normalised mean error distance", isShare: true, from: (f) => over(f.med, f.normaliser) },
  mred: { title: "mean relative error distance", needs: "relative", isShare: true, from: ({ mred }) => mred },
  bias: { title: "mean error", from: ({ bias }) => bias },
  nbias: { title: "normalised mean error", isShare: true, from: (f) => over(f.bias, f.normaliser) },
  mse: { title: "mean squared error", needs: "squares", from: ({ mse }) => mse },
  rmse: { title: "root mean squared error", needs: "squares", from: ({ mse }) => Math.sqrt(mse) },
  stddev: { title: "standard deviation", needs: "squares", from: ({ variance }) => Math.sqrt(variance) },
  noeb: { title: "effective bits", needs: "squares", from: (f) => f.resultBits - Math.log2(1 + Math.sqrt(f.mse)) },
  wce: { title: "worst-case error", isExtreme: true, from: ({ wce }) => wce },
  wcre: {
    title: "worst-case relative error",
    isExtreme: true,
    needs: "relative",
    isShare: true,
    from: ({ wcre }) => wcre,
  },
  hamming: { title: "mean Hamming distance", needs: "bitErrors", from: ({ hamming }) => hamming },
} satisfies Record<string, MetricDefinition>;

/** The name of an error metric. docs/metrics.md defines each. */
export type Metric = keyof typeof definitions;
/** The metrics of a report that names none. Hamming distance is left out, since it can slow a sweep greatly. */
export type DefaultMetric = Exclude<Metric, "hamming">;

export const METRICS: Readonly<Record<Metric, MetricDefinition>> = definitions;
export const METRIC_NAMES = Object.keys(definitions) as Metric[];

/** The metrics asked for, in the order of a report. Text is a list with commas, in which `all` stands for every one. */
export function chooseMetrics(asked: string | readonly string[] | undefined): Metric[] {
  if (asked === undefined) return METRIC_NAMES.filter((name) => name !== "hamming");
  if (typeof asked !== "string") checkList("metrics", asked);
  const names = (typeof asked === "string" ? asked.split(",") : asked)
    .map((name) => String(name).trim().toLowerCase())
    .filter((name) => name !== "")
    .map((name) => checkChoice("a metric", name, [...METRIC_NAMES, "all"]));
  if (names.length === 0) throw new InexactError("option", "metrics must name at least one metric");
  return METRIC_NAMES.filter((name) => names.includes(name) || names.includes("all"));
}

export function metricsFrom(figures: Figures, names: readonly Metric[]): Partial<Record<Metric, number>> {
  return Object.fromEntries(names.map((name) => [name, METRICS[name].from(figures)]));
}

// What a file of topics/ declares: a paper's tables, and how each column is computed.
import type { CostFigure } from "../analysis/cost/figures.js";
import type { Metric } from "../analysis/error/metrics.js";
import type { AnalyzeOptions } from "../analysis/error/request.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Workbench } from "./workbench.js";

/** What a paper is taken to have drawn if it sampled and gives no count. */
export const UNSTATED_SAMPLES = 1_000_000;

/** Several files may add to one topic. */
export interface Topic {
  readonly name: string;
  readonly tables?: readonly Table[];
  readonly rankings?: readonly Ranking[];
}

export interface Table {
  readonly source: string;
  /** Where the figures were read, if the paper itself was not at hand. */
  readonly quotedBy?: string;
  /** The inputs in words, where they are not uniform. */
  readonly inputs?: string;
  /** How many inputs the paper drew, if it sampled. */
  readonly samples?: number;
  /** The paper's conventions and operands, for the columns that come from `analyze`. */
  readonly options?: AnalyzeOptions;
  /** By the metric's name, in the order of `figures`. */
  readonly columns: Readonly<Record<string, Measure>>;
  /** As `parseFigures` reads them. */
  readonly figures: string;
  readonly footnotes?: Readonly<Record<string, string>>;
  /** For every figure that has no footnote. */
  readonly note?: string;
  /** The image or the set-up is lost, as `note` says, so the figures neither agree nor disagree. */
  readonly notComparable?: boolean;
}

/** A table of synthesis results. They belong to one process and one tool, so only their order can be compared. */
export interface Ranking {
  readonly source: string;
  /** What the designs have in common, such as "16-bit adders". */
  readonly designs: string;
  /** Parameters that the paper gives to all of them, such as "adder=rca". */
  readonly parameters?: string;
  /** Our estimate for each of the paper's metrics: a figure of `cost`, or any other. */
  readonly columns: Readonly<Record<string, CostFigure | Estimator>>;
  readonly figures: string;
  readonly note?: string;
}

export type Estimator = (circuit: Circuit, bench: Workbench) => number | Promise<number>;

/** What a measure is asked about. */
export interface Subject {
  /** The first word of the line. It need not be a spec string if the measure leaves `circuit` alone. */
  readonly spec: string;
  readonly circuit: Circuit;
  readonly table: Table;
  readonly bench: Workbench;
}

export interface Computed {
  readonly value: number;
  /**
   * A `count` must equal the printed figure. A `model` is a paper's own cost model, or a simulation, on our netlist.
   * `derived` only checks a paper's arithmetic on its own tables or formulas, and no netlist enters it.
   */
  readonly method: "exhaustive" | "symbolic" | "sampled" | "count" | "model" | "derived";
  /** It is a whole number that must be equal, as a `count` is. */
  readonly isWhole?: boolean;
  /** The 95% interval of a sampled value. */
  readonly interval?: readonly [low: number, high: number];
  /** It is the largest of a sample, so the true value may be any amount above it. */
  readonly isLowerBound?: boolean;
  /** The standard deviation of an estimate from one input. Over √samples, it is the paper's standard error. */
  readonly spread?: number;
}

export interface Measure {
  (subject: Subject): Computed | Promise<Computed>;
  /** What it needs of `analyze`. One run serves all the columns of a table. */
  readonly needs?: Pick<AnalyzeOptions<Metric>, "within"> & { readonly metrics: readonly Metric[] };
}

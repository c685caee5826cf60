import type { OperandShape } from "../../circuit/circuit.js";
import type { Metric } from "../error/metrics.js";
import type { AnalyzeOptions } from "../error/request.js";

/** An estimate never proves a bound, and never refutes one. */
export type CheckVerdict = "proved" | "violated" | "undecided";

/** The options of `check`: bounds, and those of `analyze` that say what the metrics mean and how they may be found. */
export interface CheckOptions extends Omit<
  AnalyzeOptions,
  "metrics" | "histogram" | "bitErrors" | "within" | "byMagnitude"
> {
  /** Bounds on any metrics, such as `"wce<=100"` or `"|bias|<0.5"`. With `against` and none, the two must be equal. */
  readonly where?: string | readonly string[];
}

/** What is known of one bound. */
export interface CheckedBound {
  readonly bound: string;
  readonly metric: Metric;
  readonly verdict: CheckVerdict;
  /** The metric, or its size for a bound in bars, is proved to lie within these, which are rounded to doubles. */
  readonly atLeast?: number;
  readonly atMost?: number;
  /** For a mean that is undecided: what a sample suggests, and its 95% interval. */
  readonly estimate?: number;
  readonly interval?: readonly [low: number, high: number];
}

/** The outcome of `check`. It is plain data. */
export interface CheckReport {
  /** The version of this format. */
  readonly version: 1;
  readonly circuit: string;
  readonly reference: string;
  readonly operands: readonly Required<OperandShape>[];
  /** Present when `counterexample` and `wceRange` count in units of 2^−`fractionBits`. */
  readonly fractionBits?: number;
  readonly distribution: string;
  /** Violated if any bound is, and proved if all are. */
  readonly verdict: CheckVerdict;
  /** Empty where two circuits were checked for equality. */
  readonly bounds: readonly CheckedBound[];
  /** An input that breaks a bound by itself. `output` names the port, where it is not the main result that differs. */
  readonly counterexample?: {
    readonly operands: readonly bigint[];
    readonly exact: bigint;
    readonly actual: bigint;
    readonly output?: string;
  };
  /** The largest error that was seen, and what no error passes, in all their digits. */
  readonly wceRange: { readonly atLeast: bigint; readonly atMost?: bigint };
  readonly notes: readonly string[];
}

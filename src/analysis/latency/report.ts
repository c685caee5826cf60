import type { Interval } from "../error/intervals.js";
import type { Report } from "../error/report.js";
import type { FloatReport } from "../float/analyze-float.js";

/** How often something happens. */
export interface Chance {
  readonly share: number;
  /** The first two are exact. A sampled share of 0 proves nothing. */
  readonly method: Report["method"];
  /** The inputs on which it happens, of `inputs`, where they were counted and weigh the same. */
  readonly count?: bigint;
  readonly inputs: bigint;
  /** Sampled only, at 95%. */
  readonly interval?: Interval;
  /** The operands of one input on which it happens. */
  readonly example?: readonly bigint[];
}

/** How often a path is taken. */
export interface PathFigures extends Chance {
  /** `fast` or `slow`, or the value of the port `path`. */
  readonly name: string;
  readonly isSlow: boolean;
  readonly delay: number;
}

/** The error of a sum of products. */
export interface SumErrors {
  readonly er: number;
  readonly med: number;
  readonly bias: number;
  readonly wce: number;
  /** Sampled only: the 95% interval of each mean. `wce` is then a lower bound. */
  readonly intervals?: Readonly<Record<"er" | "med" | "bias", Interval>>;
}

/** The error of a multiply-accumulate unit's sum after a number of products. */
export interface AccumulationReport {
  readonly circuit: string;
  readonly method: "sampled" | "trace";
  readonly distribution: string;
  /** Each stream starts from reset, and adds this many products. */
  readonly products: number;
  readonly streams: number;
  /** The share of streams whose true sum does not fit the result. */
  readonly overflow: number;
  /** Of the result against the true sum, modulo the result's range and taken the shorter way round. */
  readonly final: SumErrors;
  /** Of the sum of the speculated products, as if the slow flag were ignored. */
  readonly speculated?: SumErrors;
}

/** What speculation gains and risks. docs/latency.md defines each field. */
export interface LatencyReport {
  readonly circuit: string;
  readonly distribution: string;
  /** The final result is wrong. A sound design has none. */
  readonly finalError: Chance;
  /** The speculated result is wrong, and the flag does not say so. A sound design has none. */
  readonly silentMiss: Chance;
  readonly slow: Chance;
  readonly speculatedWrong: Chance;
  /** The flag is raised, though the speculated result is right. */
  readonly falseAlarm: Chance;
  /** The error of the speculated result, valid or not. */
  readonly speculation: Report | FloatReport;
  readonly paths: readonly PathFigures[];
  readonly delay: {
    /** `model` is the estimate of `cost`, in ns. Given delays keep their own unit. */
    readonly source: "model" | "given";
    /** Σ share · delay over the paths. */
    readonly mean: number;
    /** The mean over the fast paths, and the slow path's. */
    readonly short: number;
    readonly long: number;
    readonly baseline: number;
    readonly baselineName: string;
    /** `baseline` / `mean`: above 1 is a gain. */
    readonly speedup: number;
    /** The share of fast inputs at which the mean equals the baseline. Above 1, none pays; absent if no path is faster. */
    readonly breakEven?: number;
  };
  /** If the slow path takes one more cycle, and only a dependent instruction waits for it. */
  readonly cycles: { readonly latency: number; readonly dependent: number; readonly perOperation: number };
  readonly accumulation?: AccumulationReport;
  readonly notes: readonly string[];
}

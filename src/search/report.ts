import type { Report } from "../analysis/error/report.js";
import type { Circuit } from "../circuit/circuit.js";
import type { BoundVerdict } from "./certify.js";
import { GOALS, type Costs, type Goal } from "./limits.js";

/** A circuit that the result is compared with. */
export interface Rival {
  readonly circuit: string;
  readonly costs: Costs;
  /** For each cost, 1 − the result's / this one's; absent where this one's is 0. */
  readonly savings: Partial<Costs>;
}

/** What `approximate` made, and how good it is. It is plain data; docs/approximate.md defines each field. */
export interface ApproximationReport {
  /** The version of this format. */
  readonly version: 1;
  readonly start: string;
  readonly goal: Goal;
  /** Whether every bound on the error is proved. */
  readonly isProved: boolean;
  readonly bounds: readonly BoundVerdict[];
  /** As `cost` gives them, in `units`, for the cells of `library`. */
  readonly costs: Costs;
  readonly units: Readonly<Record<Goal, string>>;
  readonly library: string;
  /** On the inputs that the bounds are for, and on uniform ones if those are others. */
  readonly error: Report;
  readonly uniform?: Report;
  readonly exact: Rival;
  /** The best design of the catalogue within the same bounds, if there is one, among the variants that were tried. */
  readonly catalogue?: Rival & { readonly tried: number; readonly variants: number };
  readonly search: {
    readonly seed: number;
    readonly steps: number;
    /** Of the clock, until the result was certified. */
    readonly seconds: number;
    /** It was ended before its time or its steps were used up. */
    readonly isStopped: boolean;
  };
  readonly notes: readonly string[];
}

/** A certified circuit, with its report. */
export interface Approximation {
  readonly circuit: Circuit;
  readonly report: ApproximationReport;
}

export function rivalOf(circuit: string, costs: Costs, ours: Costs): Rival {
  const savings = GOALS.filter((cost) => costs[cost] > 0).map((cost) => [cost, 1 - ours[cost] / costs[cost]] as const);
  return { circuit, costs, savings: Object.fromEntries(savings) };
}

import type { Workload } from "../inputs/workload.js";

/** What faults do to the outputs, against the same circuit without them. */
export interface Damage {
  /** The share of cases, each a fault and a step, with any wrong output bit. */
  readonly er: number;
  /** The mean and the largest |error| of the main result. Absent where that is no number: a cell's, or a float. */
  readonly med?: number;
  readonly wce?: number;
}

/** The figures of one set of sites, in which every fault weighs the same. */
export interface SiteFigures {
  readonly sites: number;
  readonly stuckAt: Damage & {
    /** 1 − `er`. */
    readonly reliability: number;
    /** The faults, of two for each site, that never showed. */
    readonly masked: number;
  };
  /** In the step in which a site is inverted. */
  readonly flip: Damage;
  /** The error rate 1, 2, … steps after a flip. */
  readonly persistence: readonly number[];
  /** `sites` · `stuckAt.er`: wrong results for each unit of a net's chance of a fault. It compares circuits of any size. */
  readonly exposure: number;
}

/** One fault, and the damage that it does. */
export interface HarmfulFault extends Damage {
  /** The wire's number: 57 is `n57` in the exported Verilog. */
  readonly site: number;
  readonly gate: string;
  readonly isCore: boolean;
  readonly stuckAt: 0 | 1;
}

/** How a circuit bears single faults. docs/faults.md defines each field. */
export interface FaultReport {
  readonly circuit: string;
  /** Every fault is tried. `sampled` figures are estimates, and their `wce` is a lower bound. */
  readonly method: Workload["method"];
  readonly backend: "simd" | "js";
  readonly distribution: string;
  /** The inputs that each fault met. */
  readonly inputs: number;
  /** With registers: the length of a stream, and the step of a flip, counted from 0 after reset. */
  readonly streams?: { readonly steps: number; readonly flipAt: number };
  /** Faults on the outputs of the original gates. */
  readonly core: SiteFigures;
  /** Faults on every gate and register, checkers and voters too. Absent under `sites: "core"`. */
  readonly every?: SiteFigures;
  /** The stuck-at faults of the largest `med`, and then `er`. */
  readonly harmful: readonly HarmfulFault[];
}

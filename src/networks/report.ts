import type { Accuracy } from "./accuracy.js";
import type { OperandHistograms, ProductError } from "./operands.js";

/** Estimates for the multiplications of one sample, in fJ. Nothing else that a network does is counted. */
export interface NetworkEnergy {
  readonly used: number;
  /** What the exact circuit would use on the same operands. */
  readonly exact: number;
  /** A share of that. It is negative where the circuit costs more. */
  readonly saved: number;
}

/** A convolution or a matrix product. */
export interface LayerReport {
  readonly name: string;
  readonly operator: string;
  /** The name of its multiplier, or "exact". */
  readonly circuit: string;
  /** For one sample. */
  readonly multiplications: number;
  readonly error: ProductError;
  readonly energy?: NetworkEnergy;
  /** With `sensitivity`: the run in which this layer alone has its circuit. */
  readonly alone?: Accuracy;
}

/** How the layers' multipliers were chosen from `candidates`. */
export interface AssignmentReport {
  /** Only an exhaustive search is sure to find the least energy. */
  readonly method: "exhaustive" | "greedy";
  readonly trials: number;
  readonly maxLoss: number;
  readonly seed: number;
  /** On the half of the samples that the search saw, and on the other half. */
  readonly seen: Accuracy;
  readonly unseen: Accuracy;
  /** Whether the loss on the unseen samples is within `maxLoss`. */
  readonly confirmed: boolean;
}

/** Plain data. Its accuracy is that of all the samples, with the circuits. */
export interface NetworkReport extends Accuracy {
  readonly model: string;
  readonly data: string;
  /** For one sample. */
  readonly multiplications: number;
  readonly energy?: NetworkEnergy & { readonly method: "estimate"; readonly against: string };
  readonly layers: readonly LayerReport[];
  readonly assignment?: AssignmentReport;
  /** With `record`: the operands as the circuits got them, of each layer and of all together. */
  readonly histograms?: { readonly layers: readonly OperandHistograms[]; readonly all: OperandHistograms };
  readonly swap: boolean;
  readonly backend: "simd" | "js";
  readonly notes: readonly string[];
  /** A class for each sample. */
  readonly predictions: readonly number[];
}

import type { Circuit } from "../circuit/circuit.js";
import type { Parameter } from "./parameters.js";

/**
 * How far a design can be trusted to be the paper's circuit.
 * - `reproduced`: it gives the paper's figures.
 * - `close`: it comes near them, and some detail probably differs.
 * - `reconstruction`: the paper leaves the circuit open, and this is one reading.
 */
export type Fidelity = "reproduced" | "close" | "reconstruction";

export interface Definition<Values = Record<string, unknown>> {
  readonly id: string;
  readonly title: string;
  /** Authors, title, venue and year. */
  readonly citation: string;
  readonly fidelity: Fidelity;
  /** What a user should know of the reading that was taken. */
  readonly note?: string;
  /** In the order in which they are read: a range may depend on the parameters before it. */
  readonly parameters: { readonly [Name in keyof Values]: Parameter<Values[Name]> };
  /** Throws an `InexactError` of code `spec` for a combination that the design does not admit. */
  build(values: Values): Circuit;
  /** For a design of variable latency: the spec of the fixed-latency one that it competes with, from the text of each value. */
  baseline?(texts: Readonly<Record<keyof Values, string>>): string;
}

/** Gives `build` the types of the declared parameters. */
export function define<Values extends Record<string, unknown>>(definition: Definition<Values>): Definition {
  return definition;
}

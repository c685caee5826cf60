import type { AnalyzeOptions } from "../analysis/error/request.js";
import type { Circuit } from "../circuit/circuit.js";
import type { CellLibrary } from "../mapping/libraries/library.js";
import type { Goal } from "./limits.js";

/** What the error is measured against, and on which inputs. A trace is a list of rows. */
export type ErrorOptions = Pick<
  AnalyzeOptions,
  "overflow" | "zero" | "norm" | "preset" | "distribution" | "mixture" | "inputs"
> & {
  readonly against?: Circuit;
};

/** What is asked for. The same brief gives the same problem anywhere. */
export interface Brief {
  /** With the ports and the operation of every candidate. */
  readonly start: Circuit;
  readonly error: ErrorOptions;
  readonly where: readonly string[];
  readonly goal: Goal;
  readonly keepZero: boolean;
  /** Absent for the built-in cells. */
  readonly liberty?: CellLibrary;
  readonly seed: number;
}

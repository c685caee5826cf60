import type { Literal } from "../../logic/gate-graph.js";
import type { CellLogic } from "../../mapping/libraries/library.js";

/** What a cell takes, in the library's own units or in NANDs. */
export interface Figures {
  readonly area: number;
  /** The power of a change in each cycle, at an output and at a pin. */
  readonly outputPower: number;
  readonly pinPower: number;
  /** By pin. An output follows a pin by that pin's delay, its own, and its slope times its load. */
  readonly loads: readonly number[];
  readonly pinDelays: readonly number[];
  /** By output. */
  readonly delays: readonly number[];
  readonly slopes: readonly number[];
}

/** A way to build a shape. See `Form` in assembly/search/cells.ts. */
export interface Form extends Figures {
  readonly shape: number;
  readonly invertedPins: number;
  readonly invertedOutputs: number;
  /** For one cell: the shape's pin on each of the cell's, and the cell's output for each of the shape's. */
  readonly wiring?: {
    readonly logic: CellLogic;
    readonly order: readonly number[];
    readonly outputs: readonly number[];
  };
  /** For an adder that is built of gates. */
  readonly parts?: readonly Part[];
}

/**
 * A gate of an adder, and its form's place in the palette. Its pins are literals of the adder's own nodes: the pins
 * from 0, then the gates. The last two gates give the sum and the carry, each complemented if its `flip` is 1.
 */
export interface Part {
  readonly form: number;
  readonly flip: number;
  readonly pins: readonly Literal[];
}

// A circuit as the annealer holds it: cells on literals, with inverters left implicit. It is plain data.
import { CARRY, FULL_ADDER, HALF_ADDER, SUM } from "#abi/search";
import type { Literal } from "../../logic/gate-graph.js";

/** A form that the kernels are to choose. */
export const ANY_FORM = -1;

/** `form` is a place in the palette. The node's value is its shape's on `pins`, complemented if `flip` is 1. */
export type Cell = readonly [shape: number, form: number, flip: number, ...pins: Literal[]];

/** Node 0 is the constant 0; the input bits and the cells follow. An adder is three cells: its body, sum and carry. */
export interface Drawing {
  readonly inputCount: number;
  readonly cells: readonly Cell[];
  readonly outputs: readonly Literal[];
}

export const isAdder = (shape: number): boolean => shape === HALF_ADDER || shape === FULL_ADDER;

/** Makes a drawing cell by cell. */
export class Pen {
  readonly cells: Cell[] = [];

  constructor(readonly inputCount: number) {}

  gate(shape: number, pins: readonly Literal[], form = ANY_FORM, flip = 0): Literal {
    return 2 * (this.inputCount + this.cells.push([shape, form, flip, ...pins]));
  }

  adder(pins: readonly Literal[], form = ANY_FORM): [sum: Literal, carry: Literal] {
    const body = this.gate(pins.length === 2 ? HALF_ADDER : FULL_ADDER, pins, form);
    return [this.gate(SUM, [body]), this.gate(CARRY, [body])];
  }

  finish(outputs: readonly Literal[]): Drawing {
    return { inputCount: this.inputCount, cells: this.cells, outputs };
  }
}

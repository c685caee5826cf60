// A circuit as the annealer holds it: cells on literals, with inverters left implicit. It is plain data.
import { AND2, AND3, AND_AND_OR, AND_OR, CARRY, FULL_ADDER, HALF_ADDER, MUX, SUM, XOR2 } from "#abi/search";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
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

/** Builds a drawing on `inputs`, and returns its outputs. */
export function buildDrawing(net: Builder, { cells, outputs }: Drawing, inputs: Bus): Wire[] {
  const wires = [net.zero, ...inputs];
  const wireOf = (literal: Literal): Wire => (literal & 1 ? net.not(wires[literal >> 1]) : wires[literal >> 1]);
  let adder = { sum: net.zero, carry: net.zero };
  for (const [shape, , flip, ...pins] of cells) {
    const [a, b, c = net.zero, d] = pins.map(wireOf);
    if (isAdder(shape)) adder = net.fullAdder(a, b, c);
    const wire = shape === SUM ? adder.sum : shape === CARRY ? adder.carry : buildGate(net, shape, a, b, c, d);
    wires.push(flip ? net.not(wire) : wire);
  }
  return outputs.map(wireOf);
}

/** An adder's body has no value of its own. */
export function buildGate(net: Builder, shape: number, a: Wire, b: Wire, c: Wire, d: Wire): Wire {
  switch (shape) {
    case AND2:
      return net.and(a, b);
    case XOR2:
      return net.xor(a, b);
    case AND3:
      return net.and(a, b, c);
    case AND_OR:
      return net.or(net.and(a, b), c);
    case MUX:
      return net.mux(a, b, c);
    case AND_AND_OR:
      return net.or(net.and(a, b), net.and(c, d));
    default:
      return net.zero;
  }
}

// What the multiply-accumulate designs share. Every row is as wide as the product, and sums wrap there.
import { resize, shiftUp } from "../../blocks/bus.js";
import { cellRow } from "../../blocks/cell-rows.js";
import { fullAdder } from "../../blocks/cell.js";
import { sumWords } from "../../blocks/exact-sums.js";
import type { Adder } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import { ZERO, type Bus } from "../../circuit/netlist.js";
import { finalAdder } from "../mul/tree-parameters.js";
import { integer, type Parameter } from "../parameters.js";

export const macWidth = (min: number, step = 1): Parameter<number> =>
  integer("bits of each operand", { min, max: 32, step, default: 8 });

export const readOutAdder = finalAdder("brent-kung");

export const WRAPS = "The sum has twice the operands' width and wraps; the paper does not speak of overflow.";

/** A running sum in carry-save form: a sum register and a carry register. */
export class Accumulator {
  readonly #net: Builder;
  readonly #registers;
  readonly rows: readonly Bus[];

  /** It has no bits below the lowest of `terms`, the rows that it may be given. */
  constructor(net: Builder, terms: readonly Bus[]) {
    const width = terms[0].length;
    const lowest = Math.min(...terms.map((row) => [...row, net.one].findIndex((wire) => wire !== ZERO)));
    this.#net = net;
    this.#registers = [lowest, lowest + 1].map((from) => ({ from, ...net.register(Math.max(width - from, 0)) }));
    this.rows = this.#registers.map(({ from, value }) => resize(shiftUp(value, from), width));
  }

  /** The two rows after one carry-save adder for each of `terms`. */
  plus(terms: readonly Bus[]): readonly Bus[] {
    return terms.reduce<readonly Bus[]>((rows, term) => cellRow(this.#net, fullAdder, [...rows, term]), this.rows);
  }

  load(rows: readonly Bus[]): void {
    this.#registers.forEach(({ from, load }, index) => load(rows[index].slice(from)));
  }
}

/** Adds `terms` to an accumulator of their own in every cycle, and returns its two rows. */
export function accumulate(net: Builder, terms: readonly Bus[]): readonly Bus[] {
  const accumulator = new Accumulator(net, terms);
  accumulator.load(accumulator.plus(terms));
  return accumulator.rows;
}

/** The sum of all registers. It is outside the loop, and so does not limit the clock. */
export function readOut(net: Builder, rows: readonly Bus[], adder: Adder): Bus {
  return sumWords(net, rows, rows[0].length, adder);
}

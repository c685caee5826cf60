import type { Builder } from "../circuit/builder.js";
import { ZERO, type Bus } from "../circuit/netlist.js";
import type { TreeStep } from "../circuit/structure.js";
import { range } from "../support/arrays.js";
import { InexactError } from "../support/errors.js";
import { resize } from "./bus.js";
import type { Cell } from "./cell.js";
import { bitsIn, Step, type Column, type Slots } from "./column.js";
import { rippleAdder, type Adder } from "./ripple.js";

/**
 * Places cells in one column. It may return the bits of the new column, in the order that the next step takes them.
 * If it does not, they are the bits left over, then the carries, then the sums: the earliest first.
 */
export type ColumnRule = (column: Column) => Slots | void;

/** Brings a matrix down to two rows. The exact ones take a cell to use in place of the usual full adder. */
export type Reduction = (matrix: BitMatrix, fullAdder?: Cell) => BitMatrix;

/**
 * Bits to be summed, in columns of weight 1, 2, 4, …, and a constant. The sum is taken modulo 2^`width`.
 * Every operation returns a new matrix. The constant stays out of the columns until a reduction needs it there.
 */
export class BitMatrix {
  readonly #slots: readonly Slots[];
  readonly #constant: bigint;
  readonly #steps: readonly TreeStep[];

  private constructor(
    readonly net: Builder,
    slots: readonly Slots[],
    constant = 0n,
    steps: readonly TreeStep[] = [],
  ) {
    this.#slots = slots;
    this.#constant = BigInt.asUintN(slots.length, constant);
    this.#steps = steps;
  }

  /** A matrix with a list of bits for each column. */
  static fromColumns(net: Builder, columns: readonly Slots[]): BitMatrix {
    return new BitMatrix(net, columns);
  }

  /** A matrix of words that all start in column 0. A constant 0 in a word, as from `shiftUp`, is no bit. */
  static fromRows(net: Builder, rows: readonly Slots[], width: number): BitMatrix {
    const columns = range(width).map((column) => rows.map((row) => (row[column] === ZERO ? undefined : row[column])));
    return new BitMatrix(net, columns);
  }

  get width(): number {
    return this.#slots.length;
  }

  /** The bits of each column, from the first row on. */
  get columns(): Bus[] {
    return this.#slots.map(bitsIn);
  }

  get heights(): number[] {
    return this.columns.map(({ length }) => length);
  }

  /** Bits in the tallest column. */
  get height(): number {
    return Math.max(0, ...this.heights);
  }

  /** The rows, each with `undefined` in the columns where it has no bit. */
  get rows(): Slots[] {
    const count = Math.max(0, ...this.#slots.map(({ length }) => length));
    return range(count).map((row) => this.#slots.map((slots) => slots[row]));
  }

  /** Keeps the bits at some places. */
  filter(keeps: (column: number, row: number) => boolean): BitMatrix {
    return this.rearrange((slots, column) => slots.map((wire, row) => (keeps(column, row) ? wire : undefined)));
  }

  /** Drops the bits of the `count` lowest columns. */
  truncate(count: number): BitMatrix {
    return this.filter((column) => column >= count);
  }

  /** Gives each column new contents, without placing cells. */
  rearrange(contents: (slots: Slots, column: number) => Slots): BitMatrix {
    return new BitMatrix(this.net, this.#slots.map(contents), this.#constant, this.#steps);
  }

  /** Adds a constant, which may be negative. */
  plus(constant: bigint | number): BitMatrix {
    return new BitMatrix(this.net, this.#slots, this.#constant + BigInt(constant), this.#steps);
  }

  /** Adds a word. Each of its bits takes the first free row of its column. */
  plusRow(row: Slots): BitMatrix {
    return this.rearrange((slots, column) => {
      if (row[column] === undefined || row[column] === ZERO) return slots;
      const free = [...slots, undefined].indexOf(undefined);
      return [...slots.slice(0, free), row[column], ...slots.slice(free + 1)];
    });
  }

  /** Moves the constant's ones into the columns. One in the top column stays out: it only inverts a result bit. */
  withConstant(): BitMatrix {
    const placed = BigInt.asUintN(this.width - 1, this.#constant);
    return this.plusRow(this.net.constant(placed, this.width)).plus(-placed);
  }

  /** Rewrites the bits with cells, column by column from 0 up, without counting a stage. */
  alter(rule: ColumnRule): BitMatrix {
    return this.#step("alteration", rule);
  }

  /** One stage of a reduction, column by column from 0 up. */
  stage(rule: ColumnRule): BitMatrix {
    return this.#step("stage", rule);
  }

  reduce(reduction: Reduction, fullAdder?: Cell): BitMatrix {
    return reduction(this, fullAdder);
  }

  /** Adds the last two rows to a word of `width` bits, and records the tree in the circuit's structure. */
  add(adder: Adder = rippleAdder): Bus {
    const complete = this.withConstant();
    const { net, width, columns, heights, height } = complete;
    if (height > 2) {
      const where = `column ${heights.indexOf(height)} holds ${height} bits`;
      throw new InexactError("circuit", `a final adder takes two rows, but ${where}: reduce the matrix first`);
    }
    const end = heights.findLastIndex((bits) => bits > 0) + 1;
    const start = height === 2 ? heights.indexOf(2) : end;
    const [first, second] = [0, 1].map((row) => columns.map((bits) => bits[row] ?? ZERO));
    const added = start < end ? adder(net, first.slice(start, end), second.slice(start, end)) : [];
    net.trees.push({ steps: this.#steps, heights, finalAdderBits: end - start, fastAdderBits: topRunOfPairs(heights) });

    const word = resize([...first.slice(0, start), ...added], width);
    return complete.#constant === 0n ? word : word.with(-1, net.not(word[width - 1]));
  }

  #step(kind: TreeStep["kind"], rule: ColumnRule): BitMatrix {
    const step = new Step(this.net, this.#slots);
    const slots = step.columns.map(
      (column) => rule(column) ?? [...column.bits, ...column.couts, ...column.carries, ...column.sums],
    );
    const record = step.cells.length > 0 ? [{ kind, heights: this.heights, cells: step.cells }] : [];
    return new BitMatrix(this.net, slots, this.#constant - step.absorbed, [...this.#steps, ...record]);
  }
}

function topRunOfPairs(heights: readonly number[]): number {
  const last = heights.lastIndexOf(2);
  return last - heights.findLastIndex((bits, column) => column < last && bits < 2);
}

import type { Builder } from "../circuit/builder.js";
import { ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import type { PlacedCell } from "../circuit/structure.js";
import { InexactError } from "../support/errors.js";
import { applyCell, type Cell } from "./cell.js";

/** A column's bits row by row, with `undefined` where a row has none. */
export type Slots = readonly (Wire | undefined)[];

export const bitsIn = (slots: Slots): Wire[] => slots.filter((wire) => wire !== undefined);

/** What the columns of one step share. */
export class Step {
  readonly columns: readonly Column[];
  readonly cells: PlacedCell[] = [];
  /** The part of the matrix's constant that cells have taken over. */
  absorbed = 0n;

  constructor(
    readonly net: Builder,
    slots: readonly Slots[],
  ) {
    this.columns = slots.map((rows, index) => new Column(this, index, rows));
  }
}

/** One column during one step. Cells take its bits from the front, and their outputs gather for the next step. */
export class Column {
  /** The column's own bits that no cell has taken yet. They may be reordered in place. */
  readonly bits: Wire[];
  /** The `cout` wires from the column below that no cell has taken yet. */
  readonly couts: Wire[] = [];
  /** The carries that arrive from the columns below. */
  readonly carries: Wire[] = [];
  /** The outputs of this column's cells that stay in it. */
  readonly sums: Wire[] = [];
  readonly #step: Step;

  /** @internal */
  constructor(
    step: Step,
    /** The column has the weight 2^`index`. */
    readonly index: number,
    /** The column as the step found it. */
    readonly rows: Slots,
  ) {
    this.#step = step;
    this.bits = bitsIn(rows);
  }

  /** The bits that the column will hold if no more cells are placed. */
  get height(): number {
    return this.bits.length + this.couts.length + this.carries.length + this.sums.length;
  }

  /** Removes up to `count` bits from the front. */
  take(count: number): Wire[] {
    return this.bits.splice(0, count);
  }

  /** Places a cell on `pins`, by default the next bits, and returns its outputs. Pins left over are tied to 0. */
  place(cell: Cell, pins: Bus = this.take(cell.pins.length)): Readonly<Record<string, Wire>> {
    if (pins.length > cell.pins.length)
      throw new InexactError("circuit", `cell ${cell.name} has ${cell.pins.length} pins; got ${pins.length} wires`);
    const step = this.#step;
    const wires = cell.pins.map((_, pin) => pins[pin] ?? ZERO);
    const outputs = applyCell(step.net, cell, wires);
    for (const [name, weight] of Object.entries(cell.outputs)) {
      const receiver = step.columns.at(this.index + Math.log2(weight));
      const list = weight === 1 ? "sums" : name === "cout" ? "couts" : "carries";
      receiver?.[list].push(outputs[name]);
    }
    const inputs = wires.filter((wire) => wire !== ZERO).length;
    const ownInputs = wires.filter((wire) => wire !== ZERO && this.rows.includes(wire)).length;
    step.cells.push({ name: cell.name, column: this.index, inputs, ownInputs, unusedInputs: wires.length - inputs });
    if (cell.constant) step.absorbed += BigInt(cell.constant) << BigInt(this.index);
    return outputs;
  }

  /** Places `count` of a cell, each on the next bits. */
  placeMany(count: number, cell: Cell): void {
    for (let placed = 0; placed < count; placed++) this.place(cell);
  }
}

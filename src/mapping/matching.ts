import { CARRY_TABLES, SUM_TABLES, type Adder } from "../logic/adders.js";
import type { Cut, CutOptions } from "../logic/cuts.js";
import type { Literal } from "../logic/gate-graph.js";
import { ALL_ROWS, compose, flipped, VARIABLES, type TruthTable } from "../logic/truth-table.js";
import { range } from "../support/arrays.js";
import { memoized } from "../support/memo.js";
import type { Candidate } from "./cover.js";
import type { Cell, CellLibrary } from "./libraries/library.js";

/** A cell on some literals. */
export interface Match extends Candidate {
  readonly cell: Cell;
}

/** A way to wire a cell to a cut: for each pin, twice the place of its leaf, plus 1 if inverted. */
interface Wiring {
  readonly cell: Cell;
  readonly pins: readonly number[];
}

/** Sizes are whole numbers, so that equal areas tie exactly, however they are added up. */
const INVERTER_SIZE = 1200;

const keyOf = (leaves: number, table: TruthTable): number => (leaves << 16) | (table & ALL_ROWS);

const permutations = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));

/** Finds the cells of a library that can make a function. */
export class Matcher {
  /** Cuts of three leaves lead to others. One of four is kept only where a cell fits it. */
  readonly cutOptions: CutOptions = {
    maxLeaves: 4,
    maxCuts: 16,
    keeps: (leaves, table) => leaves < 4 || this.#wirings.has(keyOf(4, table)) || this.#wirings.has(keyOf(4, ~table)),
  };
  /** Whether an XOR is no larger as one cell than as a NAND under an OAI, or a NOR under an AOI. */
  readonly prefersXorCells: boolean;
  /** Whether a half adder is smaller than an XOR and a NAND. */
  readonly prefersHalfAdders: boolean;
  /** Every function that a gate gives when its inputs are permuted and inverted. */
  readonly #wirings = new Map<number, Wiring[]>();

  constructor(readonly library: CellLibrary) {
    for (const cell of library.gates) this.#tabulate(cell);
    const [a, b, c] = VARIABLES;
    const size = (pins: number, table: TruthTable): number => {
      const plain = this.#wirings.get(keyOf(pins, table))?.find((wiring) => wiring.pins.every((pin) => !(pin & 1)));
      return plain ? this.#sizeOf(plain.cell) : Infinity;
    };
    const asCell = Math.min(size(2, a ^ b), size(2, ~(a ^ b)));
    const asPair = Math.min(size(2, ~(a & b)) + size(3, ~((a | b) & c)), size(2, ~(a | b)) + size(3, ~((a & b) | c)));
    this.prefersXorCells = asCell < Infinity && asCell <= asPair;
    const asGates = Math.min(asCell, asPair) + size(2, ~(a & b));
    this.prefersHalfAdders = library.adders.some((cell) => cell.pins.length === 2 && this.#sizeOf(cell) < asGates);
  }

  /** The gates that can make a literal from the leaves of one of its node's cuts. */
  gates(literal: Literal, cuts: readonly Cut[]): Match[] {
    const outputs = [literal];
    const matches: Match[] = [];
    for (const { leaves, table } of cuts) {
      const wirings = this.#wirings.get(keyOf(leaves.length, flipped(table, literal)));
      if (!wirings) continue;
      for (const { cell, pins } of wirings) {
        const inputs = pins.map((pin) => 2 * leaves[pin >> 1] + (pin & 1));
        matches.push(this.#match(cell, inputs, outputs));
      }
    }
    return matches;
  }

  adders({ inputs, sum, carry }: Adder): Match[] {
    const literalOf = (table: TruthTable): Literal => {
      if (table === SUM_TABLES[inputs.length] || table === flipped(SUM_TABLES[inputs.length], 1))
        return sum ^ (table & 1);
      return carry ^ Number(table !== CARRY_TABLES[inputs.length]);
    };
    return this.library.adders
      .filter(({ pins }) => pins.length === inputs.length)
      .map((cell) => this.#match(cell, inputs, cell.tables.map(literalOf)));
  }

  inverter(literal: Literal): Match {
    return this.#match(this.library.inverter, [literal ^ 1], [literal]);
  }

  #match(cell: Cell, inputs: readonly Literal[], outputs: readonly Literal[]): Match {
    return { cell, size: this.#sizeOf(cell), inputs, outputs, uses: 0, priced: 0 };
  }

  #sizeOf({ area }: Cell): number {
    return Math.round((INVERTER_SIZE * area) / this.library.inverter.area);
  }

  #tabulate(cell: Cell): void {
    const count = cell.pins.length;
    const orders = permutations(range(count));
    for (let inverted = 0; inverted < 1 << count; inverted++) {
      // Pins that are alike in logic are taken to be alike in load and delay, so one order for each function is enough.
      const distinct = new Map<number, number[]>();
      for (const order of orders) {
        const pins = order.map((place) => 2 * place + ((inverted >> place) & 1));
        const operands = pins.map((pin) => flipped(VARIABLES[pin >> 1], pin));
        distinct.set(keyOf(count, compose(cell.tables[0], operands)), pins);
      }
      for (const [key, pins] of distinct) this.#wirings.set(key, [...(this.#wirings.get(key) ?? []), { cell, pins }]);
    }
  }
}

export const matcherOf = memoized((library: CellLibrary) => new Matcher(library));

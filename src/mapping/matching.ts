import { range } from "../support/arrays.js";
import { GATES, type StandardCell } from "./cells.js";
import type { Candidate } from "./cover.js";
import type { Cut, CutOptions } from "../logic/cuts.js";
import type { Literal } from "../logic/gate-graph.js";
import { ALL_ROWS, compose, tablesOf, VARIABLES, type TruthTable } from "../logic/truth-table.js";

/** A way to wire a cell to a cut: for each pin, twice the place of its leaf, plus 1 if inverted. */
interface Wiring {
  readonly cell: StandardCell;
  readonly pins: readonly number[];
}

const keyOf = (leaves: number, table: TruthTable): number => (leaves << 16) | (table & ALL_ROWS);

const permutations = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));

/** Every function that a gate gives when its inputs are permuted and inverted. */
function tabulateWirings(): Map<number, Wiring[]> {
  const byFunction = new Map<number, Wiring[]>();
  for (const cell of GATES) {
    const [table] = tablesOf(cell.pins, cell.equations);
    const orders = permutations(range(cell.pins));
    for (let inverted = 0; inverted < 1 << cell.pins; inverted++) {
      // A cell's pins are alike in load and delay, so one order for each function is enough.
      const distinct = new Map<number, number[]>();
      for (const order of orders) {
        const pins = order.map((place) => 2 * place + ((inverted >> place) & 1));
        const operands = pins.map((pin) => VARIABLES[pin >> 1] ^ -(pin & 1));
        distinct.set(keyOf(cell.pins, compose(table, operands)), pins);
      }
      for (const [key, pins] of distinct) byFunction.set(key, [...(byFunction.get(key) ?? []), { cell, pins }]);
    }
  }
  return byFunction;
}

let wirings: Map<number, Wiring[]> | undefined;

/** Cuts of three leaves lead to others. One of four is kept only where a cell fits it. */
export const CELL_CUTS: CutOptions = {
  maxLeaves: 4,
  maxCuts: 16,
  keeps: (leaves, table) =>
    leaves < 4 || [table, ~table].some((one) => (wirings ??= tabulateWirings()).has(keyOf(4, one))),
};

/** The gates that can make a literal from the leaves of one of its node's cuts. */
export function matchGates(literal: Literal, cuts: readonly Cut[]): Candidate<StandardCell>[] {
  wirings ??= tabulateWirings();
  const outputs = [literal];
  const candidates: Candidate<StandardCell>[] = [];
  for (const { leaves, table } of cuts) {
    const found = wirings.get(keyOf(leaves.length, table ^ -(literal & 1)));
    if (!found) continue;
    for (const { cell, pins } of found)
      candidates.push({
        cell,
        inputs: pins.map((pin) => 2 * leaves[pin >> 1] + (pin & 1)),
        outputs,
        uses: 0,
        priced: 0,
      });
  }
  return candidates;
}

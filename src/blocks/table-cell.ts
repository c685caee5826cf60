import { buildNetwork } from "../logic/conversion.js";
import type { Network } from "../logic/network.js";
import { decisionTree, smallestNetwork } from "../logic/optimization/from-tables.js";
import { range, zip } from "../support/arrays.js";
import { describeValue } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { numberedPins, type Cell } from "./cell.js";

export const MAX_TABLE_PINS = 20;
/** A wider cell is a plain decision tree, which is only optimised when it is priced. */
const MAX_SEARCHED_PINS = 6;
const MAX_VALUE = 255;

/**
 * What a cell gives for input 0, 1, 2, …, where the first pin is the lowest bit of the input.
 * As text it is a hexadecimal digit for each row, and may be grouped by spaces or underscores: `"0112 1223"`.
 */
export type TruthTable = string | ArrayLike<number>;

/** The values of a table, checked. */
export function tableValues(table: TruthTable): ArrayLike<number> {
  const values = typeof table === "string" ? digitsOf(table) : table;
  const pins = Math.log2(values?.length);
  if (!Number.isInteger(pins) || pins < 1 || pins > MAX_TABLE_PINS)
    throw new InexactError(
      "circuit",
      `a truth table must have 2, 4, 8, … or 2^${MAX_TABLE_PINS} rows; got ${values?.length ?? "none"}`,
    );
  for (let row = 0; row < values.length; row++) {
    if (Number.isInteger(values[row]) && values[row] >= 0 && values[row] <= MAX_VALUE) continue;
    throw new InexactError(
      "circuit",
      `row ${row} of a truth table must be an integer from 0 to ${MAX_VALUE}; got ${describeValue(values[row])}`,
    );
  }
  return values;
}

function digitsOf(text: string): number[] {
  const digits = text.replace(/[\s_]/g, "");
  const stray = /[^\da-f]/iu.exec(digits);
  if (stray) throw new InexactError("circuit", `a truth table has a hexadecimal digit for each row; got "${stray[0]}"`);
  return Array.from(digits, (digit) => parseInt(digit, 16));
}

/** A cell from its truth table. Its outputs are the value in binary: `sum`, `carry`, `carry2`, … */
export function tableCell(table: TruthTable, name = "table"): Cell {
  const values = new Uint8Array(tableValues(table));
  const largest = values.reduce((most, value) => Math.max(most, value), 1);
  const outputs = range(32 - Math.clz32(largest)).map((bit) => ["sum", "carry"][bit] ?? `carry${bit}`);
  const columns = outputs.map((_, bit) => values.map((value) => (value >> bit) & 1).join(""));
  return {
    name,
    pins: numberedPins(Math.log2(values.length)),
    outputs: Object.fromEntries(outputs.map((output, bit) => [output, 2 ** bit])),
    equations(net, pins) {
      const wires =
        pins.length <= MAX_SEARCHED_PINS
          ? buildNetwork(net, networkFor(columns), pins)
          : columns.map(decisionTree(net, pins));
      return Object.fromEntries(zip(outputs, wires));
    },
  };
}

/** A search takes a tenth of a second, and a sweep over a design's parameters asks for one cell many times. */
function networkFor(columns: readonly string[]): Network {
  const key = columns.join();
  if (!recent.has(key) && recent.size >= MAX_RECENT) recent.clear();
  if (!recent.has(key)) recent.set(key, smallestNetwork(columns));
  return recent.get(key)!;
}

const recent = new Map<string, Network>();
const MAX_RECENT = 64;

import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { describeValue } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { numberedPins, type Cell } from "./cell.js";

export const MAX_TABLE_PINS = 20;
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
      const gatesFor = decisionTree(net, pins);
      return Object.fromEntries(outputs.map((output, bit) => [output, gatesFor(columns[bit])]));
    },
  };
}

/** Splits a column of 0s and 1s on its top pin, again and again. Equal and opposite halves share their gates. */
function decisionTree(net: Builder, pins: Bus): (column: string) => Wire {
  const made = new Map([
    ["0", net.zero],
    ["1", net.one],
  ]);
  return function gatesFor(column: string): Wire {
    const known = made.get(column);
    if (known !== undefined) return known;
    const opposite = made.get(column.replace(/./g, (bit) => (bit === "0" ? "1" : "0")));
    const half = column.length / 2;
    const wire =
      opposite === undefined
        ? net.mux(pins[Math.log2(half)], gatesFor(column.slice(half)), gatesFor(column.slice(0, half)))
        : net.not(opposite);
    made.set(column, wire);
    return wire;
  };
}

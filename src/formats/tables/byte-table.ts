import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { describePorts } from "../ports/buses.js";
import { extremes, tabulate } from "./table.js";

/** The circuit's result for two operands of up to 8 bits. As in hardware, a narrower port sees the low bits. */
export function byteLookup(circuit: Circuit, format: string): (a: number, b: number) => number {
  const { name, inputs } = circuit;
  if (inputs.length !== 2 || inputs.some(({ wires }) => wires.length > 8)) {
    const bits = inputs.flatMap(({ wires }) => wires).length;
    const rule = `${format}'s table has 2^16 entries, for two operands of up to 8 bits`;
    throw new InexactError(
      "limit",
      `${rule}, but ${name} has ${describePorts(inputs)}: 2^${bits} entries. Export it as ${bits > 24 ? "C" : "npy or C"}`,
    );
  }
  const { widths, entries } = tabulate(circuit);
  const [aMask, bMask] = widths.map((width) => 2 ** width - 1);
  return (a, b) => entries[((a & aMask) << widths[1]) | (b & bMask)];
}

/** A table of 256 rows and columns, whose entries must lie from `least` to `least` + 65,535. */
export function byteTable(format: string, least: number, entry: (row: number, column: number) => number): Float64Array {
  const entries = new Float64Array(2 ** 16).map((_, index) => entry(index >> 8, index & 255));
  const { min, max } = extremes(entries);
  if (min >= least && max < least + 2 ** 16) return entries;
  throw new InexactError(
    "option",
    `${format}'s table holds ${least} to ${least + 2 ** 16 - 1}, but the results run from ${min} to ${max}. Export it as npy`,
  );
}

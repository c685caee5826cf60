import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { describePorts } from "../ports/buses.js";
import { tabulate } from "./table.js";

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

/** A table of 256 rows and columns. */
export const byteTable = (entry: (row: number, column: number) => number): Float64Array =>
  new Float64Array(2 ** 16).map((_, index) => entry(index >> 8, index & 255));

export const SIGN_AND_MAGNITUDE = "an unsigned operand takes the magnitude, and its sign goes to the result";

/** The table of AdaPT and torch-approx, whose indices are bytes in two's complement. */
export function signedByteTable(circuit: Circuit, format: string, onNote?: (note: string) => void): Float64Array {
  const lookUp = byteLookup(circuit, format);
  const { name, inputs, operation } = circuit;
  if (inputs.some(({ signed }) => !signed)) {
    const problem = `${format}'s table is signed, and ${name} is neither signed nor a multiplier. Export it as npy`;
    if (operation?.kind !== "mul") throw new InexactError("option", problem);
    onNote?.(`the table is signed: ${SIGN_AND_MAGNITUDE}`);
  }
  return byteTable((...bytes) => {
    const values = bytes.map((byte) => (byte << 24) >> 24);
    const [aSign, bSign] = values.map((value, port) => (value < 0 && !inputs[port].signed ? -1 : 1));
    return aSign * bSign * lookUp(aSign * values[0], bSign * values[1]);
  });
}

/** For a table of 16-bit words, which start at `least`. */
export function outOfRange(format: string, least: number, { min, max }: { min: number; max: number }): InexactError {
  return new InexactError(
    "option",
    `${format}'s table holds ${least} to ${least + 2 ** 16 - 1}, but the results run from ${min} to ${max}. Export it as npy`,
  );
}

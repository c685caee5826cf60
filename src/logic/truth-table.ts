import { Builder } from "../circuit/builder.js";
import { simulate, type Bus } from "../circuit/netlist.js";

/** A function of up to four variables, always in 16 rows: bit r is its value where the variables spell r. */
export type TruthTable = number;

export const VARIABLES: readonly TruthTable[] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];
export const ALL_ROWS: TruthTable = 0xffff;

/** The inverse if the lowest bit of `flip`, which may be a literal, is set. */
export const flipped = (table: TruthTable, flip: number): TruthTable => (table ^ -(flip & 1)) & ALL_ROWS;

export function dependsOn(table: TruthTable, variable: number): boolean {
  return (((table >> (1 << variable)) ^ table) & ~VARIABLES[variable] & ALL_ROWS) !== 0;
}

/** The function with `operands` in place of its variables. */
export function compose(table: TruthTable, operands: readonly TruthTable[]): TruthTable {
  let composed = 0;
  for (let row = 0; row < 1 << operands.length; row++) {
    if (!((table >> row) & 1)) continue;
    let term = ALL_ROWS;
    for (let pin = 0; pin < operands.length; pin++) term &= (row >> pin) & 1 ? operands[pin] : ~operands[pin];
    composed |= term;
  }
  return composed;
}

/** The function of each output of a cell of up to four pins. */
export function tablesOf(pins: number, equations: (net: Builder, pins: Bus) => Bus): TruthTable[] {
  const net = new Builder();
  const inputs = net.input(pins);
  const outputs = equations(net, inputs);
  const values = new Int32Array(net.netlist.gates.length);
  inputs.forEach((wire, pin) => (values[wire] = VARIABLES[pin]));
  simulate(net.netlist, values);
  return outputs.map((wire) => values[wire] & ALL_ROWS);
}

import { Builder } from "../../circuit/builder.js";
import { simulate } from "../../circuit/netlist.js";
import type { StandardCell } from "./cells.js";

/** A function of up to four variables: bit r is its value where the variables spell r. */
export type TruthTable = number;

export const VARIABLES: readonly TruthTable[] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

/** The constant 1, which also masks a table to its own rows. */
export const allRows = (variables: number): TruthTable => (1 << (1 << variables)) - 1;

export function dependsOn(table: TruthTable, variable: number): boolean {
  return (((table >> (1 << variable)) ^ table) & ~VARIABLES[variable] & 0xffff) !== 0;
}

/** The function with `operands` in place of its variables. */
export function compose(table: TruthTable, operands: readonly TruthTable[]): TruthTable {
  let composed = 0;
  for (let row = 0; row < 1 << operands.length; row++) {
    if (!((table >> row) & 1)) continue;
    let term = 0xffff;
    for (let pin = 0; pin < operands.length; pin++) term &= (row >> pin) & 1 ? operands[pin] : ~operands[pin];
    composed |= term;
  }
  return composed;
}

/** The function of each of a cell's outputs. */
export function tablesOf({ pins, equations }: StandardCell): TruthTable[] {
  const net = new Builder();
  const inputs = net.input(pins);
  const outputs = equations(net, inputs);
  const values = new Int32Array(net.netlist.gates.length);
  inputs.forEach((wire, pin) => (values[wire] = VARIABLES[pin]));
  simulate(net.netlist, values);
  return outputs.map((wire) => values[wire] & allRows(pins));
}

import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { ALL_ROWS, VARIABLES } from "../logic/truth-table.js";
import { range } from "../support/arrays.js";

/**
 * The netlist's own gate for a function of up to three inputs, if it has one beyond AND and OR.
 * Files spell these as sums of products, which would hide the adders and cost three times as much.
 */
export function nativeGate(net: Builder, inputs: Bus, table: number): Wire | undefined {
  const [x, y, z] = VARIABLES;
  const forms: [table: number, make: () => Wire][] = [];
  if (inputs.length === 2) forms.push([x ^ y, () => net.xor(...inputs)]);
  if (inputs.length === 3) {
    forms.push(
      [x ^ y ^ z, () => net.fullAdder(inputs[0], inputs[1], inputs[2]).sum],
      [(x & y) | (x & z) | (y & z), () => net.majority(inputs[0], inputs[1], inputs[2])],
    );
    for (const select of range(3)) {
      for (const [ifOne, ifZero] of [
        [(select + 1) % 3, (select + 2) % 3],
        [(select + 2) % 3, (select + 1) % 3],
      ]) {
        const rows = (VARIABLES[select] & VARIABLES[ifOne]) | (~VARIABLES[select] & VARIABLES[ifZero]);
        forms.push([rows, () => net.mux(inputs[select], inputs[ifOne], inputs[ifZero])]);
      }
    }
  }
  const [rows, make] = forms.find(([rows]) => rows === table || rows === (table ^ ALL_ROWS)) ?? [];
  return make && (rows === table ? make() : net.not(make()));
}

import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";

/**
 * Gates for a truth table whose bit `row` is the output where the inputs spell `row`, the first input lowest.
 * An input that the table ignores is not read, and a function shares its gates with its inverse, so that a table of
 * parity gives XORs.
 */
export function tableLogic(net: Builder, inputs: Bus, table: bigint): Wire {
  const rows = 2 ** inputs.length;
  const values = BigInt.asUintN(rows, table);
  if (values & 1n) return net.not(tableLogic(net, inputs, ~values));
  if (values === 0n) return net.zero;
  const rest = inputs.slice(0, -1);
  return net.mux(inputs.at(-1)!, tableLogic(net, rest, values >> BigInt(rows / 2)), tableLogic(net, rest, values));
}

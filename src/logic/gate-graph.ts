import { Gate, type Netlist } from "../circuit/netlist.js";

/** Twice the number of a node, plus 1 for its inverse. Node 0 is the constant 0. */
export type Literal = number;

/** Gates laid out as in a netlist, but with literals for fan-ins, so that an inversion takes no node. */
export interface GateGraph {
  readonly gates: Uint8Array;
  readonly fanins: Int32Array;
}

/** A netlist under its own node numbers. Its inverters are still there, and nothing reads them. */
export function absorbInverters({ gates, fanins }: Netlist): GateGraph {
  const literals = new Int32Array(gates.length);
  gates.forEach((gate, node) => (literals[node] = gate === Gate.Not ? literals[fanins[3 * node]] ^ 1 : 2 * node));
  return { gates, fanins: fanins.map((wire) => literals[wire]) };
}

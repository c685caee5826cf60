import type { Circuit } from "../../circuit/circuit.js";
import { faninsOf, Gate } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { twoInputGates } from "../../circuit/two-input.js";

const CODES: Record<number, number> = { [Gate.Not]: 1, [Gate.And]: 2, [Gate.Or]: 3, [Gate.Xor]: 4 };

/** A chromosome of one row. Its numbering is the netlist's own: the constants, the input bits, then the gates. */
export function writeCgp(circuit: Circuit): string {
  const { netlist, inputs, outputs } = twoInputGates(circuit);
  const [inputBits, results] = [inputs, outputs].map((ports) => ports.flatMap(({ wires }) => wires));
  const nodes = range(2 + inputBits.length, netlist.gates.length).map((node) => {
    const [x, y = x] = faninsOf(netlist, node);
    return `([${node}]${x},${y},${CODES[netlist.gates[node]]})`;
  });
  return `{${inputBits.length},${results.length},1,${nodes.length},2,1,0}${nodes.join("")}(${results.join(",")})\n`;
}

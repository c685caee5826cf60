import { buildCircuit } from "../../src/circuit/circuit.ts";
import { Gate, simulate } from "../../src/circuit/netlist.ts";

/** A circuit of one operand `x`. */
export const bits = (width, generate) => buildCircuit({ inputs: [{ name: "x", width }] }, generate);

/** All outputs on every input, as text that compares quickly. */
export function outputWords({ netlist, outputs }) {
  const inputBits = netlist.gates.lastIndexOf(Gate.Input) - 1;
  const values = new Int32Array(netlist.gates.length);
  const words = [];
  for (let first = 0; first < 2 ** inputBits; first += 32) {
    values.fill(0);
    for (let lane = 0; lane < 32; lane++)
      for (let bit = 0; bit < inputBits; bit++) values[2 + bit] |= (((first + lane) >> bit) & 1) << lane;
    simulate(netlist, values);
    for (const { wires } of outputs) words.push(...wires.map((wire) => values[wire]));
  }
  return words.join();
}

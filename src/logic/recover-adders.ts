import { Builder } from "../circuit/builder.js";
import type { Circuit, Port } from "../circuit/circuit.js";
import { compact, Gate, ONE, type Wire } from "../circuit/netlist.js";
import { ADDER_CUTS, findAdders, fullAddersByNode, parityFlip } from "./adders.js";
import { findCuts } from "./cuts.js";
import { absorbInverters, type Literal } from "./gate-graph.js";

/**
 * An equal circuit in which gates that compute the parity and the majority of the same three wires are a full adder,
 * and any other parity is made of XOR gates. Truth tables of cuts prove each step.
 */
export function recoverAdders(circuit: Circuit): Circuit {
  const { gates, fanins } = circuit.netlist;
  const isLeaf = (node: Wire): boolean => gates[node] >= Gate.FullSum;
  const cuts = findCuts(absorbInverters(circuit.netlist), gates.length, { ...ADDER_CUTS, isLeaf });
  const adders = fullAddersByNode(findAdders(cuts));

  const net = new Builder();
  const wires: Wire[] = [];
  const flip = (wire: Wire, literal: Literal): Wire => (literal & 1 ? net.not(wire) : wire);

  function recovered(node: Wire): Wire | undefined {
    const adder = adders.get(node);
    if (adder) {
      const [x, y, z] = adder.inputs.map((input) => flip(wires[input >> 1], input));
      const { sum, carry } = net.fullAdder(x, y, z);
      return node === adder.sum >> 1 ? flip(sum, adder.sum) : flip(carry, adder.carry);
    }
    if (gates[node] === Gate.Xor || gates[node] === Gate.HalfSum) return undefined;
    const parity = cuts[node].find((cut) => parityFlip(cut) >= 0);
    return parity && flip(net.xor(...parity.leaves.map((leaf) => wires[leaf])), parityFlip(parity));
  }

  gates.forEach((gate, node) => {
    const [x, y, z] = [wires[fanins[3 * node]], wires[fanins[3 * node + 1]], wires[fanins[3 * node + 2]]];
    if (gate <= Gate.Input) wires.push(node <= ONE ? node : net.input(1)[0]);
    else wires.push(recovered(node) ?? net.gate(gate, x, y, z));
  });
  const roots = circuit.outputs.flatMap((port) => port.wires.map((wire) => wires[wire]));
  const { netlist, moved } = compact(net.netlist, roots);
  const move = (port: Port): Port => ({ ...port, wires: port.wires.map((wire) => moved[wires[wire]]) });
  const { name, operation } = circuit;
  return { name, operation, netlist, inputs: circuit.inputs.map(move), outputs: circuit.outputs.map(move) };
}

import type { Builder } from "./builder.js";
import { buildCircuit, operandShapes, type Circuit } from "./circuit.js";
import { Gate, ONE, ZERO, type Wire } from "./netlist.js";

type Binary = (x: Wire, y: Wire) => Wire;

/** The same function from NOT, AND, OR and XOR alone, or with `andInverter` from the first two. */
export function twoInputGates(circuit: Circuit, { andInverter = false } = {}): Circuit {
  const { gates, fanins } = circuit.netlist;
  return buildCircuit({ name: circuit.name, inputs: operandShapes(circuit) }, (net, ...operands) => {
    const make = gateMaker(net, andInverter);
    const wires = [ZERO, ONE, ...operands.flat()];
    for (let node = wires.length; node < gates.length; node++)
      wires.push(make(gates[node], wires[fanins[3 * node]], wires[fanins[3 * node + 1]], wires[fanins[3 * node + 2]]));
    return circuit.outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => wires[wire]) }));
  });
}

function gateMaker(net: Builder, andInverter: boolean): (gate: number, x: Wire, y: Wire, z: Wire) => Wire {
  const or: Binary = andInverter ? (x, y) => net.nand(net.not(x), net.not(y)) : (x, y) => net.or(x, y);
  // This form shares its AND with the carry of an adder.
  const xor: Binary = andInverter ? (x, y) => net.and(or(x, y), net.nand(x, y)) : (x, y) => net.xor(x, y);
  return (gate, x, y, z) => {
    switch (gate) {
      case Gate.Not:
        return net.not(x);
      case Gate.Or:
        return or(x, y);
      case Gate.Xor:
      case Gate.HalfSum:
        return xor(x, y);
      case Gate.Mux:
        return or(net.and(x, y), net.and(net.not(x), z));
      case Gate.FullSum:
        return xor(xor(x, y), z);
      case Gate.FullCarry:
        return or(net.and(x, y), net.and(xor(x, y), z));
      default:
        return net.and(x, y);
    }
  };
}

// Between the netlist, which is exchanged, and the network, which is edited.
import type { Builder } from "../circuit/builder.js";
import { Gate, gateOutput, ONE, type Bus, type Netlist, type Wire } from "../circuit/netlist.js";
import { ADDER_CUTS, findAdders, fullAddersByNode, isSelfContained } from "./adders.js";
import { findCuts } from "./cuts.js";
import type { Literal } from "./gate-graph.js";
import { Network } from "./network.js";
import { dependsOn, VARIABLES, type TruthTable } from "./truth-table.js";

/**
 * A netlist in two-input ANDs and XORs. That forgets how it was written down: adder cells, plain gates and an
 * and-inverter graph of the same logic come out alike.
 */
export function networkOf({ gates, fanins }: Netlist, outputs: Bus): Network {
  const network = new Network(gates.filter((gate) => gate === Gate.Input).length);
  const literals = new Int32Array(gates.length);
  literals[ONE] = 1;
  for (let wire = 2, at = 6, inputs = 0; wire < gates.length; wire++, at += 3) {
    literals[wire] =
      gates[wire] === Gate.Input
        ? 2 * ++inputs
        : twoInput(network, gates[wire], literals[fanins[at]], literals[fanins[at + 1]], literals[fanins[at + 2]]);
  }
  for (const wire of outputs) network.addOutput(literals[wire]);
  return network;
}

/** Builds a network on `inputs`, and returns its outputs. */
export function buildNetwork(net: Builder, network: Network, inputs: Bus): Wire[] {
  const { gates, fanins } = network;
  const wires = new Int32Array(network.size);
  wires.set(inputs, 1);
  const wireOf = (literal: Literal): Wire => (literal & 1 ? net.not(wires[literal >> 1]) : wires[literal >> 1]);
  const isInverted = (literal: Literal): boolean => net.inverted(wires[literal >> 1]) >= 0 !== Boolean(literal & 1);
  for (const node of network.topologicalOrder()) {
    // A sum takes the inversions of its carry, so that the two are one cell.
    const carry = gates[node] === Gate.FullSum ? network.twinOf(node, Gate.FullCarry) : 0;
    const [x, y, z] = fanins.subarray(3 * (carry || node));
    const isNor = gates[node] === Gate.And && isInverted(x) && isInverted(y);
    const wire = isNor ? net.or(wireOf(x ^ 1), wireOf(y ^ 1)) : net.gate(gates[node], wireOf(x), wireOf(y), wireOf(z));
    wires[node] = isNor || (carry > 0 && (x ^ y ^ z) & 1) ? net.not(wire) : wire;
  }
  return network.outputs.map(wireOf);
}

/** The live gates of a network in topological order, each as `make` builds it on the copies of its fan-ins. */
function copyOf(
  source: Network,
  copy: Network,
  make: (
    node: number,
    gate: number,
    x: Literal,
    y: Literal,
    z: Literal,
    copied: (literal: Literal) => Literal,
  ) => Literal,
): Network {
  const { gates, fanins } = source;
  const literals = new Int32Array(source.size).map((_, node) => (node < source.firstGate ? 2 * node : 0));
  const copied = (literal: Literal): Literal => literals[literal >> 1] ^ (literal & 1);
  for (const node of source.topologicalOrder()) {
    const at = 3 * node;
    literals[node] = make(
      node,
      gates[node],
      copied(fanins[at]),
      copied(fanins[at + 1]),
      copied(fanins[at + 2]),
      copied,
    );
  }
  for (const output of source.outputs) copy.addOutput(copied(output));
  return copy;
}

/** A copy of an unedited network in which each parity and majority of the same three nodes are a full adder, if that saves their gates. */
export function withAdders(source: Network): Network {
  const isLeaf = (node: number): boolean => source.references[node] === 0;
  const found = findAdders(findCuts(source, source.size, { ...ADDER_CUTS, isLeaf }));
  const adders = fullAddersByNode(found.filter((adder) => adder.inputs.length === 3 && isSelfContained(source, adder)));
  const copy = new Network(source.firstGate - 1);
  return copyOf(source, copy, (node, gate, first, second, third, copied) => {
    const adder = adders.get(node);
    if (!adder) return copy.gate(gate, first, second, third);
    const [x, y, z] = adder.inputs.map(copied);
    return node === adder.sum >> 1 ? copy.sum(x, y, z) ^ (adder.sum & 1) : copy.carry(x, y, z) ^ (adder.carry & 1);
  });
}

/**
 * A copy in two-input gates alone, for a mapper, and without `hasXors` in ANDs alone. Kept wires go, and if there were
 * any, no gates are shared.
 */
export function subjectGraphOf(source: Network, { hasXors = true } = {}): Network {
  const copy = new Network(source.firstGate - 1, !source.gates.subarray(0, source.size).includes(Gate.Keep));
  const plain = copyOf(source, copy, (_, gate, x, y, z) => (gate === Gate.Keep ? x : twoInput(copy, gate, x, y, z)));
  if (hasXors) return plain;
  const ands = new Network(source.firstGate - 1, plain.shares);
  return copyOf(plain, ands, (node, gate, x, y) => {
    if (gate === Gate.And) return ands.and(x, y);
    // The XOR shares an AND of its fan-ins, if there is one.
    const twin = plain.twinOf(node, Gate.And);
    const flip = twin > 0 ? (plain.fanins[3 * twin] ^ plain.fanins[3 * twin + 1]) & 1 : 0;
    return ands.and(ands.and(x, y ^ flip) ^ 1, ands.or(x, y ^ flip)) ^ flip;
  });
}

function twoInput(network: Network, gate: number, x: Literal, y: Literal, z: Literal): Literal {
  switch (gate) {
    case Gate.Keep:
      return network.gate(gate, x, 0, 0);
    case Gate.Not:
      return x ^ 1;
    case Gate.And:
    case Gate.HalfCarry:
      return and(network, x, y);
    case Gate.Or:
      return or(network, x, y);
    case Gate.Xor:
    case Gate.HalfSum:
      return xor(network, x, y);
    case Gate.Mux:
      return or(network, and(network, x, y), and(network, x ^ 1, z));
    case Gate.FullSum:
      return xor(network, xor(network, x, y), z);
    default:
      return or(network, and(network, x, y), and(network, xor(network, x, y), z));
  }
}

const and = (network: Network, x: Literal, y: Literal): Literal => merged(network, Gate.And, x, y) ?? network.and(x, y);
const xor = (network: Network, x: Literal, y: Literal): Literal => merged(network, Gate.Xor, x, y) ?? network.xor(x, y);
const or = (network: Network, x: Literal, y: Literal): Literal => and(network, x ^ 1, y ^ 1) ^ 1;

/** Where the operands share a fan-in, two levels may come down to one: an XOR made of three ANDs, or (a ⊕ b) ⊕ a. */
function merged(network: Network, gate: number, x: Literal, y: Literal): Literal | undefined {
  if (x > y) return merged(network, gate, y, x);
  const { gates, fanins } = network;
  const [early, late] = [x >> 1, y >> 1];
  const canOpen = (node: number): boolean => gates[node] === Gate.And || gates[node] === Gate.Xor;
  const lateReads = (node: number): boolean => fanins[3 * late] >> 1 === node || fanins[3 * late + 1] >> 1 === node;
  if (!network.shares || !canOpen(late) || early === 0 || early === late) return undefined;
  const opensEarly = !lateReads(early);
  if (opensEarly && !(canOpen(early) && (lateReads(fanins[3 * early] >> 1) || lateReads(fanins[3 * early + 1] >> 1))))
    return undefined;

  const leaves: number[] = [];
  const variable = (literal: Literal): TruthTable => {
    if (!leaves.includes(literal >> 1)) leaves.push(literal >> 1);
    return VARIABLES[leaves.indexOf(literal >> 1)] ^ -(literal & 1);
  };
  const opened = (literal: Literal): TruthTable => {
    const at = 3 * (literal >> 1);
    return gateOutput(gates[literal >> 1], variable(fanins[at]), variable(fanins[at + 1]), 0) ^ -(literal & 1);
  };
  const table = gateOutput(gate, opensEarly ? opened(x) : variable(x), opened(y), 0);
  const used = [0, 1, 2].filter((index) => dependsOn(table, index));
  if (used.length > 2) return undefined;
  // A variable that the table does not depend on is taken as the constant 0.
  const [p = 0, q = 0] = used.map((index) => 2 * leaves[index]);
  const [pRow = 0, qRow = 0] = used.map((index) => 1 << index);
  const values = [0, pRow, qRow, pRow + qRow].map((row) => (table >> row) & 1);
  const ones = values[0] + values[1] + values[2] + values[3];
  if (ones % 2 === 0) return xor(network, p, q) ^ values[0];
  const oddRow = values.indexOf(ones === 1 ? 1 : 0);
  return and(network, p ^ (~oddRow & 1), q ^ (~(oddRow >> 1) & 1)) ^ (ones === 1 ? 0 : 1);
}

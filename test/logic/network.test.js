import fc from "fast-check";
import { expect, test } from "vitest";
import { Builder } from "../../src/circuit/builder.ts";
import { Gate, gateOutput } from "../../src/circuit/netlist.ts";
import { buildNetwork, networkOf, subjectGraphOf, withAdders } from "../../src/logic/conversion.ts";
import { Network } from "../../src/logic/network.ts";
import { range } from "../../src/support/arrays.ts";
import { outputWords } from "../cost/support.js";
import { randomCircuits } from "../support/random-circuits.js";

const PATTERNS = [0, 0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const bitsOf = ({ outputs }) => outputs.flatMap(({ wires }) => wires);

/** The outputs on all 32 inputs, as if `node` were `replacement`. */
function outputsOf(network, node = -1, replacement = 0) {
  const values = new Map();
  const valueOf = (literal) => {
    const at = literal >> 1;
    if (at === node) values.set(at, valueOf(replacement));
    else if (at < network.firstGate) values.set(at, PATTERNS[at]);
    else if (!values.has(at)) values.set(at, gateOutput(network.gates[at], ...network.faninsOf(at).map(valueOf)));
    return values.get(at) ^ -(literal & 1);
  };
  return network.outputs.map(valueOf);
}

function expectCountsRight(network) {
  const readers = range(network.size).map(() => []);
  for (const node of network.topologicalOrder())
    for (const fanin of network.faninsOf(node)) readers[fanin >> 1].push(node);
  const sorted = (lists) => lists.map((list) => list.toSorted().join());
  expect(sorted(network.fanouts)).toEqual(sorted(readers));
  const counts = readers.map(({ length }, node) => length + network.outputs.filter((x) => x >> 1 === node).length);
  expect([...network.references.subarray(0, network.size)]).toEqual(counts);
}

test("a netlist keeps its function through a network, with adders and without", () =>
  fc.assert(
    fc.property(randomCircuits({ inputBits: 8 }), (circuit) => {
      const adders = withAdders(networkOf(circuit.netlist, bitsOf(circuit)));
      for (const network of [adders, subjectGraphOf(adders)]) {
        const net = new Builder();
        const wires = buildNetwork(net, network, net.input(network.firstGate - 1));
        expect(outputWords({ netlist: net.netlist, outputs: [{ wires }] })).toBe(outputWords(circuit));
      }
    }),
    { seed: 1, numRuns: 150 },
  ));

test("substitutions do what they say, keep the counts right, and are undone", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 4 });
  fc.assert(
    fc.property(randomCircuits({ inputBits: 5, kinds: ["sqrt"] }), edits, (circuit, steps) => {
      const network = withAdders(networkOf(circuit.netlist, bitsOf(circuit)));
      const state = () => [network.outputs.join(), range(network.size).map((node) => network.faninsOf(node).join())];
      const [before, start] = [state(), network.checkpoint()];
      for (const [place, ...operands] of steps) {
        const order = network.topologicalOrder();
        if (order.length === 0) break;
        const earlier = [...range(network.firstGate), ...order.slice(0, place % order.length)];
        const [x, y] = operands.map((pick) => 2 * earlier[(pick >> 1) % earlier.length] + (pick & 1));
        const [node, literal] = [order[place % order.length], network.and(x, y)];
        if (literal >> 1 === node) continue;
        const expected = outputsOf(network, node, literal);
        network.substitute(node, literal);
        expect(outputsOf(network)).toEqual(expected);
        expectCountsRight(network);
      }
      network.undo(start);
      expect(state()).toEqual(before);
      expectCountsRight(network);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test("a reader that comes to equal the gate being replaced keeps its own function", () => {
  const network = new Network(2);
  const both = network.and(2, 4);
  network.addOutput(network.and(both, 4));
  network.substitute(both >> 1, 2);
  expect(outputsOf(network)).toEqual([PATTERNS[1] & PATTERNS[2]]);
});

test("a constant runs down a chain of 20,000 gates without a deep stack", () => {
  const network = new Network(20_000);
  network.addOutput(range(1, 20_001).reduce((chain, input) => network.and(chain, 2 * input), 1));
  network.substitute(1, 0);
  expect([network.outputs, network.topologicalOrder()]).toEqual([[0], []]);
});

test("the two halves of an adder find each other, whatever is inverted", () => {
  const network = new Network(3);
  const [sum, carry] = [network.sum(2, 4, 6), network.carry(6, 3, 4)];
  network.addOutput(sum);
  expect(network.twinOf(sum >> 1, Gate.FullCarry)).toBe(0);
  network.addOutput(carry);
  expect(network.twinOf(sum >> 1, Gate.FullCarry)).toBe(carry >> 1);
});

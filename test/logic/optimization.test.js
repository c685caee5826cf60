import fc from "fast-check";
import { expect, test } from "vitest";
import { protect } from "../../src/blocks/protection.ts";
import { design } from "../../src/catalog/index.ts";
import { countGates } from "../../src/circuit/census.ts";
import { Gate } from "../../src/circuit/netlist.ts";
import { optimizeCircuit, optimizeNetwork } from "../../src/logic/optimization/optimize.ts";
import { bits, outputWords } from "../cost/support.js";
import { flattened, mutated, randomCircuits } from "../support/random-circuits.js";

const freely = (circuit) => optimizeCircuit(circuit, (drawn) => optimizeNetwork(drawn, { delay: "free" }));
const gatesIn = ({ netlist }) => netlist.gates.filter((gate) => gate > Gate.Not).length;

function expectSameFunction(circuit) {
  const words = outputWords(circuit);
  for (const optimize of [optimizeCircuit, freely]) expect(outputWords(optimize(circuit))).toBe(words);
}

test("random gates keep their function", () =>
  fc.assert(fc.property(randomCircuits({ inputBits: 10 }), expectSameFunction), { seed: 1, numRuns: 200 }));

test.each(["mul/dadda:width=5", "mul/mitchell:width=5", "add/clag:width=6", "div/exdr:width=6"])(
  "%s keeps its function, however it is written and damaged",
  (spec) => {
    for (let seed = 0; seed < 6; seed++) expectSameFunction(mutated(flattened(design(spec), seed), seed, seed));
  },
);

test.each([
  ["a common factor comes out", 3, (net, [a, b, c]) => [net.or(net.and(a, b), net.and(a, c))], 2],
  ["a consensus term goes", 3, (net, [a, b, c]) => [net.or(net.and(a, b), net.and(b, c), net.and(net.not(a), c))], 3],
  [
    "a test that a later gate makes again goes",
    6,
    (net, [a, b, c, d, e, f]) => [net.and(net.xor(net.xor(net.xor(net.and(a, b), c), d), net.and(e, f)), a)],
    5,
  ],
])("%s", (_, inputs, generate, expected) => {
  expect(gatesIn(freely(bits(inputs, generate)))).toBe(expected);
});

test("an XOR of signals that exclude each other becomes an OR", () => {
  const circuit = bits(6, (net, [a, b, c, d, e, f]) => {
    const [x, y] = [net.and(a, b, c), net.and(net.not(a), d, e, f)];
    return [x, y, net.xor(x, y)];
  });
  expect(countGates(freely(circuit).netlist)).not.toHaveProperty("xor");
});

test("an array multiplier keeps its n(n − 2) full adders", () => {
  expect(countGates(optimizeCircuit(flattened(design("mul/array:width=6"), 1)).netlist)["full-adder"]).toBe(24);
});

test.each(["tmr", "iolb"])("the redundancy of %s stays", (scheme) => {
  const { hardware } = protect(design("mul/array:width=3"), scheme);
  const optimized = optimizeCircuit(protect(design("mul/array:width=3"), scheme)).hardware;
  const keptIn = ({ netlist }) => netlist.gates.filter((gate) => gate === Gate.Keep).length;
  expect(keptIn(optimized)).toBe(keptIn(hardware));
});

test("the logic between registers keeps its function", () => {
  const cycle = ({ hardware: { netlist, outputs, registers } }) =>
    outputWords({ netlist, outputs: [...outputs, { wires: registers.flatMap(({ value, next }) => [value, next]) }] });
  const circuit = bits(4, (net, x) => {
    const state = net.register(4);
    state.load(x.map((bit, at) => net.or(net.and(bit, state.value[at]), net.and(bit, state.value[(at + 1) % 4]))));
    return state.value;
  });
  const optimized = optimizeCircuit(circuit);
  expect(cycle(optimized)).toBe(cycle(circuit));
  expect([gatesIn(circuit.hardware), gatesIn(optimized.hardware)]).toEqual([12, 8]);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { comparisonOf } from "../../src/analysis/error/subject.ts";
import { rippleAdder } from "../../src/blocks/ripple.ts";
import { buildCircuit } from "../../src/circuit/circuit.ts";
import { simulate } from "../../src/circuit/netlist.ts";
import { exactResult } from "../../src/circuit/operation.ts";
import { errorFormOf } from "../../src/engine/form/error-form.ts";
import { design, evaluate } from "../../src/index.ts";
import { allInputs } from "../support/naive.js";
import { mutated, randomCircuits } from "../support/random-circuits.js";

function valueOf({ net, inputs, error }, shapes, operands) {
  const { netlist } = net;
  const values = new Int32Array(netlist.gates.length);
  const bits = shapes.flatMap(({ width }, index) =>
    Array.from({ length: width }, (_, bit) => Number((operands[index] >> BigInt(bit)) & 1n)),
  );
  inputs.forEach((wire, index) => (values[wire] = bits[index]));
  simulate(netlist, values);
  return [...error.weights].reduce((sum, [wire, weight]) => sum + weight * BigInt(values[wire] & 1), error.constant);
}

function expectFormHolds(circuit, against) {
  const comparison = comparisonOf(circuit, { against, overflow: "count" });
  const form = errorFormOf(comparison);
  const wrong = allInputs(circuit.inputs).filter((operands) => {
    const exact = against ? evaluate(against, operands) : exactResult(circuit.operation, operands);
    if (exact === undefined) return false;
    const gap = evaluate(circuit, operands) - exact - valueOf(form, comparison.operands, operands);
    return BigInt.asUintN(form.error.bits, gap) !== 0n;
  });
  expect(wrong).toEqual([]);
}

test("the form of a random netlist is its error, for every operation", () =>
  fc.assert(
    fc.property(randomCircuits({ inputBits: 6 }), (circuit) => expectFormHolds(circuit)),
    { seed: 1, numRuns: 100 },
  ));

test("the form of one altered multiplier against another is their difference", () =>
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [one, other] = ["mul/dadda:width=4,adder=kogge-stone", "mul/array:width=4"].map((spec) => design(spec));
      expectFormHolds(mutated(one, 2, seed), mutated(other, 1, seed));
    }),
    { seed: 2, numRuns: 30 },
  ));

test("a broken array's error is the partial products that it leaves out, at any width", () => {
  const { error } = errorFormOf(comparisonOf(design("mul/bam:width=40,vbl=3,hbl=0"), {}));
  expect([...error.weights.values()].map(Number).sort((x, y) => y - x)).toEqual([-1, -2, -2, -4, -4, -4]);
});

test("a carry that leans on a distant fact, as in evolved multipliers, is still a carry", () => {
  const inputs = [
    { name: "a", width: 20 },
    { name: "b", width: 2 },
  ];
  const circuit = buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => {
    const [low, high] = b.map((bit) => a.map((other) => net.and(bit, other)));
    const sum = rippleAdder(net, low.slice(1), high.slice(0, -1));
    // The rows carry only if b[1] is set, so the last carry need not read it.
    return [low[0], ...sum.slice(0, -1), net.xor(sum.at(-1), high.at(-1)), net.and(sum.at(-1), a.at(-1))];
  });
  expect(errorFormOf(comparisonOf(circuit, {})).error.weights.size).toBe(0);
});

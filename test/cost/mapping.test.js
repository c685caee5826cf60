import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cycleOf } from "../../src/mapping/cycle.ts";
import { implement } from "../../src/mapping/implement.ts";
import { cost } from "../../src/analysis/cost/index.ts";
import { buildMapped } from "../../src/mapping/mapped.ts";
import { design } from "../../src/catalog/index.ts";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.ts";
import { flattened, mutated, randomCircuits } from "../support/random-circuits.js";
import { bits, outputWords } from "./support.js";

function mappedCircuit(circuit) {
  const mapped = implement(cycleOf(circuit));
  return buildCircuit({ inputs: operandShapes(circuit) }, (net, ...operands) => {
    const wires = buildMapped(net, mapped, operands.flat());
    return mapped.outputs.map((output) => wires[output]);
  });
}

function expectSameFunction(circuit) {
  expect(outputWords(mappedCircuit(circuit))).toBe(outputWords(circuit));
}

/** A ripple adder whose top `selected` bits are worked out for both carries, and chosen. */
const carrySelect = (width, selected) =>
  buildCircuit({ inputs: ["a", "b"].map((name) => ({ name, width })) }, (net, a, b) => {
    const ripple = (from, to, carryIn) => {
      let carry = carryIn;
      const sums = a.slice(from, to).map((x, bit) => {
        const adder = net.fullAdder(x, b[from + bit], carry);
        carry = adder.carry;
        return adder.sum;
      });
      return [...sums, carry];
    };
    const low = ripple(0, width - selected, net.zero);
    const select = low.pop();
    const [ifZero, ifOne] = [net.zero, net.one].map((carry) => ripple(width - selected, width, carry));
    return [...low, ...ifZero.map((wire, bit) => net.mux(select, ifOne[bit], wire))];
  });

describe("the mapped netlist equals the original", () => {
  test("for random gates", () => {
    fc.assert(fc.property(randomCircuits({ inputBits: 9 }), expectSameFunction), { seed: 1, numRuns: 300 });
  });

  test("for damaged adders and multipliers", () => {
    const originals = [carrySelect(5, 2), design("mul/dadda:width=4"), design("mul/array:width=4")];
    for (let seed = 0; seed < 150; seed++) expectSameFunction(mutated(originals[seed % 3], seed % 4, seed));
  });

  test.each(["mul/wallace:width=8", "mul/mitchell:width=8", "mul/cam1", "mul/drum:width=8,k=4", "mul/ma:width=8"])(
    "for %s",
    (spec) => expectSameFunction(design(spec)),
  );
});

describe("cells", () => {
  test.each([
    ["a NAND", 2, (net, [a, b]) => [net.or(net.not(a), net.not(b))], { nand2: 1 }],
    [
      "an XOR of four NANDs",
      2,
      (net, [a, b]) => [net.nand(net.nand(a, net.nand(a, b)), net.nand(b, net.nand(a, b)))],
      { xor2: 1 },
    ],
    ["an AOI22", 4, (net, [a, b, c, d]) => [net.and(net.nand(a, b), net.nand(c, d))], { aoi22: 1 }],
    ["an OAI21", 3, (net, [a, b, c]) => [net.or(net.not(a), net.nor(b, c))], { oai21: 1 }],
    ["both phases of a gate", 2, (net, [a, b]) => [net.and(a, b), net.nand(a, b)], { nand2: 1, inv: 1 }],
    ["a half adder of gates", 2, (net, [a, b]) => [net.xor(a, b), net.and(a, b)], { "half-adder": 1 }],
    [
      "a full adder whose carry is a sum of products",
      3,
      (net, [a, b, c]) => [net.xor(a, net.xor(b, c)), net.or(net.and(a, b), net.and(a, c), net.and(b, c))],
      { "full-adder": 1 },
    ],
    [
      "a full subtractor",
      3,
      (net, [a, b, c]) => [net.xnor(a, b, c), net.majority(net.not(a), b, c)],
      { "full-adder": 1, inv: 1 },
    ],
  ])("%s", async (_, inputs, generate, cells) => expect((await cost(bits(inputs, generate))).cells).toEqual(cells));

  test("an n by n array has n² ANDs, n(n − 2) full adders and n half adders", async () => {
    expect((await cost(design("mul/array:width=8"))).cells).toEqual({ and2: 64, "full-adder": 48, "half-adder": 8 });
  });

  test("a chain of 20,000 gates needs no deep stack", () => {
    const chain = bits(20_000, (net, pins) => [pins.reduce((x, y) => net.xor(x, y))]);
    expect(implement(cycleOf(chain), undefined, { asDrawn: true }).instances).toHaveLength(19_999);
  });
});

describe("a roundabout last adder", () => {
  test("keeps a fault on one input in 65,536, which random inputs do not show", () => {
    const adder = carrySelect(8, 2);
    const faulty = buildCircuit({ inputs: operandShapes(adder) }, (net, a, b) => {
      const sums = instantiate(net, adder, [a, b])[0].wires;
      return sums.with(7, net.and(sums[7], net.nand(...a, ...b)));
    });
    expectSameFunction(faulty);
  });
});

test.each(["mul/dadda:width=8", "mul/esposito:width=8", "mul/drum:width=8,k=4", "add/loa:width=16,k=6"])(
  "%s costs about the same as plain gates of any style",
  async (spec) => {
    const original = await cost(design(spec));
    for (const style of [1, 2]) {
      const flat = await cost(flattened(design(spec), style));
      for (const figure of ["area", "delay", "power"])
        expect(Math.abs(flat[figure] / original[figure] - 1), figure).toBeLessThan(0.05);
    }
  },
);

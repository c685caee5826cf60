import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Builder } from "../../src/circuit/builder.ts";
import { design } from "../../src/index.ts";
import { recoverAdders } from "../../src/logic/recover-adders.ts";
import { LinearForm } from "../../src/logic/rewriting/linear-form.ts";
import { LocalCut } from "../../src/logic/rewriting/local-cut.ts";
import { hasMergedAdders, refit } from "../../src/logic/rewriting/refit.ts";
import { linearFormOf, Rewriter } from "../../src/logic/rewriting/rewrite.ts";
import { factorsOf } from "../../src/logic/rewriting/span.ts";
import { supportsOf, tabulate, valueAt } from "../../src/logic/rewriting/tabulate.ts";
import { Signatures } from "../../src/logic/signatures.ts";
import { readCircuit } from "../../src/node/index.ts";
import { sizeOfMask } from "../../src/support/integers.ts";
import { lookUpMapped, mutated, randomCircuits } from "../support/random-circuits.js";

function wordOf(circuit) {
  const { netlist, inputs: ports, outputs } = recoverAdders(circuit);
  const net = new Builder();
  const inputs = net.input(ports.flatMap((port) => port.wires).length);
  const copies = net.copy(netlist, inputs);
  return { net, inputs, word: outputs[0].wires.map((wire) => copies[wire]) };
}

/** The form that single adders lead to. */
function withoutRefit({ net, word }) {
  const form = new LinearForm(net, word.length);
  word.forEach((wire, bit) => form.add(wire, 1n << BigInt(bit)));
  const rewriter = new Rewriter(net, word);
  rewriter.rewrite(form);
  return { form, rewrite: () => rewriter.rewrite(form) };
}

/** The first input on which a form differs from its word, or −1. */
function firstDifference({ weights, constant, bits }, { net, inputs, word }) {
  const terms = [...weights, ...word.map((wire, bit) => [wire, -(2 ** bit)])];
  const totals = new Int32Array(2 ** inputs.length).fill(Number(constant));
  tabulate(
    net.netlist,
    terms.map(([wire]) => wire),
    inputs,
  ).forEach((table, at) => {
    const weight = Number(terms[at][1]);
    for (let row = 0; row < totals.length; row++) totals[row] += weight * valueAt(table, row);
  });
  return totals.findIndex((total) => total % 2 ** bits !== 0);
}

function widestSupportOf({ net, weights }) {
  const supports = supportsOf(net.netlist);
  return Math.max(...[...weights.keys()].map((wire) => sizeOfMask(supports[wire])));
}

test("the factors that are found for a sum of vectors give that sum", () => {
  const vectors = fc.array(fc.int32Array({ min: 0, max: 1, minLength: 12, maxLength: 12 }), { maxLength: 16 });
  const factors = fc.int32Array({ min: -9, max: 9, minLength: 16, maxLength: 16 });
  fc.assert(
    fc.property(vectors, factors, fc.integer({ min: 1, max: 32 }), (vectors, factors, bits) => {
      const sumBy = (some) =>
        new Int32Array(12).map((_, row) => vectors.reduce((sum, vector, at) => sum + some[at] * vector[row], 0));
      const residues = (sum) => sum.map((value) => value << (32 - bits));
      expect(residues(sumBy(factorsOf(sumBy(factors), vectors, bits)))).toEqual(residues(sumBy(factors)));
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(factorsOf(Int32Array.of(0, 1), [Int32Array.of(1, 1), Int32Array.of(1, -1)], 8)).toBeUndefined();
});

test("a row of a cut is excused only if no input reaches it, however rare that input is", () => {
  const net = new Builder();
  const inputs = net.input(40);
  const cut = new LocalCut(net, [net.and(...inputs), net.or(...inputs)]);
  expect(cut.reachedAmong([0b01])).toBe("none");
  expect(cut.reachedAmong([0b01, 0b11])).toBe(0b11);
});

test("a refitted form equals its word on every input, in mapped, faulty and random netlists", () => {
  const specs = ["array:width=5", "dadda:width=6", "dadda:width=5,signed=1", "sdlc:width=6"];
  const mapped = fc
    .tuple(fc.constantFrom(...specs), fc.nat(2), fc.nat())
    .map(([spec, faults, seed]) => lookUpMapped(mutated(design(`mul/${spec}`), faults, seed), seed));
  let refitted = 0;
  fc.assert(
    fc.property(fc.oneof({ arbitrary: mapped, weight: 3 }, { arbitrary: randomCircuits(), weight: 1 }), (circuit) => {
      const built = wordOf(circuit);
      const { form, rewrite } = withoutRefit(built);
      // So few signatures make many wrong guesses.
      refit(form, new Signatures(1), () => (refitted++, rewrite()));
      expect(firstDifference(form, built)).toBe(-1);
    }),
    { seed: 4, numRuns: 30 },
  );
  expect(refitted).toBeGreaterThan(20);
});

test("a multiplier that ABC mapped to look-up tables is rewritten past its adders", async () => {
  const circuit = await readCircuit(fileURLToPath(new URL("netlists/sdlc-8-mapped.blif", import.meta.url)), {
    op: "mul",
  });
  expect(widestSupportOf(withoutRefit(wordOf(circuit)).form)).toBe(16);
  const built = wordOf(circuit);
  const form = linearFormOf(built.net, built.word);
  expect(widestSupportOf(form)).toBeLessThanOrEqual(6);
  expect(firstDifference(form, built)).toBe(-1);
});

test.each(["esposito", "mitchell", "acm"])("no refit is sought behind the approximate cells of mul/%s", (name) => {
  expect(hasMergedAdders(withoutRefit(wordOf(design(`mul/${name}:width=8`))).form)).toBe(false);
});

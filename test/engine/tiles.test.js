import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { requestOf } from "../../src/analysis/error/request.ts";
import { multiplyWords } from "../../src/blocks/exact-sums.ts";
import { resize } from "../../src/blocks/bus.ts";
import { buildCircuit, instantiate } from "../../src/circuit/circuit.ts";
import { planSweep } from "../../src/engine/sweeps/planner.ts";
import { recoverAdders } from "../../src/logic/recover-adders.ts";
import { outcomesOf } from "../../src/engine/scoring/scalar-scorer.ts";
import { planFallbackSweep } from "../../src/engine/sweeps/fallback.ts";
import { planPlainSweep } from "../../src/engine/sweeps/plain.ts";
import { planTiledSweep } from "../../src/engine/sweeps/tiled.ts";
import { product, portWord, bitsOf, sumTerms } from "../../src/engine/comparison/words.ts";
import { design } from "../../src/index.ts";
import { chunks } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { expectNear } from "../support/naive.js";
import { flattened, mutated, randomCircuit } from "../support/random-circuits.js";
import { total } from "../support/sweeps.js";

const INTEGERS = ["count", "wrong", "absolute", "signed", "squared", "worstDistance", "largestExact", "nonzero"];

/** Forces the tiled sweep, holds it to the plain one on the circuit as given, and returns its tiles. */
async function expectSameAsPlain(circuit, part) {
  const { comparison, needs } = requestOf(circuit, {});
  const job = planTiledSweep({ ...comparison, design: recoverAdders(circuit) }, needs, part);
  const [tiled, plain] = [await total(job), await total(planPlainSweep(comparison, needs, part))];
  for (const field of INTEGERS) expect(tiled[field], field).toBe(plain[field]);
  expectNear(tiled.relativeSum, plain.relativeSum, 1e-6);
  expectNear(tiled.worstRelative, plain.worstRelative, 1e-15);
  const [{ actual, exact }] = outcomesOf(comparison, [tiled.worstInput]);
  expect(actual > exact ? actual - exact : exact - actual).toBe(plain.worstDistance);
  return job.tiles;
}

/** The exact product plus random terms of the given reach into the second operand, modulo the result's width. */
function perturbedProduct({ seed, widths, signs, spareBits, weightBits, terms, isSplit, usedBits = Infinity }) {
  const random = new Random(seed);
  const inputs = widths.map((width, index) => ({ name: "ab"[index], width, signed: signs[index] }));
  const bits = widths[0] + widths[1] + spareBits;
  return buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => {
    const [x, y] = [a, b].map((wires, index) => portWord({ wires, signed: signs[index] }));
    const exact = bitsOf(product(net, x, y), bits);
    const pick = (wires) => wires[random.below(Math.min(wires.length, usedBits))];
    const extra = Array.from({ length: terms }, () => {
      const half = b.length >> 1;
      const groups = chunks(random.below(2) ? b.slice(0, half) : b.slice(half), seed % 2 ? half + 1 : 3);
      const part = isSplit ? groups[random.below(groups.length)] : b;
      const wire = net.mux(pick(a), net.and(pick(part), pick(part)), net.nor(pick(a), pick(part)));
      return { wire, weight: BigInt.asIntN(weightBits, random.bits(weightBits)) };
    });
    const word = exact.map((wire, bit) => ({ wire, weight: 1n << BigInt(bit) }));
    return sumTerms(net, [...word, ...extra], 0n, bits);
  });
}

function withResultBits(circuit, bits) {
  const inputs = circuit.inputs.map(({ name, wires }) => ({ name, width: wires.length }));
  return buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) =>
    resize(instantiate(net, circuit, [a, b])[0].wires, bits),
  );
}

const shapes = (first, second, spareBits) =>
  fc.record({
    seed: fc.nat(),
    widths: fc.tuple(fc.integer(first), fc.integer(second)),
    signs: fc.tuple(fc.boolean(), fc.boolean()),
    spareBits,
    weightBits: fc.integer({ min: 1, max: 34 }),
    terms: fc.integer({ min: 0, max: 12 }),
  });

describe("products with random terms added, of either sign and large enough to wrap", () => {
  test("split into tables, for results up to 48 bits", async () => {
    const ways = new Set();
    await fc.assert(
      fc.asyncProperty(shapes({ min: 3, max: 6 }, { min: 6, max: 13 }, fc.nat(29)), async (shape) => {
        const { comparison, needs } = requestOf(perturbedProduct({ ...shape, isSplit: true }), {});
        fc.pre(planTiledSweep({ ...comparison, design: recoverAdders(comparison.design) }, needs));
        for (const { way } of await expectSameAsPlain(comparison.design)) ways.add(way);
      }),
      { seed: 1, numRuns: 80 },
    );
    expect(ways).toContain("split");
  });

  test("are swept densely where they do not split, for results up to 32 bits", async () => {
    let dense = 0;
    await fc.assert(
      fc.asyncProperty(shapes({ min: 1, max: 2 }, { min: 12, max: 17 }, fc.nat(13)), async (shape) => {
        const circuit = perturbedProduct({ ...shape, terms: 12 + shape.terms });
        if ((await expectSameAsPlain(circuit)).some(({ way }) => way === "dense")) dense++;
      }),
      { seed: 2, numRuns: 60 },
    );
    expect(dense).toBeGreaterThan(30);
  });

  test("are swept densely for results up to 48 bits, with errors of any size", async () => {
    let dense = 0;
    await fc.assert(
      fc.asyncProperty(shapes({ min: 1, max: 2 }, { min: 12, max: 17 }, fc.nat(15)), async (shape) => {
        const spareBits = 33 + shape.spareBits - shape.widths[0] - shape.widths[1];
        const circuit = perturbedProduct({ ...shape, spareBits, weightBits: 14 + shape.weightBits, terms: 20 });
        if ((await expectSameAsPlain(circuit)).some(({ way }) => way === "dense")) dense++;
      }),
      { seed: 7, numRuns: 60 },
    );
    expect(dense).toBeGreaterThan(30);
  });

  test("are swept once for all values of the top bits that the error ignores", async () => {
    let copied = 0;
    await fc.assert(
      fc.asyncProperty(shapes({ min: 7, max: 8 }, { min: 14, max: 15 }, fc.nat(1)), async (shape) => {
        const weightBits = 1 + (shape.weightBits % 9);
        const tiles = await expectSameAsPlain(perturbedProduct({ ...shape, weightBits, terms: 30, usedBits: 12 }));
        if (tiles.some(({ columns }) => columns.copies > 1)) copied++;
      }),
      { seed: 3, numRuns: 12 },
    );
    expect(copied).toBeGreaterThan(0);
  });
});

test("short columns that do not split are one table each", () =>
  fc.assert(
    fc.asyncProperty(shapes({ min: 3, max: 7 }, { min: 3, max: 7 }, fc.nat(30)), async (shape) => {
      await expectSameAsPlain(perturbedProduct({ ...shape, terms: 20 + shape.terms }));
    }),
    { seed: 6, numRuns: 40 },
  ));

test("random netlists, which have no adders to speak of", () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.boolean(), fc.integer({ min: 16, max: 48 }), async (seed, signed, resultBits) => {
      const shape = { seed, widths: [3, 13], signs: [signed, signed], resultBits, resultSigned: signed, gates: 300 };
      await expectSameAsPlain(randomCircuit({ ...shape, operation: { kind: "mul" } }));
    }),
    { seed: 4, numRuns: 50 },
  ));

test.each([
  "mul/sdlc:width=12,depth=3,adder=kogge-stone",
  "mul/sdlc:width=12,signed=1,adder=cla",
  "mul/bam:width=12,vbl=9,hbl=1",
  "mul/esposito:width=12,steps=2",
  "mul/drum:width=12,k=4",
  "mul/am2:width=12,k=12",
])("%s, in plain gates and with gates changed at random", async (spec) => {
  await expectSameAsPlain(mutated(flattened(design(spec), spec.length), 2, 1));
  await expectSameAsPlain(mutated(design(spec), 1, 2));
});

test.each([0, 1])("rows of a 24x24 multiplier (signed: %i) are swept densely", async (signed) => {
  const circuit = design(`mul/esposito:width=24,steps=2,signed=${signed},adder=rca`);
  expect((await expectSameAsPlain(circuit, { bits: 24, index: 0xd3a9b7 })).map(({ way }) => way)).toContain("dense");
});

test("the parts of the inputs are the same in every sweep", () =>
  fc.assert(
    fc.asyncProperty(shapes({ min: 6, max: 6 }, { min: 6, max: 6 }, fc.nat(2)), fc.nat(8), async (shape, bits) => {
      const { comparison, needs } = requestOf(perturbedProduct({ ...shape, isSplit: true }), {});
      const part = { bits, index: shape.seed % 2 ** bits };
      const inputs = Array.from({ length: 2 ** (12 - bits) }, (_, low) => BigInt(part.index * 2 ** (12 - bits) + low));
      const errors = inputs
        .flatMap((input) => outcomesOf(comparison, [input]))
        .map(({ actual, exact }) => actual - exact);
      const expected = { count: BigInt(inputs.length), signed: errors.reduce((sum, error) => sum + error) };
      const jobs = [planTiledSweep, planPlainSweep, planFallbackSweep].map((plan) => plan(comparison, needs, part));
      fc.pre(jobs[0]);
      for (const job of jobs) expect(await total(job), job.kind).toMatchObject(expected);
    }),
    { seed: 5, numRuns: 40 },
  ));

describe("the planner", () => {
  const multiplier = (width, alter, operation = { kind: "mul" }) =>
    buildCircuit({ inputs: ["a", "b"].map((name) => ({ name, width })), operation }, (net, a, b) =>
      alter(multiplyWords(net, a, b), net, a, b),
    );
  const plan = (circuit) => {
    const { comparison, needs } = requestOf(circuit, {});
    return planSweep(comparison, needs).job;
  };

  test("scores a result that leaves out its low bits at its scale", async () => {
    const job = plan(multiplier(12, (word) => word.slice(12), { kind: "mul", fractionBits: -12 }));
    const rests = (a) => Array.from({ length: 4096 }, (_, b) => (a * b) % 4096).reduce((sum, rest) => sum + rest);
    const absolute = Array.from({ length: 4096 }, (_, a) => rests(a)).reduce((sum, rest) => sum + rest);
    expect((await total(job)).absolute).toBe(BigInt(absolute));
  });

  test("scores products that do not fit the port, where the operation asks for that", async () => {
    const job = plan(multiplier(12, (word) => word.slice(0, 20), { kind: "mul", exactBits: 24 }));
    expect((await total(job)).worstDistance).toBe(15n << 20n);
  });

  test("comes to an end on a network of XORs with very many paths", () => {
    const circuit = multiplier(12, (word, net, a, b) => {
      const wires = [...a, ...b];
      for (let gate = 0; gate < 600; gate++) wires.push(net.xor(wires.at(-1), wires.at(-2 - ((gate * 7) % 20))));
      return word.with(23, net.xor(word[23], wires.at(-1)));
    });
    expect(plan(circuit).seconds).toBeLessThan(Infinity);
  });

  test("cuts a wide circuit at its leading ones until every tile splits", async () => {
    const tiles = await expectSameAsPlain(withResultBits(design("mul/drum:width=12,k=4"), 40));
    expect(tiles.length).toBeGreaterThan(1);
    expect(plan(design("mul/drum:width=20,k=6")).kind).toBe("tiled");
  });

  test("does not take a wide circuit whose rows wrap for one that is quick", () => {
    const wrapping = (word, net, a, b) => word.with(39, net.xor(word[39], net.and(a[1], b[2]), net.and(a[3], b[15])));
    expect(plan(multiplier(20, wrapping)).seconds).toBeGreaterThan(100 * plan(multiplier(20, (word) => word)).seconds);
  });
});

test.each([28, 40])("a commutative circuit with %i result bits is swept on one side of its diagonal", async (bits) => {
  const tiles = await expectSameAsPlain(withResultBits(design("mul/mitchell:width=14"), bits));
  expect(tiles.some(({ isMirrored }) => isMirrored)).toBe(true);
});

test("a circuit that is commutative but for one gate is not", () => {
  const inputs = ["a", "b"].map((name) => ({ name, width: 15 }));
  const circuit = buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => {
    const word = multiplyWords(net, a, b);
    return word.with(0, net.xor(word[0], net.and(...a, ...b.slice(1))));
  });
  const { comparison, needs } = requestOf(circuit, {});
  expect(planTiledSweep(comparison, needs).tiles.some(({ isMirrored }) => isMirrored)).toBe(false);
});

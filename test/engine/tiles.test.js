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
import { design } from "../../src/index.ts";
import { flattened, mutated, randomCircuit } from "../support/random-circuits.js";
import { expectSameAsPlain, perturbedProduct, wayOf } from "../support/tiles.js";
import { total } from "../support/sweeps.js";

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
        for (const tile of await expectSameAsPlain(comparison.design)) ways.add(wayOf(tile));
      }),
      { seed: 1, numRuns: 40 },
    );
    expect(ways).toContain("split");
  });

  test("are swept densely where they do not split, for results up to 32 bits", async () => {
    let dense = 0;
    await fc.assert(
      fc.asyncProperty(shapes({ min: 1, max: 2 }, { min: 12, max: 17 }, fc.nat(13)), async (shape) => {
        const circuit = perturbedProduct({ ...shape, terms: 12 + shape.terms });
        if ((await expectSameAsPlain(circuit, {}, { forced: "dense" })).some((tile) => wayOf(tile) === "dense"))
          dense++;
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
        if ((await expectSameAsPlain(circuit, {}, { forced: "dense" })).some((tile) => wayOf(tile) === "dense"))
          dense++;
      }),
      { seed: 7, numRuns: 24 },
    );
    expect(dense).toBeGreaterThan(12);
  });

  test("are swept once for all values of the top bits that the error ignores", async () => {
    let copied = 0;
    await fc.assert(
      fc.asyncProperty(shapes({ min: 7, max: 8 }, { min: 14, max: 15 }, fc.nat(1)), async (shape) => {
        const weightBits = 1 + (shape.weightBits % 9);
        const circuit = perturbedProduct({ ...shape, weightBits, terms: 30, usedBits: 12 });
        const tiles = await expectSameAsPlain(circuit, {}, { forced: "dense" });
        if (tiles.some(({ copies }) => copies.length > 0)) copied++;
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
  expect(
    (await expectSameAsPlain(circuit, {}, { part: { bits: 24, index: 0xd3a9b7 }, forced: "dense" })).map(wayOf),
  ).toContain("dense");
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
      const jobs = [planPlainSweep, planFallbackSweep].map((plan) => plan(comparison, needs, part));
      jobs.unshift(planTiledSweep(comparison, needs, { part }));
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
    const tiles = await expectSameAsPlain(withResultBits(design("mul/drum:width=12,k=4"), 40), {}, { forced: "split" });
    expect(tiles.length).toBeGreaterThan(1);
    expect(plan(design("mul/drum:width=20,k=6")).kind).toBe("tiled");
  });

  test("takes a circuit whose rows wrap slice by slice", async () => {
    const wrapping = (word, net, a, b) => word.with(23, net.xor(word[23], net.and(a[1], b[2]), net.and(a[3], b[9])));
    expect((await expectSameAsPlain(multiplier(12, wrapping), {}, { forced: "split" })).map(wayOf)).toContain("split");
  });
});

test.each([28, 40])("a commutative circuit with %i result bits is swept on one side of its diagonal", async (bits) => {
  const tiles = await expectSameAsPlain(withResultBits(design("mul/mitchell:width=14"), bits), {}, { forced: "dense" });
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

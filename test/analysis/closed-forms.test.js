import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseBounds } from "../../src/analysis/bounds/bounds.ts";
import { Knowledge } from "../../src/analysis/bounds/knowledge.ts";
import { tryClosedForms } from "../../src/analysis/error/closed-forms.ts";
import { METRIC_NAMES } from "../../src/analysis/error/metrics.ts";
import { reportOf } from "../../src/analysis/error/report.ts";
import { requestOf } from "../../src/analysis/error/request.ts";
import { analyzeBySampling } from "../../src/analysis/error/sampled.ts";
import { rippleAdder } from "../../src/blocks/ripple.ts";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.ts";
import { analyze, check, design } from "../../src/index.ts";
import { valueOfFraction } from "../../src/support/fraction.ts";
import { flattened, mutated, randomCircuits } from "../support/random-circuits.js";

const MEANS = ["er", "med", "nmed", "mred", "bias", "mse", "stddev", "wce"];
const distance = ({ worst }) => (worst ? (worst.actual > worst.exact ? 1n : -1n) * (worst.actual - worst.exact) : 0n);

/** Holds all that the closed forms claim to a full sweep, and returns the metrics that they gave. */
async function expectSound(circuit, options = {}, sweepSeconds = 0) {
  const request = requestOf(circuit, { ...options, threads: 1 });
  const finding = await tryClosedForms(request, sweepSeconds);
  if (!finding) return [];
  const report = reportOf(request, finding);
  const swept = await analyze(circuit, { ...options, method: "exhaustive", threads: 1 });
  const slack = (name) => (name === "mred" ? 2e-6 : 1e-10) * Math.abs(swept.metrics[name.replace("bias", "med")]);
  for (const [name, value] of Object.entries(report.metrics))
    expect(Math.abs(value - swept.metrics[name]), name).toBeLessThanOrEqual(slack(name));
  if (report.sums) expect(swept.sums).toMatchObject(report.sums);
  expect(report.inputs).toBe(swept.inputs);
  expect(distance(report)).toBeLessThanOrEqual(distance(swept));
  expect(finding.ceilings.wce).toBeGreaterThanOrEqual(distance(swept));

  const knowledge = new Knowledge(request);
  knowledge.learn(finding);
  for (const bound of parseBounds(Object.keys(swept.metrics).map((name) => `${name}<1`))) {
    const { low, high } = knowledge.rangeOf(bound);
    const [value, margin] = [swept.metrics[bound.metric], slack(bound.metric)];
    if (low) expect(valueOfFraction(low), bound.metric).toBeLessThanOrEqual(value + margin);
    if (high) expect(valueOfFraction(high), bound.metric).toBeGreaterThanOrEqual(value - margin);
  }
  return Object.keys(report.metrics);
}

const ONE_SIGN = [
  "mul/bam:width=7,vbl=6,hbl=1",
  "mul/trum:width=7,k=2",
  "mul/udm:width=8",
  "mul/sdlc:width=7,depth=3",
  "mul/ppam:width=7,j=1,k=2",
  "mul/esposito:width=8,steps=1",
  "mul/truncated:width=7,rows=baugh-wooley,drop=5",
  "mul/truncated:width=8,rows=booth8,drop=6",
  "mul/bbm:width=8,vbl=6",
];
const BOTH_SIGNS = [
  "mul/truncated:width=7,drop=6,guard=2,round=1,constant=1,adder=kogge-stone",
  "mul/compressor:width=7,cell=momeni2",
  "mul/ma:width=7,cell=m1",
  "mul/tbm:width=8,k=2",
  "mul/abm:width=8,k=4,fix=none",
  "mul/venkatachalam:width=8",
];
const EXACT = ["mul/dadda:width=6,adder=hybrid", "mul/booth8:width=6", "mul/wallace:width=6,signed=1"];

describe("closed forms equal a full sweep", () => {
  test.each(ONE_SIGN)("%s has them for every mean and the worst case, in plain gates too", async (spec) => {
    for (const circuit of [design(spec), flattened(design(spec), 2)])
      expect(await expectSound(circuit)).toEqual(expect.arrayContaining(MEANS));
  });

  test.each(["mul/tbm:width=8,k=2", "mul/abm:width=8,k=4,fix=none", "mul/truncated:width=7,drop=5,constant=1"])(
    "%s errs both ways, and has them for the bias and the mean square",
    async (spec) => expect(await expectSound(design(spec))).toEqual(expect.arrayContaining(["bias", "mse", "wce"])),
  );

  test("an error whose sign follows an operand's has a mean size and a mean relative size", async () => {
    const gated = buildCircuit(
      { inputs: ["a", "b"].map((name) => ({ name, width: 6, signed: true })), operation: { kind: "mul" } },
      (net, a, b) => instantiate(net, design("mul/dadda:width=6,signed=1"), [a, b.with(1, net.zero)]),
    );
    expect(await expectSound(gated)).toEqual(expect.arrayContaining(["med", "mred"]));
  });

  const DISTRIBUTIONS = [
    { distribution: [{ min: 3, max: 50 }, { min: 1 }] },
    { distribution: [{ mean: 20, sd: 9 }, { bits: 0.3 }] },
    {
      distribution: [
        {
          histogram: [
            [0, 5],
            [7, 1],
            [33, 2],
            [63, 4],
          ],
        },
        45,
      ],
    },
    { distribution: [{ bits: [1, 0.5, 0, 0.5, 0.5, 1, 0.5] }, undefined] },
    {
      mixture: [
        { weight: 1, distribution: [{ max: 9 }, { min: 30 }] },
        { weight: 3, distribution: [{ mean: 40, sd: 5 }, 7] },
      ],
    },
    { zero: "one" },
    { zero: "zero", norm: "range" },
  ];

  test.each(DISTRIBUTIONS)("under %j", async (options) => {
    for (const spec of ["mul/sdlc:width=7,depth=2", "mul/truncated:width=7,rows=booth4,drop=5"])
      expect(await expectSound(design(spec), options)).toEqual(
        expect.arrayContaining(["er", "med", "mred", "bias", "mse"]),
      );
  });

  test.each([{}, ...DISTRIBUTIONS.slice(0, 4)])(
    "an error of both signs and few inputs is swept on those, under %j",
    async (options) => {
      for (const rows of ["and", "baugh-wooley"]) {
        const circuit = design(`mul/truncated:width=7,rows=${rows},drop=4,guard=2,round=1`);
        const given = await expectSound(circuit, options, 100);
        expect(given).toEqual(expect.arrayContaining(MEANS));
      }
    },
  );

  test("so does the difference of two designs", async () => {
    const given = await expectSound(design("mul/sdlc:width=7"), { against: design("mul/bam:width=7,vbl=5,hbl=0") });
    expect(given).toEqual(expect.arrayContaining(["bias", "mse"]));
  });
});

describe("closed forms and bounds never claim what a full sweep denies", () => {
  test("on multipliers with gates changed at random", async () => {
    const seen = new Set();
    const specs = fc.constantFrom(...ONE_SIGN, ...BOTH_SIGNS, ...EXACT);
    await fc.assert(
      fc.asyncProperty(specs, fc.nat(), fc.integer({ min: 0, max: 3 }), async (spec, seed, changes) => {
        const circuit = mutated(seed % 3 ? flattened(design(spec), seed) : design(spec), changes, seed);
        const options =
          seed % 5 === 0
            ? { against: design(spec) }
            : seed % 5 === 1
              ? { distribution: { "*": { min: 2, max: 29 } } }
              : {};
        for (const name of await expectSound(circuit, options)) seen.add(name);
      }),
      { seed: 1, numRuns: 40 },
    );
    expect([...seen]).toEqual(expect.arrayContaining(MEANS));
  });

  test("on random netlists", async () => {
    let answered = 0;
    await fc.assert(
      fc.asyncProperty(randomCircuits({ inputBits: 8, kinds: ["mul", "add", "sub"] }), async (circuit) => {
        answered += Math.sign((await expectSound(circuit, { overflow: "count" })).length);
      }),
      { seed: 2, numRuns: Number(process.env.RUNS ?? 60) },
    );
    expect(answered).toBeGreaterThan(10);
  });
});

describe("beyond any sweep", () => {
  test("a truncated 48-bit multiplier has the textbook's figures", async () => {
    const { method, sampling, sums, wceRange } = await analyze(design("mul/bam:width=48,vbl=48,hbl=0"), {
      metrics: ["med", "wce"],
    });
    // Column c loses c + 1 products, each of which is 1 on a quarter of the inputs.
    const largest = 47n * 2n ** 48n + 1n;
    expect({ method, sampling, wceRange }).toEqual({
      method: "symbolic",
      wceRange: { atLeast: largest, atMost: largest },
    });
    expect(sums.absolute).toBe(largest * 2n ** 94n);
  });

  test("an error that reads 12 input bits has the figures of a narrow multiplier that makes the same", async () => {
    const [wide, narrow] = [32, 8].map((width) => design(`mul/truncated:width=${width},drop=6,guard=2,round=1`));
    const metrics = ["er", "med", "bias", "mse", "wce"];
    const report = await analyze(wide, { metrics });
    expect(report.sampling).toBeUndefined();
    expect(report.metrics).toEqual((await analyze(narrow, { metrics })).metrics);
  });

  test.each(["mul/ma:width=24,cell=h1", "mul/compressor:width=32,cell=momeni2"])(
    "%s has a proved worst case within twice one that is sampled",
    async (spec) => {
      const { wceRange } = await check(design(spec), { where: "wce>1", threads: 1 });
      const found = distance(await analyze(design(spec), { method: "sample", samples: 2 ** 17, metrics: ["wce"] }));
      expect(wceRange.atMost).toBeGreaterThanOrEqual(found);
      expect(wceRange.atMost).toBeLessThan(2n * found);
    },
  );

  test("what has no closed form is sampled, is said to be, and is the sharper for what has", async () => {
    const circuit = design("mul/truncated:width=24,drop=24,constant=0,rows=booth4,guard=0");
    const offset = withOffset(circuit, 2n ** 25n);
    const options = { metrics: ["med", "bias", "mse"], samples: 2 ** 18, threads: 1 };
    const [mixed, plain] = [await analyze(offset, options), await analyze(offset, { ...options, method: "sample" })];
    expect(mixed).toMatchObject({ method: "symbolic", sampling: { estimated: ["med"] } });
    const width = ({ intervals: { med } }) => med[1] - med[0];
    expect(width(mixed)).toBeLessThan(width(plain) / 2);
    expect(Math.abs(mixed.metrics.med - plain.metrics.med)).toBeLessThan(width(plain));
  });
});

test("intervals with control variates hold the true mean about as often as they say", async () => {
  const circuit = design("mul/truncated:width=10,drop=8,constant=1");
  const truth = (await analyze(circuit, { metrics: METRIC_NAMES.slice(0, 7) })).metrics;
  let held = 0;
  for (let seed = 1; seed <= 20; seed++) {
    const request = requestOf(circuit, { metrics: ["med", "mse"], samples: 2 ** 16, seed, threads: 1 });
    const known = { bias: truth.bias, mse: truth.mse };
    const [low, high] = (await analyzeBySampling(request, request.inputs.distribution, [], known)).intervals.med;
    held += low <= truth.med && truth.med <= high;
  }
  expect(held).toBeGreaterThanOrEqual(17);
});

function withOffset(circuit, offset) {
  return buildCircuit({ inputs: operandShapes(circuit), operation: circuit.operation }, (net, ...operands) => {
    const [{ wires }] = instantiate(net, circuit, operands);
    return rippleAdder(net, wires, net.constant(offset, wires.length)).slice(0, wires.length);
  });
}

import { describe, expect, test } from "vitest";
import { buildCircuit } from "../../src/circuit/circuit.ts";
import { analyze, design, evaluate } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";
import { expectNear } from "../support/naive.js";

const sample = (circuit, options) => analyze(circuit, { method: "sample", threads: 1, ...options });

/** A copy of a circuit whose lowest result bit is wrong where `isHit` of its operands is 1. */
function withFault(circuit, isHit) {
  const inputs = circuit.inputs.map(({ name, signed, wires }) => ({ name, signed, width: wires.length }));
  return buildCircuit({ name: "faulty", inputs, operation: circuit.operation }, (net, ...operands) => {
    const copied = net.copy(circuit.netlist, operands.flat());
    const [lowest, ...rest] = circuit.outputs[0].wires.map((wire) => copied[wire]);
    return [{ ...circuit.outputs[0], wires: [net.xor(lowest, isHit(net, ...operands)), ...rest] }];
  });
}

describe("95% intervals", () => {
  const RUNS = 200;
  test.each([
    ["mul/acm:width=16", 8192, { "*": { max: 2047 } }],
    ["mul/awtm:width=12", 8192, {}],
    ["div/aaxd", 4096, {}],
    ["add/aca:width=12,k=6", 8192, {}],
  ])("cover the exhaustive figures of %s in about 95 runs of 100", async (spec, samples, distribution) => {
    const circuit = design(spec);
    const metrics = ["er", "med", "nmed", "mred", "bias", "mse"];
    const truth = (await analyze(circuit, { metrics, distribution, threads: 1 })).metrics;
    const runs = [];
    for (const seed of range(RUNS))
      runs.push((await sample(circuit, { metrics, distribution, samples, seed })).intervals);
    const covering = metrics.map(
      (name) => runs.filter(({ [name]: [low, high] }) => low <= truth[name] && truth[name] <= high).length / RUNS,
    );
    // Three deviations of a count of 200 at 95% are 4.6 points. Intervals that always cover would be too wide.
    for (const share of covering) expect(share, String(covering)).toBeGreaterThan(0.904);
    expect(Math.min(...covering)).toBeLessThan(0.99);
  });

  test("hold where the largest errors of a wide adder are too rare for most runs to meet", async () => {
    const [circuit, metrics] = [design("add/aca:width=40,k=8"), ["med", "mse"]];
    const truth = (await analyze(circuit, { metrics, method: "symbolic" })).metrics;
    const runs = await Promise.all(range(100).map((seed) => sample(circuit, { metrics, samples: 2048, seed })));
    for (const name of metrics)
      expect(runs.filter(({ intervals }) => intervals[name][1] < truth[name]).length).toBeLessThanOrEqual(5);
  });

  test("stratified samples pin down an MRED that tiny products dominate", async () => {
    // Always 1 too high, so MRED is the mean of 1/(ab), the square of a harmonic mean.
    const count = 2 ** 24 - 1;
    const mred = ((Math.log(count) + 0.5772156649 + 0.5 / count) / count) ** 2;
    const { intervals } = await sample((a, b) => a * b + 1, { op: "mul", width: 24, samples: 50_000 });
    expect(intervals.mred[0]).toBeGreaterThan(0.9 * mred);
    expect(intervals.mred[1]).toBeLessThan(1.1 * mred);
  });

  test("errors that are met only among small operands do not narrow the intervals", async () => {
    const rare = withFault(design("add/trua:width=32,k=0"), (net, a, b) => net.and(a[0], net.nor(...b.slice(4, 24))));
    const { metrics, intervals } = await sample(rare, { samples: 10_000 });
    expect(metrics.med).toBeLessThan(2 ** -21);
    expect(intervals.med[1]).toBeGreaterThan(2 ** -21);
    expect(intervals.med[1]).toBeLessThan(10 / 10_000);
  });

  test("with no error seen, the bounds hold an error that is too rare to meet", async () => {
    const rare = withFault(design("add/trua:width=32,k=0"), (net, a, b) =>
      net.and(...range(20).map((bit) => (bit % 3 ? a[bit] : b[bit]))),
    );
    const { metrics, intervals, notes } = await sample(rare, { samples: 10_000 });
    expect(metrics.er).toBe(0);
    expect(intervals.er[0]).toBe(0);
    // Any rate over 3/n would most likely have shown.
    expect(intervals.er[1]).toBeGreaterThan(3 / 10_000);
    expect(intervals.er[1]).toBeLessThan(10 / 10_000);
    expect(intervals.med[1]).toBeGreaterThan(2 ** 33 * (3 / 10_000));
    expect(notes.join()).toContain("no sample had an error");
  });
});

describe("a seed", () => {
  const circuit = design("mul/drum:width=32,k=6");
  const everything = { metrics: "all", histogram: 16, bitErrors: true, within: [0.01], byMagnitude: true };

  test.each([
    { backend: "simd", samples: 1.5e7, histogram: 16 },
    { backend: "js", samples: 3e5, ...everything },
  ])("gives the same report on any number of threads ($backend)", async (options) => {
    const plans = [];
    const run = (threads) =>
      sample(design("mul/drum:width=12,k=4"), { ...options, threads, onPlan: (plan) => plans.push(plan.threads) });
    expect(await run(2)).toEqual(await run(1));
    expect(plans).toEqual([2, 1]);
  });

  test.each(["mul/drum:width=32,k=6", "add/aca:width=100,k=4", "div/aaxd"])(
    "gives both back ends the same samples of %s",
    async (spec) => {
      const [simd, js] = await Promise.all(
        ["simd", "js"].map((backend) => sample(design(spec), { ...everything, samples: 5000, backend })),
      );
      expect([simd.backend, js.backend]).toEqual(["simd", "js"]);
      expect(simd.inputs + simd.excluded.invalid + simd.excluded.overflow).toBe(5000n);
      expect([js.inputs, js.excluded, js.worst]).toEqual([simd.inputs, simd.excluded, simd.worst]);
      for (const [name, value] of Object.entries(simd.metrics)) expectNear(js.metrics[name], value, 1e-10);
      simd.bitErrors.forEach((share, bit) => expectNear(js.bitErrors[bit], share));
    },
  );

  test("differs from another", async () => {
    const [one, other] = await Promise.all([1, 2].map((seed) => sample(circuit, { samples: 1024, seed })));
    expect(one.metrics.med).not.toBe(other.metrics.med);
  });
});

test("the worst case is a true lower bound, which the search raises to the known value", async () => {
  const circuit = design("add/loa:width=48,k=20");
  const report = await sample(circuit, { samples: 200_000 });
  expect(report).toMatchObject({ lowerBounds: ["wce", "wcre"], metrics: { wce: 2 ** 19 } });
  expect(report.intervals).not.toHaveProperty("wce");
  expect(evaluate(circuit, report.worst.operands)).toBe(report.worst.actual);
  expectNear(report.metrics.nmed, report.metrics.med / (2 ** 49 - 2));
});

test("sampling goes on until the precision is reached, with progress that only rises", async () => {
  const progress = [];
  const options = { metrics: ["med", "mred"], precision: 0.004, onProgress: ({ done }) => progress.push(done) };
  const { metrics, intervals, notes } = await sample(design("mul/mitchell:width=16"), options);
  const reach = Math.max(...options.metrics.map((name) => intervals[name][1] / metrics[name] - 1));
  expect(reach).toBeLessThanOrEqual(0.004);
  expect(reach).toBeGreaterThan(0.003);
  expect(notes).toEqual([]);
  expect(progress).toEqual(progress.toSorted((x, y) => x - y));
  expect(progress.at(-1)).toBe(1);
});

test("a limit on the samples that cuts the precision short is noted", async () => {
  const { sampling, notes } = await sample(design("mul/mitchell:width=16"), { precision: 1e-4, samples: 50_000 });
  expect(sampling.samples).toBe(50_000);
  expect(notes.join()).toContain("short of a precision of 0.01%");
});

test("a signal stops a long run", async () => {
  const controller = new AbortController();
  const options = { samples: 1e11, signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) };
  await expect(sample(design("mul/mitchell:width=16"), options)).rejects.toThrow("enough");
});

describe("the method auto", () => {
  const adder = design("add/loa:width=64,k=24");

  test("is symbolic on a wide adder", async () => {
    const report = await analyze(adder, { metrics: ["er", "bias", "wce"] });
    expect(report).toMatchObject({ method: "symbolic", metrics: { bias: 0.25, wce: 2 ** 23 } });
    expect(report).not.toHaveProperty("intervals");
  });

  test("samples only what diagrams cannot give, and says which", async () => {
    const report = await analyze(adder, { samples: 20_000, within: [1e-12] });
    expect(report).toMatchObject({
      method: "symbolic",
      lowerBounds: ["wcre"],
      sampling: { estimated: ["mred", "wcre", "within"] },
    });
    expect(Object.keys(report.intervals)).toEqual(["mred"]);
    // The mean of 1/(a + b) over the unit square is 2 ln 2.
    expectNear(report.metrics.mred, (report.metrics.med * 2 * Math.LN2) / 2 ** 64, 0.1);
  });

  test("samples where nothing exact is quick, and says so", async () => {
    const report = await analyze((a, b) => a * b - (a & 1), { op: "mul", width: 20, samples: 2000 });
    expect(report).toMatchObject({ method: "sampled", backend: "js", notes: [expect.stringContaining("are sampled")] });
  });

  test("is exact on a small circuit, even where samples are offered", async () => {
    const report = await analyze(design("mul/mitchell:width=8"), { samples: 100 });
    expect(report).toMatchObject({ method: "exhaustive", notes: [expect.stringContaining("drew no samples")] });
  });
});

test("two circuits are called equal only when that is proved", async () => {
  const exact = design("add/trua:width=8,k=0");
  const faulty = withFault(exact, (net, a) => a[7]);
  const equal = async (circuit, options) => (await analyze(circuit, { against: exact, ...options })).equal;
  expect(await equal(exact)).toBe(true);
  expect(await equal(faulty)).toBe(false);
  expect(await equal(faulty, { method: "sample", samples: 100 })).toBe(false);
  expect(await equal(exact, { method: "sample", samples: 100 })).toBeUndefined();
  expect(await equal(faulty, { distribution: { a: { max: 127 } } })).toBeUndefined();
  expect(await equal(faulty, { inputs: [[1, 2]] })).toBeUndefined();
});

test.each([{ samples: 0 }, { samples: 1.5 }, { seed: -1 }, { precision: 0 }, { precision: 5 }])(
  "refuses %j",
  (options) => expect(sample(design("mul/mitchell"), options)).rejects.toThrow(`${Object.keys(options)[0]} must be`),
);

test("a normaliser that the search may have missed is pointed out", async () => {
  const [circuit, against] = [design("mul/trum:width=8,k=2"), design("mul/mitchell:width=8")];
  const options = { method: "sample", samples: 2048, distribution: { a: { mean: 20, sd: 8 } } };
  const notesWith = async (more) => (await analyze(circuit, { ...options, ...more })).notes.join();
  expect(await notesWith({ against })).toContain("that a search found");
  expect((await notesWith({})) + (await notesWith({ against, norm: "range" }))).not.toContain("that a search found");
});

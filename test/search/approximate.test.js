import { analyze, design, evaluate, explore } from "inexact";
import { buildCircuit, multiplyWords } from "inexact/blocks";
import { cost } from "inexact/cost";
import { approximate, approximateFront } from "inexact/search";
import { describe, expect, test } from "vitest";
import { evaluateOutputs } from "../../src/circuit/evaluate.js";
import { everyInput, metricsOf } from "./model.js";

const times = (a, b) => a * b;
const plus = (a, b) => a + b;
const search = (start, where, options) =>
  approximate(typeof start === "string" ? design(start) : start, { where, steps: 4000, threads: 1, ...options });

describe("a result meets its bounds by an independent model, and is smaller and no slower than the start", () => {
  test.each([
    ["mul/dadda:width=5", times, "med<=6", { med: 6 }],
    ["mul/dadda:width=5,signed=1", times, "wce<=20,|bias|<=1", { wce: 20, bias: 1 }],
    ["mul/dadda:width=4", times, "mred<=5%,wcre<=50%", { mred: 0.05, wcre: 0.5 }],
    ["mul/dadda:width=4", times, "er<=20%,rmse<8", { er: 0.2, rmse: 8 }],
    ["mul/array:width=4", times, "hamming<=1,nmed<=2%", { hamming: 1, nmed: 0.02 }],
    ["add/clag:width=6", plus, "mse<=10,stddev<=3", { mse: 10, stddev: 3 }],
    ["div/exdr:width=8", (a, b) => (b > 0 && a / b < 16 ? Math.floor(a / b) : undefined), "med<=0.5", { med: 0.5 }],
    ["sqrt/esrr:width=10", (a) => Math.floor(Math.sqrt(a)), "wce<=2", { wce: 2 }],
  ])("%s", async (spec, exact, where, limits) => {
    const { circuit, report } = await search(spec, where);
    const metrics = metricsOf(circuit, exact);
    for (const [metric, limit] of Object.entries(limits)) {
      expect(Math.abs(metrics[metric])).toBeLessThanOrEqual(limit);
      expect(report.error.metrics[metric]).toBeCloseTo(metrics[metric], 5);
    }
    const [ours, theirs] = [await cost(circuit), await cost(design(spec))];
    expect(report).toMatchObject({ isProved: true, costs: { area: ours.area, delay: ours.delay } });
    expect(ours.area).toBeLessThan(theirs.area);
    expect(ours.delay).toBeLessThanOrEqual(theirs.delay);
  });
});

test("a squarer keeps its effective bits", async () => {
  const squarer = buildCircuit({ inputs: [{ name: "x", width: 7 }], operation: { kind: "square" } }, (net, x) =>
    multiplyWords(net, x, x),
  );
  const { circuit, report } = await search(squarer, "noeb>=8");
  expect(metricsOf(circuit, (x) => x * x).noeb).toBeGreaterThanOrEqual(8);
  expect(report.exact.savings.area).toBeGreaterThan(0.3);
});

test("a function without an operation is held against itself, and its other outputs stay as they are", async () => {
  const inputs = ["a", "b"].map((name) => ({ name, width: 4 }));
  const start = buildCircuit({ inputs }, (net, a, b) => {
    const product = multiplyWords(net, a, b);
    return [
      { name: "mixed", signed: false, wires: product.map((wire, bit) => net.xor(wire, a[bit] ?? net.zero)) },
      { name: "flag", signed: false, wires: [product[2]] },
    ];
  });
  const { circuit, report } = await search(start, "med<=8");
  expect(metricsOf(circuit, (a, b) => (a * b) ^ a).med).toBeLessThanOrEqual(8);
  for (const [a, b] of everyInput(start)) expect(Number(evaluateOutputs(circuit, [a, b])[1])).toBe(((a * b) >> 2) & 1);
  expect(report.exact.savings.area).toBeGreaterThan(0.1);
});

test("a cell's outputs count by their weights", async () => {
  const { circuit, report } = await search("cell/exact42", "er<=30%");
  const wrong = everyInput(circuit).filter((row) => Number(evaluate(circuit, row)) !== row.reduce(plus));
  expect(wrong.length).toBeLessThanOrEqual(0.3 * 32);
  expect(report.exact.savings.area).toBeGreaterThan(0);
});

test("a search under a distribution uses it, keeps zero exact, and reports uniform inputs too", async () => {
  const weight = (x) => 0.55 ** Math.abs(x);
  const histogram = Array.from({ length: 32 }, (_, index) => [index - 16, weight(index - 16)]);
  const spec = "mul/dadda:width=5,signed=1";
  const { circuit, report } = await search(spec, "med<=1", {
    distribution: { "*": { histogram } },
    keepZero: true,
    steps: 15_000,
  });
  expect(metricsOf(circuit, times, { weightOf: (a, b) => weight(a) * weight(b) }).med).toBeLessThanOrEqual(1);
  for (let x = -16; x < 16; x++) expect([evaluate(circuit, [x, 0]), evaluate(circuit, [0, x])]).toEqual([0n, 0n]);
  expect(report.uniform.metrics.med).toBeCloseTo(metricsOf(circuit, times).med, 6);
  expect(report.costs.area).toBeLessThan(0.8 * (await search(spec, "med<=1", { keepZero: true })).report.costs.area);
});

test("a trace is read once, and its rows count as often as they occur", async () => {
  const rows = Array.from({ length: 400 }, (_, index) => [(index * index) % 23, index % 5]);
  const { circuit } = await search("mul/dadda:width=5", "med<=1.5", { inputs: rows.values() });
  expect(metricsOf(circuit, times, { rows }).med).toBeLessThanOrEqual(1.5);
});

test("on more inputs than the search can list, a worst case still holds on all of them", async () => {
  const { circuit, report } = await search("add/rca:width=10", "wce<=12,med<=5");
  // Asking for the Hamming distance takes the plain sweep, where the certificate took a faster one.
  const { metrics } = await analyze(circuit, {
    backend: "simd",
    method: "exhaustive",
    metrics: ["wce", "med", "hamming"],
    threads: 1,
  });
  expect(metrics.wce).toBeLessThanOrEqual(12);
  expect(metrics.med).toBeLessThanOrEqual(5);
  expect(report.exact.savings.area).toBeGreaterThan(0.2);
});

test("no error keeps the function", async () => {
  const { circuit } = await search("mul/dadda:width=4", "wce<=0");
  expect(metricsOf(circuit, times).er).toBe(0);
});

test("each goal gives the least of its own cost", async () => {
  const costs = {};
  for (const minimize of ["area", "delay"])
    costs[minimize] = (await search("add/rca:width=6", "med<=1", { minimize, steps: 15_000 })).report.costs;
  expect(costs.delay.delay).toBeLessThan(costs.area.delay);
  expect(costs.area.area).toBeLessThan(costs.delay.area);
  const { report } = await search("mul/dadda:width=4", "med<=3,delay<=0.3", { minimize: "power" });
  expect(report.exact.costs.delay).toBeGreaterThan(0.3);
  expect(report.costs.power).toBeLessThan(report.exact.costs.power);
  expect(report.costs.delay).toBeLessThanOrEqual(0.3);
});

test("no design of the catalogue is smaller within the same bounds", async () => {
  const { report } = await search("add/rca:width=5", "med<=2", { steps: 30_000 });
  const { circuits, best } = await explore(["add/loa:width=5,k=*,adder=rca", "add/trua:width=5,k=*,adder=rca"], {
    where: "med<=2",
    best: "area",
    threads: 1,
  });
  const { area } = circuits.find(({ circuit }) => circuit === best.circuit).values;
  expect(report.catalogue.costs.area).toBeLessThanOrEqual(area);
  expect(report.costs.area).toBeLessThanOrEqual(report.catalogue.costs.area);
});

test("steps and a seed give the same circuit on any number of threads", async () => {
  const [one, two, other] = [{}, { threads: 2 }, { seed: 2 }].map((options) =>
    search("mul/dadda:width=4", "med<=2", options),
  );
  expect((await two).circuit).toEqual((await one).circuit);
  expect((await other).circuit).not.toEqual((await one).circuit);
});

test("stop gives the best circuit so far, and a signal gives none", async () => {
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort(new Error("enough"));
  const { circuit, report } = await search("mul/dadda:width=4", "med<=2", { stop: controller.signal, onProgress });
  expect(report.search.isStopped).toBe(true);
  expect(metricsOf(circuit, times).med).toBeLessThanOrEqual(2);
  await expect(search("mul/dadda:width=4", "med<=2", { signal: controller.signal })).rejects.toThrow("enough");
});

test("along a front, the error rises and the area falls", async () => {
  const { circuits, comparison } = await approximateFront(design("mul/dadda:width=4"), {
    where: "med>=1,med<=16",
    points: 3,
    steps: 3000,
    threads: 1,
  });
  expect(circuits.map(({ circuit }) => circuit.name)).toEqual(["med_1", "med_4", "med_16"]);
  circuits.forEach(({ circuit }, index) => expect(metricsOf(circuit, times).med).toBeLessThanOrEqual(4 ** index));
  const areas = comparison.circuits.map(({ values }) => values.area);
  expect(areas).toEqual(areas.toSorted((x, y) => y - x));
});

test.each([
  ["mul/dadda:width=4", "mad<=3", {}, /a measure must be one of .*got "mad"/],
  ["mul/dadda:width=4", "med<0", {}, /no circuit can meet med<0/],
  ["mul/dadda:width=4", "med>=3", {}, /bound med from above/],
  ["mul/dadda:width=4", "bias>=2,bias<=1", {}, /no circuit can meet bias>=2 and bias<=1/],
  ["mul/dadda:width=4", "area<=100", {}, /give a bound on the error/],
  ["mul/dadda:width=4", "wce<=1,area<=2", { steps: 1e9 }, /found no circuit within wce<=1 and area<=2/],
  ["mul/dadda:width=4", "med<=1", { time: 1 }, /give --time or --steps/],
  ["add/rca:width=4", "med<=1", { keepZero: true }, /--keep-zero is for a product/],
  ["mac/merged", "med<=1", {}, /has registers/],
])("%s within %s is refused at once", async (spec, where, options, message) => {
  await expect(search(spec, where, options)).rejects.toThrow(message);
});

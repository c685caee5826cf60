import { describe, expect, test } from "vitest";
import { cost } from "../../src/analysis/cost/index.ts";
import { design, explore } from "../../src/index.ts";
import { accuracyOf } from "../../src/networks/accuracy.ts";
import { descend } from "../../src/networks/assignment/search.ts";
import { applyNetwork, networkMeasures, parseModel } from "../../src/networks/index.ts";
import { reportText } from "../../src/report/index.ts";
import { range, sum } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { GraphBuilder } from "../support/onnx.js";
import { randomSamples, smallFile } from "./small-network.js";

const dropping = (columns) => `mul/truncated:width=8,rows=baugh-wooley,drop=${columns}`;
const [MILD, ROUGH] = [design(dropping(4)), design(dropping(8))];
const model = await parseModel(smallFile());
const samples = randomSamples(150);
const exact = await applyNetwork(model, { samples });
const data = { samples, labels: exact.predictions };
const run = (options, on = data) => applyNetwork(model, on, { savings: false, threads: 1, ...options });
const circuitsOf = ({ layers }) => layers.map(({ circuit }) => circuit);

test("the report counts each layer's multiplications, and the predictions that change", async () => {
  const report = await run({ mul: ROUGH });
  expect(report.layers.map(({ name, multiplications }) => [name, multiplications])).toEqual([
    ["first", 20 * 4 * 27],
    ["second", 12 * 5 * 16],
    ["last", 60 * 6],
  ]);
  const changed = report.predictions.filter((found, at) => found !== exact.predictions[at]).length / 150;
  expect(changed).toBeGreaterThan(0.05);
  expect(report).toMatchObject({
    changed,
    loss: changed,
    accuracy: expect.closeTo(1 - changed),
    exact: { accuracy: 1 },
    notes: [],
  });
  expect(exact).not.toHaveProperty("accuracy");
});

test("a report is written with a row for each layer", async () => {
  const report = await run({ mul: MILD });
  expect(reportText(report, "markdown")).toMatch(/\| second +\| +960 \|/);
  const [header, ...rows] = reportText(report, "csv").trimEnd().split(/\r?\n/);
  expect([header.includes("error.med"), rows.length]).toEqual([true, 3]);
});

test("the intervals are those of the textbooks", () => {
  // Newcombe's 81 of 263, and Agresti and Min's formula for 16 lost and 4 gained of 100.
  const ones = (from, to, count) => Int32Array.from(range(count), (at) => Number(at >= from && at < to));
  const near = (...ends) => ends.map((end) => expect.closeTo(end, 4));
  expect(accuracyOf(ones(0, 81, 263), ones(0, 0, 263), ones(0, 263, 263)).intervals.accuracy).toEqual(
    near(0.2553, 0.3662),
  );
  const reach = (1.96 * Math.sqrt(21 - 144 / 102)) / 102;
  expect(accuracyOf(ones(16, 64, 100), ones(0, 60, 100), ones(0, 100, 100)).intervals.loss).toEqual(
    near(12 / 102 - reach, 12 / 102 + reach),
  );
});

test("neither the threads nor the back end change the report", async () => {
  // In JavaScript, this many are expected to repay two threads.
  const many = { samples: range(150).flatMap(() => samples) };
  const options = { mul: MILD, record: true };
  expect({ ...(await run({ ...options, backend: "js", threads: 2 }, many)), backend: "simd" }).toEqual(
    await run(options, many),
  );
});

test("a layer's energy is that of cost on its operands", async () => {
  // Every pixel is 200, and half the weights are 3 and half −100.
  const graph = new GraphBuilder([8]);
  const weights = graph.weights(
    [8, 2],
    range(16).map((at) => (at % 2 ? 3 : -100)),
    1,
  );
  const one = await parseModel(graph.file(graph.node("MatMul", [graph.rounded("x", 1, -128), weights])));
  const { energy } = await applyNetwork(one, { samples: [range(8).fill(200)] }, { mul: MILD, swap: true });
  const distribution = [
    {
      histogram: [
        [3, 1],
        [-100, 1],
      ],
    },
    72,
  ];
  for (const [found, circuit] of [
    [energy.used, MILD],
    [energy.exact, design(energy.against)],
  ])
    expect(found / (16 * (await cost(circuit, { distribution })).energy)).toBeCloseTo(1, 1);
  expect(energy.saved).toBeCloseTo(1 - energy.used / energy.exact);
});

describe("a multiplier for each layer", () => {
  test("is given by name, by number or by pattern", async () => {
    const report = await run({ mul: ROUGH, layers: { first: "exact", "*st": MILD } });
    expect(circuitsOf(report)).toEqual(["exact", ROUGH.name, MILD.name]);
    expect(await run({ layers: { 2: ROUGH, 3: MILD } })).toEqual(report);
  });

  test("has the sensitivity of a run with it alone", async () => {
    const { layers, predictions } = await run({ mul: ROUGH, sensitivity: true });
    for (const { name, alone } of layers) expect(await run({ layers: { [name]: ROUGH } })).toMatchObject(alone);
    expect(predictions).toEqual((await run({ mul: ROUGH })).predictions);
  });

  test("is the one of least energy that holds on the samples that are seen", async () => {
    const maxLoss = 0.1;
    const found = await run({ candidates: dropping("4,8"), maxLoss, layers: { last: "exact" }, savings: true });
    const order = new Random(1).shuffled(range(150));
    const [seen, unseen] = [order.slice(0, 75), order.slice(75)].map((half) => ({
      samples: half.map((at) => samples[at]),
      labels: half.map((at) => data.labels[at]),
    }));
    const held = [];
    for (const [first, second] of ["exact", MILD, ROUGH].flatMap((x, _, all) => all.map((y) => [x, y]))) {
      const report = await run({ layers: { first, second }, savings: true }, seen);
      if (report.loss + Math.sqrt((report.loss * (1 - report.loss)) / 75) <= maxLoss) held.push(report);
    }
    const [best] = held.sort((x, y) => (y.energy?.saved ?? 0) - (x.energy?.saved ?? 0));
    expect(held.length).toBeLessThan(9);
    expect(circuitsOf(found)).toEqual(circuitsOf(best));
    const { loss } = await run(
      { layers: Object.fromEntries(found.layers.map(({ name, circuit }) => [name, circuit])) },
      unseen,
    );
    expect(found.assignment).toMatchObject({
      method: "exhaustive",
      seen: { loss: best.loss },
      unseen: { samples: 75, loss },
      confirmed: loss <= maxLoss,
    });
    expect(found.energy.saved).toBeGreaterThan(0);
  });

  test.each(range(8))("is found greedily where there are many, near the best of all (seed %i)", async (seed) => {
    const random = new Random(seed);
    const energies = range(5)
      .map(() => 10 + random.below(90))
      .map((full) => [1, 0.8, 0.65, 0.4].map((share) => full * share));
    const harms = range(5)
      .map(() => 1 + random.below(9))
      .map((unit) => [0, 1, 3, 9].map((times) => unit * times));
    const total = (table, choice) => sum(choice.map((option, layer) => table[layer][option]));
    const holds = (choice) => total(harms, choice) <= 60;
    let trials = 0;
    const choice = await descend(
      energies,
      async (choices) => (
        (trials += choices.length),
        choices.map((one) => ({ holds: holds(one), drift: total(harms, one) }))
      ),
    );
    const every = range(4 ** 5).map((code) => range(5).map((layer) => (code >> (2 * layer)) & 3));
    expect(holds(choice)).toBe(true);
    expect(total(energies, choice)).toBeLessThan(
      1.1 * Math.min(...every.filter(holds).map((one) => total(energies, one))),
    );
    expect(trials).toBeLessThan(64);
  });
});

test("explore ranks by a model's accuracy", async () => {
  const { circuits } = await explore(dropping("4,8"), { measures: await networkMeasures(model, data), threads: 1 });
  for (const { circuit, values } of circuits) expect(values.accuracy).toBe((await run({ mul: circuit })).accuracy);
  expect(circuits).toHaveLength(2);
});

test("data is normalised by channel, and a range that the model was not calibrated for is noted", async () => {
  const means = [10, -20, 30];
  const scaled = {
    samples: samples.map((sample) => Array.from(sample, (value, at) => value / 256 + means[Math.floor(at / 20)])),
  };
  expect(await run({ mean: means, std: 1 / 256 }, scaled)).toMatchObject({ predictions: exact.predictions, notes: [] });
  expect((await run({ std: 255 })).notes).toEqual([
    expect.stringMatching(/run from 0 to 1 .* calibrated for 0 to 255/),
  ]);
});

test("a model for a fixed number of samples runs on any", async () => {
  expect(
    (await applyNetwork(await parseModel(smallFile({ batch: 4 })), { samples }, { count: 7 })).predictions,
  ).toEqual(exact.predictions.slice(0, 7));
});

test.each([
  [{ layers: { third: MILD } }, 'there is no layer "third"; the layers, numbered from 1, are first, second, last'],
  [{ layers: { first: MILD, 1: ROUGH } }, "both by its number and by its name"],
  [{ mul: "add/loa:width=8" }, "a network needs a multiplier of 8 to 16 bits"],
  [{ mul: "mul/dadda:width=4" }, "a network needs a multiplier of 8 to 16 bits"],
  [{ candidates: MILD }, "needs the accuracy that may be lost"],
  [{ candidates: MILD, mul: MILD, maxLoss: 0 }, "either --mul or --candidates"],
  [{ candidates: MILD, maxLoss: 1 }, "below 1"],
  [{ maxLoss: 0.01 }, "--max-loss needs --candidates"],
  [{ sensitivity: true }, "needs a circuit"],
  [{ mean: [1, 2] }, "one for each of the 3 channels"],
  [{ std: 0 }, "above 0"],
  [{ count: 151 }, "count must be"],
  [{ multiplier: MILD }, "multiplier"],
])("the options %# are refused", async (options, message) => {
  await expect(run(options)).rejects.toThrow(message);
});

test.each([
  [{ samples, shape: [4, 5, 3] }, "takes samples of 3×4×5, and those of the data are 4×5×3; put their axes"],
  [{ samples: [[1, 2]] }, "sample 1 of the data has 2 values"],
  [{ samples: [range(60).fill(NaN)] }, "holds NaN"],
  [{ samples, labels: [1] }, "1 labels for the 150 samples"],
  [{ samples, labels: range(150) }, "has 6 classes, counted from 0, but label 7 is 6"],
  [{ samples: samples.slice(1), count: 150 }, "should have 150 samples, and gave 149"],
  [{ samples: [] }, "has no samples"],
])("data %# is refused", async (bad, message) => {
  await expect(run({}, bad)).rejects.toThrow(message);
});

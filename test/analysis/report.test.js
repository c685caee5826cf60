import { describe, expect, test } from "vitest";
import { analyze, design, InexactError } from "../../src/index.ts";
import { expectNear } from "../support/naive.js";

const pairs = (width, lowest = 0) =>
  Array.from({ length: 4 ** width }, (_, index) => [lowest + (index >> width), lowest + (index % 2 ** width)]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

// Both operands lose their two low bits, and a constant overshoots where the product is small.
const model = (a, b) => (a & ~3) * (b & ~3) + 5;
const outcomes = pairs(5).map(([a, b]) => ({ exact: a * b, actual: model(a, b), error: model(a, b) - a * b }));
const ofModel = (options) => analyze(model, { op: "mul", width: 5, ...options });

describe("a plain function as the design", () => {
  test("runs in the fallback, which says why", async () => {
    expect(await ofModel()).toMatchObject({
      circuit: "model",
      method: "exhaustive",
      backend: "js",
      fallbackReason: "the design is a plain function",
      inputs: 1024n,
    });
  });

  test("has the metrics of their definitions", async () => {
    const { metrics } = await ofModel({ metrics: "all" });
    const errors = outcomes.map(({ error }) => error);
    const [bias, mse] = [mean(errors), mean(errors.map((error) => error ** 2))];
    const flips = outcomes.map(({ exact, actual }) => (exact ^ actual).toString(2).replaceAll("0", "").length);
    expectNear(metrics.nbias, bias / 961);
    expectNear(metrics.rmse, Math.sqrt(mse));
    expectNear(metrics.stddev, Math.sqrt(mean(errors.map((error) => (error - bias) ** 2))));
    expectNear(metrics.noeb, 10 - Math.log2(1 + Math.sqrt(mse)));
    expectNear(metrics.hamming, mean(flips));
  });

  test("may be signed, have operands of two widths, or work in bigints", async () => {
    const signed = await analyze((a, b) => a * b + (a < 0 ? 1 : 0), { op: "mul", width: [3, 2], signed: true });
    expect(signed).toMatchObject({ inputs: 32n, sums: { wrong: 16n } });
    const wide = await analyze((a, b) => a + b + 2n ** 70n, { op: "add", width: 2, bigint: true });
    expect(wide.sums.absolute).toBe(2n ** 74n);
  });

  test("is not called on a zero divisor", async () => {
    const report = await analyze((a, b) => a / b, { op: "div", width: 4, bigint: true });
    expect(report).toMatchObject({ inputs: 240n, excluded: { invalid: 16n }, metrics: { er: 0 } });
  });
});

test("a plain function serves as the reference", async () => {
  const report = await analyze(design("mul/array:width=5"), { against: model });
  expectNear(report.metrics.bias, -mean(outcomes.map(({ error }) => error)));
  expect(report).toMatchObject({ reference: "model", fallbackReason: "the reference is a plain function" });
});

describe("conventions", () => {
  test.each([
    ["skip", ({ exact, error }) => (exact === 0 ? [] : [Math.abs(error) / exact])],
    ["zero", ({ exact, error }) => [exact === 0 ? 0 : Math.abs(error) / exact]],
    ["one", ({ exact, error }) => [Math.abs(error) / Math.max(1, exact)]],
    ["plus-one", ({ exact, error }) => [Math.abs(error) / (1 + exact)]],
  ])("zero: %s", async (zero, relativeOf) => {
    const relative = outcomes.flatMap(relativeOf);
    const { metrics, within, conventions } = await ofModel({ zero, within: [0.25] });
    expectNear(metrics.mred, mean(relative));
    expectNear(metrics.wcre, Math.max(...relative));
    expectNear(within[0].share, mean(relative.map((value) => Number(value <= 0.25))));
    expect(conventions.zero).toBe(zero);

    const circuit = design("mul/acm:width=4");
    const [simd, js] = await Promise.all(["simd", "js"].map((backend) => analyze(circuit, { zero, backend })));
    expectNear(simd.metrics.mred, js.metrics.mred);
  });

  test.each([
    ["largest", 961],
    ["range", 1024],
    ["full", 1023],
    ["half", 512],
  ])("norm: %s", async (norm, divisor) => {
    const { metrics } = await ofModel({ norm });
    expectNear(metrics.nmed, mean(outcomes.map(({ error }) => Math.abs(error))) / divisor);
  });

  test("EvoApproxLib's preset halves the range of signed adders alone", async () => {
    const normOf = async (op, signed) => (await ofModel({ op, signed, preset: "evoapproxlib" })).conventions.norm;
    expect([await normOf("add", true), await normOf("add", false), await normOf("mul", true)]).toEqual([
      "half",
      "range",
      "range",
    ]);
  });
});

test("breakdowns sort each input into its bin", async () => {
  const { histogram, bitErrors, byMagnitude } = await ofModel({ histogram: 16, bitErrors: true, byMagnitude: true });
  const share = (test) => mean(outcomes.map((outcome) => Number(test(outcome))));
  // Errors run from −172 to 5, so eight bins below 0 must be 32 wide.
  expect(histogram.map(({ from }) => from)).toEqual([-192, -160, -128, -96, -64, -32, 0]);
  for (const { from, to, share: found } of histogram)
    expect(found).toBe(share(({ error }) => error >= from && error < to));
  expect(bitErrors).toEqual(
    Array.from({ length: 10 }, (_, bit) => share(({ exact, actual }) => ((exact ^ actual) >> bit) & 1)),
  );
  expect(byMagnitude).toHaveLength(11);
  for (const { from, to, er, mred } of byMagnitude.slice(1)) {
    const inside = outcomes.filter(({ exact }) => exact >= from && exact < to);
    expectNear(er, mean(inside.map(({ error }) => Number(error !== 0))));
    expectNear(mred, mean(inside.map(({ exact, error }) => Math.abs(error) / exact)));
  }
});

test("a report holds the metrics asked for and no others", async () => {
  const report = await analyze(design("add/loa:width=8,k=3"), { metrics: ["wce", "er"] });
  expect(report.metrics).toEqual({ er: 1 - 0.75 ** 3, wce: 4 });
  expect(report.sums.squared).toBeUndefined();
});

test("signed reads the result as signed too, whatever its port says", async () => {
  const circuit = design("mul/array:width=4,signed=1");
  const unsignedResult = { ...circuit, outputs: circuit.outputs.map((port) => ({ ...port, signed: false })) };
  expect(await analyze(unsignedResult, { signed: true })).toMatchObject({ inputs: 256n, metrics: { er: 0 } });
});

test("an exact circuit has no worst input", async () => {
  expect(await analyze(design("mul/array:width=4"))).not.toHaveProperty("worst");
});

test.each([
  [{ thread: 1 }, 'there is no option "thread". Did you mean "threads"?'],
  [{ threads: 0 }, "threads must be an integer from 1 to 1024; got 0"],
  [{ metrics: ["mrd"] }, 'got "mrd". Did you mean'],
  [{ overflow: "clamp" }, "overflow must be one of skip, wrap, count"],
  [{ within: [-1] }, "within must be a list of relative errors from 0 up"],
  [{ against: design("mul/array:width=5") }, "takes operands of 4 and 4 bits, but"],
  [{ op: "sqrt" }, "sqrt takes 1 operand, but the circuit has 2"],
])("bad option %#: %j", async (options, message) => {
  const failure = await analyze(design("mul/array:width=4"), options).catch((error) => error);
  expect(failure).toBeInstanceOf(InexactError);
  expect(failure.message).toContain(message);
});

test.each([
  ["mul/array", {}, 'pass design("mul/array")'],
  [(a, b) => a * b, { op: "mul" }, "a function needs the width of its operands"],
  [(a, b) => a * b, { width: 4 }, "does not say what it computes"],
  [(a, b) => a / 2 + b, { op: "add", width: 4 }, "function(1, 0) must give an integer; got 0.5"],
  [design("mul/mitchell:width=32"), { method: "exhaustive" }, "has 2^64 inputs, and sweeping them would take"],
])("bad subject %#", async (subject, options, message) => {
  await expect(analyze(subject, options)).rejects.toThrow(message);
});

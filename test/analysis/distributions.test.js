import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze, design, evaluate } from "../../src/index.ts";
import { range, sum } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { expectNear, expectReportOf } from "../support/naive.js";
import { randomCircuit, randomCircuits } from "../support/random-circuits.js";

const BACKENDS = ["simd", "js"];
const abs = (value) => (value < 0n ? -value : value);

const signed = randomCircuit({
  seed: 5,
  widths: [7, 6],
  signs: [true, true],
  resultBits: 13,
  resultSigned: true,
  gates: 200,
  operation: { kind: "mul" },
});

const inRange = (min, max) => (value) => (value >= min && value <= max ? 1 / (max - min + 1) : 0);
const byBits = (ones) => (value) => ones.reduce((all, one, bit) => all * ((value >> bit) & 1 ? one : 1 - one), 1);
const bell = (mean, sd) => (value) =>
  Math.abs(value - mean) > 8 * sd ? 0 : Math.exp(-(((value - mean) / sd) ** 2) / 2);
const ONES = [0.9, 0.5, 0, 0.25, 1, 0.01, 0.3];
const COUNTS = new Map([
  [-32, 5],
  [0, 40],
  [7, 1.5],
  [31, 0],
]);

/** The options, and a weight for each pair that is in proportion to its probability. */
const WEIGHTED = {
  "two normal operands": [
    { distribution: { a: { mean: 10.5, sd: 30 }, b: { mean: -3, sd: 2 } } },
    (a, b) => bell(10.5, 30)(a) * bell(-3, 2)(b),
  ],
  "bit probabilities and a histogram": [
    { distribution: [{ bits: ONES }, { histogram: COUNTS }] },
    (a, b) => byBits(ONES)(a) * (COUNTS.get(b) ?? 0),
  ],
  "a mixture of joint ranges that overlap": [
    {
      distribution: { b: { min: -9 } },
      mixture: [
        { weight: 3, distribution: { "*": { min: 0, max: 15 } } },
        { weight: 1, distribution: { a: { max: 5 } } },
      ],
    },
    (a, b) => 3 * inRange(0, 15)(a) * inRange(0, 15)(b) + inRange(-64, 5)(a) * inRange(-9, 31)(b),
  ],
};

const pairs = range(-64, 64).flatMap((a) =>
  range(-32, 32).map((b) => ({ a, b, exact: a * b, actual: Number(evaluate(signed, [a, b])) })),
);

describe.each(Object.entries(WEIGHTED))("%s", (_, [options, weightOf]) => {
  const rows = pairs
    .map(({ a, b, exact, actual }) => {
      const [error, flips] = [actual - exact, (actual ^ exact) & 0x1fff];
      return { weight: weightOf(a, b), exact, error, flips, relative: Math.abs(error / exact) };
    })
    .filter(({ weight }) => weight > 0);
  const nonzero = rows.filter(({ exact }) => exact !== 0);
  const mean = (valueOf, among = rows) =>
    sum(among.map((row) => row.weight * valueOf(row))) / sum(among.map(({ weight }) => weight));
  const med = mean(({ error }) => Math.abs(error));
  const means = {
    er: mean(({ error }) => error !== 0),
    med,
    nmed: med / Math.max(...rows.map(({ exact }) => Math.abs(exact))),
    bias: mean(({ error }) => error),
    mse: mean(({ error }) => error ** 2),
    mred: mean(({ relative }) => relative, nonzero),
    hamming: mean(({ flips }) => flips.toString(2).replaceAll("0", "").length),
  };
  const wce = Math.max(...rows.map(({ error }) => Math.abs(error)));
  const wcre = Math.max(...nonzero.map(({ relative }) => relative));
  const everything = { metrics: "all", histogram: 8, bitErrors: true, within: [2], byMagnitude: true };

  test.each(BACKENDS)("the %s sweep gives a naive loop's weighted figures", async (backend) => {
    const report = await analyze(signed, { ...options, ...everything, backend });
    expect(report).toMatchObject({ method: "exhaustive", backend, metrics: { wce, wcre } });
    expect(report).not.toHaveProperty("sums");
    for (const [name, value] of Object.entries(means)) expectNear(report.metrics[name], value);
    expect(abs(report.worst.actual - report.worst.exact)).toBe(BigInt(wce));

    expectNear(
      report.within[0].share,
      mean(({ relative }) => relative <= 2, nonzero),
    );
    report.bitErrors.forEach((share, bit) =>
      expectNear(
        share,
        mean(({ flips }) => (flips >> bit) & 1),
      ),
    );
    for (const { from, to, share } of report.histogram)
      expectNear(
        share,
        mean(({ error }) => error >= from && error < to),
      );
    for (const { from, to, share, mred } of report.byMagnitude) {
      const isIn = ({ exact }) => Math.abs(exact) >= from && Math.abs(exact) < to;
      expectNear(share, mean(isIn));
      if (from > 0)
        expectNear(
          mred,
          mean(({ relative }) => relative, rows.filter(isIn)),
        );
    }
    for (const bins of [report.histogram, report.byMagnitude]) expectNear(sum(bins.map(({ share }) => share)), 1);
  });

  test("samples estimate the same figures, from inputs that can occur", async () => {
    const { metrics, intervals, worst } = await analyze(signed, {
      ...options,
      metrics: "all",
      method: "sample",
      samples: 2e5,
    });
    for (const [name, value] of Object.entries(means)) {
      const [low, high] = intervals[name];
      expect(Math.abs(metrics[name] - value), name).toBeLessThanOrEqual(high - low);
      expect(high - low, name).toBeLessThan(0.2 * Math.abs(name === "bias" ? med : value));
    }
    expect(metrics.wce).toBeLessThanOrEqual(wce);
    expect(metrics.wcre).toBeLessThanOrEqual(wcre);
    expect(weightOf(...worst.operands.map(Number))).toBeGreaterThan(0);
  });

  test("the rule that an exact 0 is no error divides by every input", async () => {
    const { metrics } = await analyze(signed, { ...options, zero: "zero" });
    expectNear(
      metrics.mred,
      mean(({ exact, relative }) => (exact === 0 ? 0 : relative)),
    );
  });
});

test("a mixture of two uniform parts weighs random netlists as the integer sweep counts them", async () => {
  const mixture = [1, 2].map((weight) => ({ weight, distribution: [] }));
  const settings = fc.record({
    overflow: fc.constantFrom("skip", "wrap", "count"),
    zero: fc.constantFrom("skip", "zero", "one", "plus-one"),
    backend: fc.constantFrom(...BACKENDS),
  });
  const property = fc.asyncProperty(
    randomCircuits({ inputBits: 9, resultBits: 60 }),
    settings,
    async (circuit, rules) => {
      const options = {
        ...rules,
        metrics: ["er", "med", "nmed", "mse", "mred", "wce", "wcre", "hamming"],
        within: [0.5],
      };
      const counted = await analyze(circuit, { ...options, backend: "js" }).catch(() => undefined);
      fc.pre(counted !== undefined && Number.isFinite(counted.metrics.nmed));
      const weighed = await analyze(circuit, { ...options, mixture });
      expect(weighed.inputs).toBe(2n * counted.inputs);
      for (const name of options.metrics) expectNear(weighed.metrics[name], counted.metrics[name]);
      expectNear(weighed.within[0].share, counted.within[0].share);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 150 });
});

describe("inputs of equal weight", () => {
  const wide = design("mul/mitchell:width=32");
  const outcomesOf = (circuit, rows) => rows.map(([a, b]) => ({ exact: a * b, actual: evaluate(circuit, [a, b]) }));

  test.each(BACKENDS)("a narrow range of a wide circuit is exact on %s, with sums", async (backend) => {
    const [min, max] = [2 ** 31 - 1100, 2 ** 31 + 1100];
    const report = await analyze(wide, { distribution: { a: 3_000_000_001n, b: { min, max } }, backend });
    expect(report).toMatchObject({ method: "exhaustive", distribution: `a = 3000000001, b from ${min} to ${max}` });
    expectReportOf(
      outcomesOf(
        wide,
        range(min, max + 1).map((b) => [3_000_000_001n, BigInt(b)]),
      ),
      report,
    );
  });

  test("a long range counts across the words of a wide operand", async () => {
    const passes = design("add/trua:width=48,k=0");
    const [min, max] = [2n ** 32n - 200_000n, 2n ** 32n + 200_000n];
    const { inputs, sums } = await analyze(passes, { op: "sub", overflow: "count", distribution: [7, { min, max }] });
    // (a + b) − (a − b) = 2b, and the range is centred on 2^32.
    expect([inputs, sums.signed]).toEqual([400_001n, 400_001n * 2n ** 33n]);
  });

  test("ranges that leave nothing out are uniform", async () => {
    const report = await analyze(signed, { distribution: { a: { min: -64, max: 63 }, b: { bits: 0.5 } } });
    expect(report).toEqual(await analyze(signed));
  });

  const random = new Random(9);
  const rows = range(2500).map(() => [random.bits(32), random.bits(1 + random.below(32))]);
  async function* streamed() {
    yield rows.slice(0, 2100);
    for (const row of rows.slice(2100)) yield row.map(Number);
  }

  test.each(BACKENDS)("a trace is exact on %s, from an array or a stream of rows and batches", async (backend) => {
    const report = await analyze(wide, { inputs: rows, backend });
    expectReportOf(outcomesOf(wide, rows), report);
    expect(report.distribution).toBe("trace");
    expect(await analyze(wide, { inputs: streamed(), backend })).toEqual(report);
  });

  test("a trace of every input gives the sweep's sums", async () => {
    const { sums } = await analyze(signed, { inputs: pairs.map(({ a, b }) => [a, b]) });
    expect(sums).toEqual((await analyze(signed)).sums);
  });

  test("an endless trace stops on a signal, and is closed", async () => {
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield [1, 2];
      } finally {
        isClosed = true;
      }
    }
    await expect(analyze(signed, { inputs: endless(), signal: AbortSignal.timeout(1) })).rejects.toThrow(/timeout/);
    await expect.poll(() => isClosed).toBe(true);
  });

  test("a stream that stalls does not hold up a signal", async () => {
    async function* stalled() {
      yield [1, 2];
      await new Promise(() => {});
    }
    await expect(analyze(signed, { inputs: stalled(), signal: AbortSignal.timeout(1) })).rejects.toThrow(/timeout/);
  });
});

test("a normal operand of 40 bits has the mean and the deviation that were asked for", async () => {
  const [mean, sd, samples] = [6e11, 1e10, 2e5];
  const distribution = [0, { mean, sd }];
  // (a + b) − (a − b) = 2b.
  const { metrics } = await analyze(design("add/trua:width=40,k=0"), {
    op: "sub",
    overflow: "count",
    distribution,
    samples,
  });
  expectNear(metrics.bias / 2, mean, (5 * sd) / mean / Math.sqrt(samples));
  expectNear(metrics.stddev / 2, sd, 5 / Math.sqrt(samples));
});

test.each([
  [{ distribution: { c: 1 } }, 'there is no operand "c": the operands are a, b'],
  [{ distribution: [1, 2, 3] }, "3 laws were given"],
  [{ distribution: { a: 64 } }, "operand a: a value must be an integer from -64 to 63; got 64"],
  [{ distribution: { a: { min: 5, max: 4 } } }, "the range from 5 to 4 is empty"],
  [{ distribution: { a: { mean: 0, sigma: 4 } } }, "give an integer, { min, max }"],
  [{ distribution: { a: { mean: 0, sd: 0 } } }, "the standard deviation must be a number above 0"],
  [{ distribution: { a: { mean: 500, sd: 1 } } }, "is within 8 deviations of the mean 500"],
  [{ distribution: { a: { histogram: [[1, -2]] } } }, "the weight of 1 must be a number from 0 up"],
  [{ distribution: { a: { histogram: [[1, 0]] } } }, "no value with a weight above 0"],
  [{ distribution: { a: { histogram: [1, 2] } } }, "a histogram is a list of"],
  [{ distribution: { a: { bits: [0.5, 0.5] } } }, "one for each of the 7; got 2"],
  [{ distribution: { a: { bits: 1.5 } } }, "a bit's probability must be from 0 to 1"],
  [{ mixture: [] }, "a mixture needs a part"],
  [{ mixture: [{ weight: NaN, distribution: [] }] }, "a weight in a mixture must be"],
  [{ inputs: "trace.csv" }, "inputs must be an iterable"],
  [{ inputs: [] }, "the trace has no rows"],
  [{ inputs: [[1, 2], [3]] }, "row 2 of the trace: it must list the operands a, b"],
  [{ inputs: [[1, 2.5]] }, "row 1 of the trace: b must be an integer from -32 to 31; got 2.5"],
  [{ inputs: [[1, 2]], method: "sample" }, "a trace is scored row by row"],
  [{ inputs: [[1, 2]], distribution: [1] }, "it cannot go with a distribution"],
])("refuses %j", async (options, message) => {
  await expect(analyze(signed, options)).rejects.toMatchObject({
    code: "option",
    message: expect.stringContaining(message),
  });
});

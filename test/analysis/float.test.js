import { expect, test } from "vitest";
import { analyzeFloat, encodeFloat } from "../../src/analysis/float/index.js";
import { analyze, design } from "../../src/index.js";

const ONE_TO_TWO = { "*": { min: 0x3f800000, max: 0x3fffffff } };

test.each([
  ["6-2", 1.66e-3, 7.9e-3],
  ["5-2", 2.0e-3, 1.6e-2],
])("the single path with comp=%s is too low by %f on average", async (comp, mred, bound) => {
  const { errors } = await analyzeFloat(design(`fpmul/spm:comp=${comp}`), { distribution: ONE_TO_TWO, samples: 1e5 });
  const [low, high] = errors.real.intervals.mred;
  expect(mred).toBeGreaterThan(low - 5e-6);
  expect(mred).toBeLessThan(high + 5e-6);
  expect(errors.real.bias).toBe(-errors.real.mred);
  expect(errors.real.wcre).toBeLessThan(bound);
});

test.each([
  ["trunc", "truncated", "nearest", 1],
  ["nearest", "nearest", "truncated", 0.5],
])("round=%s meets its own reference, and misses the other half the time", async (round, own, other, ulps) => {
  const distribution = { a: { min: 0x3c00, max: 0x3cff }, b: { min: 0xc000, max: 0xc3ff } };
  const { method, errors } = await analyzeFloat(design(`fpmul/exact:width=16,round=${round}`), { distribution });
  expect(method).toBe("exhaustive");
  expect(errors[own].er).toBe(0);
  expect(errors[other].er).toBeCloseTo(0.5, 1);
  expect(errors[other].maxUlps).toBe(1);
  expect(errors.real.maxUlps).toBeCloseTo(ulps, 2);
  expect(errors.real.meanUlps).toBeCloseTo(ulps / 2, 1);
});

test.each(["simd", "js"])("special values are counted apart on the %s back end", async (backend) => {
  const circuit = design("fpmul/mpm");
  const pairs = [
    [0, -3],
    [1e-40, 4],
    [Infinity, 0],
    [NaN, 0],
    [1e-20, 1e-20],
    [1e30, 1e30],
    [1.5, 2.5],
  ];
  const inputs = pairs.map((pair) => pair.map((value) => encodeFloat(circuit.float, value)));
  const [right, flushed] = [0, 1].map((wrong) => ({ inputs: 1, wrong }));
  expect(await analyzeFloat(circuit, { inputs, backend })).toMatchObject({
    normal: 1,
    errors: { real: { er: 0 } },
    special: { zero: right, subnormal: flushed, infinity: right, nan: right, underflow: flushed, overflow: right },
  });
});

test("integer metrics are not given for bit patterns", async () => {
  await expect(analyze(design("fpmul/spm"))).rejects.toThrow("analyzeFloat");
});

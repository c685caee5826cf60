import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { cumulativeChart, histogramChart } from "../../src/report/charts/index.ts";
import { analyze, design, errorProfile } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";

const PARTS = ["histogram", "bitErrors", "within", "byMagnitude"];

test.each(["add/loa:width=6,k=3", "mul/sdlc:width=12"])("the profile of %s is exact in all parts", async (spec) => {
  const profile = await errorProfile(design(spec), { threads: 1 });
  expect(profile.method).toBe("exhaustive");
  expect(profile.sampling).toBeUndefined();
  for (const part of PARTS) expect(profile[part].length, part).toBeGreaterThan(0);
});

test("a profile that is too wide to sweep is sampled in all parts", async () => {
  const { method, sampling } = await errorProfile(design("mul/mitchell:width=24"), { samples: 4096 });
  expect(method).toBe("sampled");
  expect(sampling.estimated.toSorted()).toEqual(["er", "mred", ...PARTS].toSorted());
});

/** The narrowest truncated adder that is too wide for one sweep of all parts, with its profile. */
async function firstWithSamples(options) {
  for (let width = 13; ; width++) {
    const [circuit, progress] = [design(`add/trua:width=${width},k=2`), []];
    const profile = await errorProfile(circuit, { ...options, onProgress: ({ done }) => progress.push(done) });
    if (profile.sampling) return { width, circuit, profile, progress };
  }
}

test("a profile sweeps the parts that are quick, and it and its charts say which are sampled", async () => {
  const options = { samples: 4096, threads: 1 };
  const { width, circuit, profile, progress } = await firstWithSamples(options);
  // The error is minus the sum of two numbers from 0 to 3.
  expect(profile.histogram.map(({ share }) => 16 * share)).toEqual([1, 2, 3, 4, 3, 2, 1]);
  expect(profile).toMatchObject({ inputs: 4n ** BigInt(width), metrics: { er: 15 / 16 } });
  expect(histogramChart(profile)).toContain("Exact, over");
  expect(cumulativeChart([profile])).toContain("Estimated from 4,096 samples");

  const sampled = await errorProfile(circuit, { ...options, method: "sample" });
  const isAsSampled = (name) => isDeepStrictEqual(...[profile, sampled].map((of) => of[name] ?? of.metrics[name]));
  const names = ["er", "mred", ...PARTS];
  expect(profile.sampling.estimated.toSorted()).toEqual(names.filter(isAsSampled).toSorted());
  expect(progress).toEqual(progress.toSorted((x, y) => x - y));
  expect(progress.at(-1)).toBe(1);
});

test("weighted shares within many limits, in any order, are those of a plain loop", async () => {
  const within = [0.25, 0, 1e300, 0.25, 1 / 3, 0.26, 0.255, 1e-9, 0.5, 1];
  const distribution = [{ histogram: range(16).map((a) => [a, a + 1]) }];
  const report = await analyze(design("add/trua:width=4,k=2"), { within, distribution });
  const inputs = range(1, 256).map((input) => [input >> 4, input & 15]);
  const weightWithin = (limit) =>
    inputs.reduce((total, [a, b]) => total + (((a & 3) + (b & 3)) / (a + b) <= limit ? a + 1 : 0), 0);
  within.forEach((limit, index) =>
    expect(report.within[index].share).toBeCloseTo(weightWithin(limit) / weightWithin(Infinity), 12),
  );
});

// Weighted figures are summed in doubles, which cannot tell errors past 2^53 apart.
import { describe, expect, test } from "vitest";
import { analyze, design } from "../../src/index.ts";

// With b = 0, the adder drops the low 60 bits of a, so the error is −a for any a under 2^60.
const truncating = design("add/trua:width=64,k=60");

describe.each(["simd", "js"])("on %s", (backend) => {
  const reportOn = (histogram, options) =>
    analyze(truncating, { distribution: [{ histogram }, 0], backend, threads: 1, ...options });

  test.each([2n ** 33n, 2n ** 59n])("the deviation survives a bias of %i", async (bias) => {
    // Two values 4 apart, at 1/4 and 3/4: the variance is 16 · 3/16.
    const bins = [
      [bias + 1n, 1],
      [bias + 5n, 3],
    ];
    expect((await reportOn(bins)).metrics.stddev).toBeCloseTo(Math.sqrt(3), 12);
    const { metrics, intervals } = await reportOn(bins, { method: "sample", samples: 8192 });
    expect(metrics.stddev).toBeCloseTo(Math.sqrt(3), 1);
    expect(intervals.stddev[0]).toBeLessThanOrEqual(metrics.stddev);
    expect(intervals.stddev[1]).toBeGreaterThanOrEqual(metrics.stddev);
  });

  test("the deviation and the worst input hold across many blocks", async () => {
    // Weights that rise as 1, 2, ... n have a variance of (n − 1)(n + 2) / 18.
    const count = 20_001;
    const bins = Array.from({ length: count }, (_, at) => [2n ** 59n + BigInt(at), at + 1]);
    const { metrics, worst } = await reportOn(bins);
    expect(metrics.stddev ** 2 / (((count - 1) * (count + 2)) / 18)).toBeCloseTo(1, 12);
    expect(worst.operands[0]).toBe(2n ** 59n + 20_000n);
  });

  test("values beside the edge of a bin fall on their own sides", async () => {
    const edge = 2n ** 59n;
    const bins = [
      [edge - 1n, 1],
      [edge, 2],
      [edge + 1n, 5],
    ];
    const { histogram, byMagnitude } = await reportOn(bins, { histogram: true, byMagnitude: true });
    const edges = (rows, key) => rows.map((row) => [row[key], row.share]);
    expect(edges(histogram, "to")[0]).toEqual([-(2 ** 59), 5 / 8]);
    expect(edges(histogram, "from")[1]).toEqual([-(2 ** 59), 3 / 8]);
    expect(edges(byMagnitude, "to")).toEqual([
      [2 ** 59, 1 / 8],
      [2 ** 60, 7 / 8],
    ]);
  });
});

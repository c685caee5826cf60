import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { requestOf } from "../../src/analysis/error/request.ts";
import { buildCircuit } from "../../src/circuit/circuit.ts";
import { planFallbackSweep } from "../../src/engine/sweeps/fallback.ts";
import { planPlainSweep } from "../../src/engine/sweeps/plain.ts";
import { analyze, design } from "../../src/index.ts";
import { expectNear, expectReportOf, naiveOutcomes } from "../support/naive.js";
import { randomCircuit, randomCircuits } from "../support/random-circuits.js";
import { total } from "../support/sweeps.js";

const overflowRules = fc.constantFrom("skip", "wrap", "count");
const everything = { method: "exhaustive", metrics: "all", histogram: 8, bitErrors: true, within: [0, 0.1, 1] };

describe.each([
  ["narrow", 16, 150],
  ["32-bit", 33, 40],
  ["64-bit", 63, 40],
])("random netlists with %s results", (_, resultBits, numRuns) => {
  test("give the naive loop's figures in the kernels and in the fallback", () =>
    fc.assert(
      fc.asyncProperty(randomCircuits({ resultBits }), overflowRules, async (circuit, overflow) => {
        const outcomes = naiveOutcomes(circuit, { overflow });
        fc.pre(outcomes.length > 0);
        const simd = await analyze(circuit, { ...everything, overflow, backend: "simd" });
        const js = await analyze(circuit, { ...everything, overflow, backend: "js" });
        expect([simd.backend, js.backend]).toEqual(["simd", "js"]);
        expectReportOf(outcomes, simd);
        expectReportOf(outcomes, js);
        for (const field of ["histogram", "bitErrors", "within", "excluded"]) expect(simd[field]).toEqual(js[field]);
      }),
      { seed: resultBits, numRuns },
    ));
});

test("any number of threads gives the same tally, to the last bit of its doubles", async () => {
  for (const seed of [1, 2, 3]) {
    const shape = { widths: [8, 8], signs: [seed === 2, seed > 1], resultBits: 17, resultSigned: seed > 1, gates: 200 };
    const circuit = randomCircuit({ seed, ...shape, operation: { kind: "mul" } });
    const { comparison, needs } = requestOf(circuit, { ...everything, byMagnitude: true });
    const jobs = [planPlainSweep(comparison, needs, undefined, 12), planFallbackSweep(comparison, needs)];
    const tallies = [];
    for (const job of jobs) {
      tallies.push(await total(job, { threads: 1 }));
      // A job that claims to be long is given workers.
      expect(await total({ ...job, seconds: 100 }, { threads: 3 })).toEqual(tallies.at(-1));
    }
    for (const field of ["count", "wrong", "absolute", "signed", "squared", "worstInput", "histogram", "bitErrors"])
      expect(tallies[0][field], field).toEqual(tallies[1][field]);
  }
});

test.each([32, 64])("sums are exact when every error of a whole shard is 2^%i − 1", async (bits) => {
  const inputs = ["a", "b"].map((name, index) => ({ name, width: 12 - index }));
  const stuckAt = (value) => buildCircuit({ inputs }, (net) => net.constant(value, bits));
  const { comparison, needs } = requestOf(stuckAt(-1), { against: stuckAt(0) });
  const job = planPlainSweep(comparison, needs);
  const [count, error] = [2n ** 23n, 2n ** BigInt(bits) - 1n];
  expect(job.shards).toBe(1);
  expect(await total(job)).toMatchObject({
    wrong: count,
    absolute: count * error,
    signed: count * error,
    squared: count * error ** 2n,
    worstDistance: error,
  });
});

test("a space smaller than a block counts no padding", async () => {
  const inputs = ["a", "b"].map((name) => ({ name, width: 1 }));
  const circuit = buildCircuit({ inputs, operation: { kind: "add" } }, (net, [a], [b]) => [net.or(a, b), net.zero]);
  const report = await analyze(circuit, { backend: "simd" });
  expect(report).toMatchObject({ inputs: 4n, sums: { wrong: 1n, signed: -1n }, worst: { operands: [1n, 1n] } });
  expectNear(report.metrics.mred, 0.5 / 3);
});

test("results wider than the lanes fall back, and the report says why", async () => {
  const shape = { seed: 5, widths: [4, 4], signs: [false, false], resultBits: 70, resultSigned: false, gates: 50 };
  const circuit = randomCircuit({ ...shape, operation: { kind: "mul" } });
  const report = await analyze(circuit);
  expect(report).toMatchObject({ backend: "js", fallbackReason: "the results need 70 bits, and the kernels hold 64" });
  expectReportOf(naiveOutcomes(circuit), report);
  await expect(analyze(circuit, { backend: "simd" })).rejects.toThrow("the simd back end cannot do this");
});

describe.each([1, 2])("on %i thread(s)", (threads) => {
  const { comparison, needs } = requestOf(design("mul/sdlc:width=10"), {});
  const job = { ...planPlainSweep(comparison, needs, undefined, 14), seconds: 100 };

  test("progress rises to 1", async () => {
    const seen = [];
    await total(job, { threads, onProgress: ({ done }) => seen.push(done) });
    expect(seen).toEqual(Array.from({ length: 64 }, (_, shard) => (shard + 1) / 64));
  });

  test("a signal stops the run with its reason", async () => {
    const controller = new AbortController();
    let shards = 0;
    const onProgress = () => ++shards === 3 && controller.abort(new Error("enough"));
    await expect(total(job, { threads, signal: controller.signal, onProgress })).rejects.toThrow("enough");
    expect(shards).toBe(3);
  });

  test("a job that fails rejects", async () => {
    await expect(total({ ...job, comparison: { ...comparison, operands: [] } }, { threads })).rejects.toThrow();
  });

  test("runs at the same time do not disturb one another", async () => {
    const other = requestOf(design("mul/trum:width=10,k=3"), {});
    const jobs = [job, { ...planPlainSweep(other.comparison, other.needs, undefined, 14), seconds: 100 }];
    const apart = [await total(jobs[0], { threads: 1 }), await total(jobs[1], { threads: 1 })];
    expect(await Promise.all(jobs.map((one) => total(one, { threads })))).toEqual(apart);
  });
});

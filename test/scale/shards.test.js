import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze, design } from "../../src/index.ts";
import { seal } from "../../src/node/scale/documents.ts";
import { mergeShards, sweep, sweepShard } from "../../src/node/scale/index.ts";
import { range } from "../../src/support/arrays.ts";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { expectReportOf, naiveOutcomes } from "../support/naive.js";
import { randomCircuits } from "../support/random-circuits.js";
import { expectSameReport } from "../support/same-report.js";

const BAM = design("mul/bam:width=6,vbl=4,hbl=1");
const BREAKDOWNS = { metrics: "all", histogram: 16, bitErrors: true, within: [0.01, 0.2], byMagnitude: true };

async function shardsOf(circuit, count, options) {
  const outputs = [];
  for (const index of range(1, count + 1)) outputs.push(await sweepShard(circuit, { index, count }, options));
  return JSON.parse(JSON.stringify(outputs));
}

/** A document with a valid checksum, as a faulty program might write it. */
function altered(document, change) {
  const copy = { ...structuredClone(document), checksum: undefined };
  change(copy);
  return seal(copy.format, copy);
}

describe("shards merge to the plain report", () => {
  test("of random circuits, in any number and order", async () => {
    const counts = fc.integer({ min: 1, max: 11 });
    const rules = fc.constantFrom("wrap", "count");
    await fc.assert(
      fc.asyncProperty(randomCircuits({ inputBits: 9 }), counts, rules, async (circuit, count, overflow) => {
        const options = { ...BREAKDOWNS, overflow };
        const outputs = await shardsOf(circuit, count, options);
        const report = mergeShards(outputs.toReversed());
        expect(mergeShards(outputs)).toEqual(report);
        expectSameReport(report, await analyze(circuit, options));
        expectReportOf(naiveOutcomes(circuit, { overflow }), report);
      }),
      { seed: 11, numRuns: 25 },
    );
  });

  test.each([
    ["cell/full-adder", 13, {}],
    ["mul/sdlc:width=12,depth=2", 2, {}],
    ["mul/baugh-wooley:width=6", 3, { against: design("mul/bbm:width=6") }],
    ["mul/bam:width=6,vbl=4,hbl=1", 3, { signed: true, zero: "one", preset: "evoapproxlib", backend: "js" }],
    ["add/loa:width=6,k=3", 5, { op: "sub" }],
    ["div/axdr", 7, { metrics: ["er", "wce"] }],
    ["mac/merged:width=4", 3, {}],
  ])("of %s in %i", async (spec, count, options) => {
    const circuit = design(spec);
    expectSameReport(mergeShards(await shardsOf(circuit, count, options)), await analyze(circuit, options));
  });

  test("whatever each shard's threads, back end, names and way of giving the options", async () => {
    const renamed = { ...BAM, name: "elsewhere/bam.v" };
    const report = mergeShards([
      await sweepShard(renamed, { index: 2, count: 2 }, { backend: "js", op: "mul", zero: "skip", threads: 2 }),
      await sweepShard(BAM, { index: 1, count: 2 }, { threads: 1, method: "exhaustive" }),
    ]);
    expectReportOf(naiveOutcomes(BAM), report);
    expect(report.backend).toBe("js");
  });

  test("and one of 2^48 inputs is swept to the closed form", async () => {
    // The last shard of 2^24 has b = 2^24 − 1, so the cells that a broken array drops depend on a alone.
    const output = await sweepShard(design("mul/bam:width=24,vbl=3,hbl=0"), { index: 2 ** 24, count: 2 ** 24 });
    const lost = range(8).map((a) => (a & 7) + 2 * (a & 3) + 4 * (a & 1));
    const total = (values) => String(2 ** 21 * values.reduce((x, y) => x + y));
    expect(output.stretches).toMatchObject([
      { to: String(2 ** 48), tally: { absolute: total(lost), squared: total(lost.map((error) => error ** 2)) } },
    ]);
  });
});

describe("merging names", () => {
  test("missing, repeated and foreign shards", async () => {
    const outputs = await shardsOf(BAM, 6);
    const [other] = await shardsOf(design("mul/bam:width=6,vbl=3,hbl=1"), 6);
    const [fewer] = await shardsOf(BAM, 6, { metrics: ["er"] });
    const [half] = await shardsOf(BAM, 2);
    expect(() => mergeShards(outputs.slice(1))).toThrow("shard 1 of 6 is missing");
    expect(() => mergeShards([outputs[1], outputs[4]])).toThrow("shards 1,3-4,6 of 6 are missing");
    expect(() => mergeShards([...outputs, outputs[2]])).toThrow("shard 3 of 6 is repeated, in output 3 and output 7");
    expect(() => mergeShards([other, ...outputs])).toThrow(/^output 1 belongs to other work.*vbl=3/);
    expect(() => mergeShards([...outputs, fewer])).toThrow(/^output 7 belongs to other work.*option metrics$/);
    expect(() => mergeShards([...outputs, half])).toThrow("output 7 is shard 1 of 2, but output 1 is one of 6");
  });

  test("an output that is changed, malformed or newer", async () => {
    const [output] = await shardsOf(BAM, 1);
    const refusal = (change) => expect(() => mergeShards([altered(output, change)]));
    expect(() => mergeShards([{ ...output, circuit: "x" }])).toThrow("checksum does not match");
    expect(() => mergeShards([null])).toThrow("output 1 is not a shard's output");
    refusal((copy) => (copy.version = 2)).toThrow("comes from a newer version");
    refusal((copy) => (copy.stretches[0].tally.wrong = "many")).toThrow(
      "stretches.0.tally.wrong is missing or not valid",
    );
    refusal((copy) => (copy.stretches[0].tally.count = "7")).toThrow("a tally does not cover its inputs");
    refusal((copy) => copy.stretches.push(copy.stretches[0])).toThrow("overlap");
    refusal((copy) => (copy.work.options.zero = "one")).toThrow("its hash is not that of its work");
    refusal((copy) => (copy.stretches = [])).toThrow("not finished: 0% of its inputs");
  });
});

test("what cannot be cut into parts is refused", async () => {
  await expect(sweep((a, b) => a * b, { op: "mul", width: 4 })).rejects.toThrow("a function cannot be stored");
  await expect(sweep(BAM, { distribution: { a: 3 } })).rejects.toThrow("cannot go with a distribution");
  await expect(sweep(design("add/rca:width=64"))).rejects.toThrow("no sweep can pass 2^64");
  await expect(sweepShard(BAM, { index: 0, count: 2 })).rejects.toThrow("the shard must be an integer from 1 to 2");
  await expect(sweepShard(BAM, { index: 1, count: 2 }, { method: "sample" })).rejects.toThrow("only a sweep");
  await expect(analyze(design("mul/mitchell:width=32"), { method: "exhaustive" })).rejects.toThrow(
    "--checkpoint, --shard or --redis",
  );
});

test("the commands shard and merge, and mark a shard as partial", () => {
  const [spec, folder] = ["cell/momeni2", scratchFolder()];
  const save = (name, document) => (writeFileSync(join(folder, name), JSON.stringify(document)), join(folder, name));
  const outputs = [2, 1].map((index) => inexactJson("analyze", spec, "--shard", `${index}/2`));
  expect(outputs[0]).toMatchObject({ partial: true, shard: { index: 2, count: 2 } });
  expect(outputs[0]).not.toHaveProperty("metrics");
  expect(inexact("analyze", spec, "--shard", "1/2").stdout).toContain("PARTIAL: shard 1 of 2");

  const files = outputs.map((output, index) => save(`${index}.json`, output));
  const plain = inexactJson("analyze", spec);
  expectSameReport(inexactJson("merge", ...files), plain);
  expect(inexactJson("merge", save("whole.json", plain))).toEqual(plain);
  expect(inexact("merge", files[0])).toEqual({ status: 2, stdout: "", stderr: "error: shard 1 of 2 is missing\n" });
  expect(inexact("analyze", spec, "--shard", "0/2").status).toBe(2);
});

test("merge takes a shard that Windows PowerShell saved as UTF-16", () => {
  const [spec, file] = ["mul/drum:width=4,k=3", join(scratchFolder(), "shard.json")];
  const { stdout } = inexact("analyze", spec, "--shard", "1/1", "--json");
  writeFileSync(file, `\ufeff${stdout.replaceAll("\n", "\r\n")}`, "utf16le");
  expectSameReport(inexactJson("merge", file), inexactJson("analyze", spec));
});

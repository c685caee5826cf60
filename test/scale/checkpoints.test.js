import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, beforeAll, expect, test } from "vitest";
import { analyze, design } from "../../src/index.ts";
import { seal } from "../../src/node/scale/documents.ts";
import { mergeShards, sweep, sweepShard } from "../../src/node/scale/index.ts";
import { Random } from "../../src/support/random.ts";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { expectReportOf, naiveOutcomes } from "../support/naive.js";
import { eventually, Processes } from "../support/processes.js";
import { mutated } from "../support/random-circuits.js";
import { expectSameReport } from "../support/same-report.js";

const SMALL = design("mul/bam:width=6,vbl=4,hbl=1");
/** With the error of each bit it takes a few seconds, in several parts. */
const LONG = "mul/sdlc:width=16,depth=2";
const OPTIONS = { bitErrors: true, threads: 1 };

const processes = new Processes();
afterEach(() => processes.stopAll());

let plain;
beforeAll(async () => void (plain = await analyze(design(LONG), OPTIONS)), 300_000);

const doneIn = (path) => Number((existsSync(path) && JSON.parse(readFileSync(path, "utf8")).stretches[0]?.to) || 0);
const asJson = (value) => JSON.parse(JSON.stringify(value, (_, x) => (typeof x === "bigint" ? String(x) : x)));

test("a sweep that is killed at random moments, and stopped by Ctrl-C, gives the plain integers", async () => {
  const path = join(scratchFolder(), "sweep.json");
  const args = ["analyze", LONG, "--bit-errors", "--checkpoint", path];
  const random = new Random(11);
  const stop = async (signal, { afterSave }) => {
    const before = doneIn(path);
    // The slow back end cannot finish before it is stopped, however fast the machine is.
    const run = processes.inexact(...args, "--threads", "1", "--backend", "js");
    await run.says(/time expected|100% done/);
    if (afterSave) await eventually(() => doneIn(path) > before || run.hasEnded);
    await sleep(random.below(100));
    const status = await run.kill(signal);
    expect(doneIn(path)).toBeGreaterThanOrEqual(before);
    return status;
  };
  expect(await stop("SIGINT", { afterSave: true })).toBe(130);
  await stop("SIGKILL", { afterSave: true });
  expect(doneIn(path)).toBeLessThan(2 ** 28);
  for (const afterSave of [false, true]) await stop("SIGKILL", { afterSave });
  const last = inexact(...args, "--threads", "2", "--json");
  expect(last.stderr).toContain(`resuming from ${path}`);
  expectSameReport({ ...JSON.parse(last.stdout), backend: "simd", fallbackReason: undefined }, asJson(plain));
  expect(inexactJson("merge", path)).toEqual(JSON.parse(last.stdout));
});

test("when writes start to fail, the sweep goes on and the last checkpoint stands", async () => {
  const [folder, moved] = ["here", "gone"].map((name) => join(scratchFolder(), name));
  mkdirSync(folder);
  const [checkpoint, notes] = [join(folder, "sweep.json"), []];
  const onProgress = () => doneIn(checkpoint) > 0 && renameSync(folder, moved);
  const report = await sweep(design(LONG), { ...OPTIONS, checkpoint, onProgress, onNote: (note) => notes.push(note) });
  expectSameReport(report, plain);
  expect(notes).toEqual([expect.stringMatching(/^cannot write .* the work goes on$/), expect.stringMatching(/lacks/)]);
  const kept = JSON.parse(readFileSync(join(moved, "sweep.json"), "utf8"));
  expect(() => mergeShards([kept])).toThrow(/is not finished: [1-9]/);
});

test("a checkpoint that cannot be written is refused before any work", async () => {
  const folder = scratchFolder();
  const onPlan = () => expect.unreachable();
  await expect(sweep(SMALL, { checkpoint: join(folder, "no", "file"), onPlan })).rejects.toThrow("cannot write");
  await expect(sweep(SMALL, { checkpoint: folder, onPlan })).rejects.toThrow("not a plain file");
});

test("a checkpoint of other work, a damaged one and a newer one are refused and left as they are", async () => {
  const checkpoint = join(scratchFolder(), "sweep.json");
  await sweep(SMALL, { checkpoint });
  const good = readFileSync(checkpoint, "utf8");
  const again = () => sweep(SMALL, { checkpoint });
  const cases = [
    [good, () => sweep(design("mul/bam:width=6,vbl=5,hbl=1"), { checkpoint }), /other work: it is of mul.*vbl=4/],
    [good, () => sweep({ ...mutated(SMALL, 3, 1), name: SMALL.name }, { checkpoint }), "another netlist"],
    [good, () => sweep(SMALL, { checkpoint, histogram: true }), "differs in the option histogram"],
    [good, () => sweep(SMALL, { checkpoint, against: SMALL }), "it is against exact arithmetic"],
    [good, () => sweepShard(SMALL, { index: 1, count: 2 }, { checkpoint }), "it is of the whole sweep"],
    [good.slice(0, 500), again, "cut short"],
    [good.replace('"wrong":"', '"wrong":"1'), again, "checksum"],
    [good.replace('"version":1', '"version":2'), again, "newer version"],
    ["", again, "it is empty"],
    ['{ "name": "my-package" }', again, "is not a checkpoint of a sweep"],
  ];
  for (const [content, run, message] of cases) {
    writeFileSync(checkpoint, content);
    await expect(run()).rejects.toThrow(message);
    expect(readFileSync(checkpoint, "utf8")).toBe(content);
  }
});

test("a checkpoint goes on with its own gates when another release built the circuit differently", async () => {
  const checkpoint = join(scratchFolder(), "sweep.json");
  const rebuilt = { ...design("mul/dadda:width=6"), name: "m" };
  await sweep({ ...design("mul/array:width=6"), name: "m" }, { checkpoint });
  await expect(sweep(rebuilt, { checkpoint })).rejects.toThrow("another netlist");

  const older = {
    ...JSON.parse(readFileSync(checkpoint, "utf8")),
    release: "0.0.1",
    stretches: [],
    checksum: undefined,
  };
  writeFileSync(checkpoint, JSON.stringify(seal(older.format, older)));
  await expect(sweep({ ...SMALL, name: "m" }, { checkpoint })).rejects.toThrow("another netlist");
  const notes = [];
  expectReportOf(naiveOutcomes(rebuilt), await sweep(rebuilt, { checkpoint, onNote: (note) => notes.push(note) }));
  expect(notes[0]).toContain("inexact 0.0.1 built other gates");
});

test("progress counts resumed work, and ends at 1", async () => {
  const checkpoint = join(scratchFolder(), "sweep.json");
  const [controller, shares] = [new AbortController(), []];
  const options = { checkpoint, backend: "js", threads: 1 };
  const circuit = design("mul/bam:width=10,vbl=6,hbl=1");
  const stop = ({ done }) => done > 0.5 && controller.abort();
  await expect(sweep(circuit, { ...options, signal: controller.signal, onProgress: stop })).rejects.toThrow("aborted");
  const before = doneIn(checkpoint) / 2 ** 20;
  const report = await sweep(circuit, { ...options, onProgress: ({ done }) => shares.push(done) });
  expect(before).toBeGreaterThan(0);
  expect(shares[0]).toBeGreaterThan(before);
  expect(shares).toEqual(shares.toSorted());
  expect(shares.at(-1)).toBe(1);
  expect(report.sums).toEqual((await analyze(circuit)).sums);
});

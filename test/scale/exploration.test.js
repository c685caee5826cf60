import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { design, explore } from "../../src/index.ts";
import { exploreAtScale, sweep } from "../../src/node/scale/index.ts";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { expectNear, naiveOutcomes } from "../support/naive.js";

const PATTERN = "mul/bam:width=4,vbl=1..4,hbl=0";

/** The exploration, and the circuits that it scored itself. */
async function run(circuits, options, stopAfter = Infinity) {
  const [scored, controller] = [[], new AbortController()];
  const onOutcome = ({ circuit }) => scored.push(circuit) >= stopAfter && controller.abort();
  const found = await exploreAtScale(circuits, { ...options, onOutcome, signal: controller.signal });
  return { found, scored };
}

test("an exploration that was stopped scores only the rest, and finds what a plain one does", async () => {
  const checkpoint = join(scratchFolder(), "explore.json");
  const measures = { psnr: { measure: () => Infinity, prefer: "high" } };
  const options = { measures, distribution: { b: { min: 2n, max: 9n } }, where: "mred<=20%" };
  await expect(run(PATTERN, { ...options, checkpoint }, 3)).rejects.toThrow("aborted");
  const { found, scored } = await run(PATTERN, { ...options, checkpoint, threads: 2 });
  expect(scored).toEqual([expect.stringContaining("vbl=4")]);
  expect(found).toEqual(await explore(PATTERN, options));
});

test("a file that changed, or could not be read, is scored anew", async () => {
  const checkpoint = join(scratchFolder(), "explore.json");
  const files = (...specs) => specs.map((spec, index) => ({ name: `${index}.v`, load: () => design(spec) }));
  const first = await run(files("mul/array:width=4", "mul/bam:width=4,vbl=2", "unreadable"), { checkpoint });
  expect(first.found.skipped).toMatchObject([{ circuit: "2.v", cause: "failed" }]);
  const changed = files("mul/array:width=4", "mul/bam:width=4,vbl=3", "mul/dadda:width=4");
  const { found, scored } = await run(changed, { checkpoint });
  expect(scored).toEqual(["1.v", "2.v"]);
  expect(found).toEqual(await explore(changed));
});

test("a circuit that failed is tried again", async () => {
  const checkpoint = join(scratchFolder(), "explore.json");
  let calls = 0;
  const measures = { flaky: { measure: () => (++calls === 1 ? NaN : 1) } };
  expect((await run(PATTERN, { checkpoint, measures })).found.skipped).toHaveLength(1);
  const { found, scored } = await run(PATTERN, { checkpoint, measures });
  expect([scored.length, found.skipped.length]).toEqual([1, 0]);
});

test("a checkpoint of other work is refused and left as it is", async () => {
  const checkpoint = join(scratchFolder(), "explore.json");
  const trace = (last) => [1, last].map((b) => [3, b]);
  await run(PATTERN, { checkpoint, inputs: trace(5) });
  const content = readFileSync(checkpoint, "utf8");
  await expect(run(PATTERN, { checkpoint, inputs: trace(6) })).rejects.toThrow("differs in the option inputs");
  await expect(run("mul/bam:width=4", { checkpoint, inputs: trace(5) })).rejects.toThrow("explores other circuits");
  await expect(sweep(design("mul/bam:width=4"), { checkpoint })).rejects.toThrow("but a checkpoint of an exploration");
  expect(readFileSync(checkpoint, "utf8")).toBe(content);
});

test("version 1 of the checkpoint goes on from where it stopped", async () => {
  const checkpoint = join(scratchFolder(), "explore.json");
  copyFileSync(new URL("fixtures/version-1/exploration.json", import.meta.url), checkpoint);
  const { found, scored } = await run(PATTERN, { checkpoint });
  expect([scored.length, found.circuits.length]).toEqual([2, 4]);
  for (const { circuit, values } of found.circuits)
    expectNear(values.er, naiveOutcomes(design(circuit)).filter(({ exact, actual }) => exact !== actual).length / 256);
});

test("the command takes --checkpoint", () => {
  const args = ["explore", PATTERN, "--checkpoint", join(scratchFolder(), "explore.json")];
  const first = inexactJson(...args);
  const second = inexact(...args, "--json");
  expect(second.stderr).toContain("with 4 of 4 circuits done");
  expect(JSON.parse(second.stdout)).toEqual(first);
});

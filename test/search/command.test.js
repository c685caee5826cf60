import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { design } from "inexact";
import { readCircuit } from "inexact/node";
import { approximateAtScale } from "inexact/scale";
import { approximate } from "inexact/search";
import { afterEach, expect, test } from "vitest";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { eventually, Processes } from "../support/processes.js";
import { metricsOf } from "./model.js";

const SPEC = "mul/dadda:width=4";
const SEARCH = ["approximate", SPEC, "--threads", "1"];
const medOf = async (file) => metricsOf(await readCircuit(file, { op: "mul" }), (a, b) => a * b).med;

const processes = new Processes();
afterEach(() => processes.stopAll());

test("Ctrl-C writes the best circuit so far, with the command in its header", async () => {
  const [file, checkpoint] = ["found.blif", "search.json"].map((name) => join(scratchFolder(), name));
  const run = processes.inexact(
    ...SEARCH,
    "--where",
    "med<=2",
    "--time",
    "600",
    "--checkpoint",
    checkpoint,
    "-o",
    file,
  );
  await eventually(() => existsSync(checkpoint));
  expect(await run.kill("SIGINT"), run.stderr).toBe(0);
  expect(run.stdout).toContain("stopped early");
  expect(readFileSync(file, "utf8")).toContain(`inexact approximate ${SPEC} --threads 1 --where 'med<=2'`);
  expect(await medOf(file)).toBeLessThanOrEqual(2);
});

test("a search that goes on from a checkpoint ends as one that was never stopped", async () => {
  const options = { where: "med<=2", steps: 3000, threads: 1 };
  const checkpoint = join(scratchFolder(), "search.json");
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0.3 && controller.abort();
  await approximateAtScale(design(SPEC), { ...options, checkpoint, stop: controller.signal, onProgress });
  const notes = [];
  const resumed = await approximateAtScale(design(SPEC), {
    ...options,
    checkpoint,
    onNote: (note) => notes.push(note),
  });
  expect(notes).toEqual([expect.stringMatching(/^going on from .* with 35% done$/)]);
  expect(resumed.circuit).toEqual((await approximate(design(SPEC), options)).circuit);
  await expect(approximateAtScale(design(SPEC), { ...options, where: "med<=3", checkpoint })).rejects.toThrow(
    /other work/,
  );
});

test("a front is a folder of circuits, with a table and a chart", async () => {
  const folder = join(scratchFolder(), "front");
  const flags = ["--where", "med>=2,med<=8", "--points", "2", "--steps", "1000", "--format", "blif"];
  const { circuits } = inexactJson(...SEARCH, ...flags, "--front", folder);
  expect(readdirSync(folder).sort()).toEqual(["front.csv", "front.md", "front.svg", "med_2.blif", "med_8.blif"]);
  for (const { file, error } of circuits) expect(await medOf(file)).toBe(error.metrics.med);
  expect(readFileSync(join(folder, "front.csv"), "utf8")).toContain(String(circuits[1].error.metrics.med));
});

test("an output that cannot be written is refused before the search", () => {
  const file = join(scratchFolder(), "found.xyz");
  const { status, stderr } = inexact(...SEARCH, "--where", "med<=2", "--time", "600", "-o", file);
  expect([status, stderr]).toEqual([2, expect.stringContaining("give --format")]);
});

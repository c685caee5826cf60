import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { design } from "../../src/index.ts";
import { withCheckpoint } from "../../src/node/scale/checkpoint-file.ts";
import { exploreAtScale, sweep } from "../../src/node/scale/index.ts";
import { scratchFolder } from "../support/cli.js";

const CIRCUIT = design("add/loa:width=4,k=1");
const scratchPath = () => join(scratchFolder(), "sweep.json");

test("a checkpoint that is in use is refused, and is free once that run ends", async () => {
  const checkpoint = scratchPath();
  await withCheckpoint({ checkpoint }, () =>
    Promise.all(
      [sweep(CIRCUIT, { checkpoint }), exploreAtScale(CIRCUIT, { checkpoint })].map((second) =>
        expect(second).rejects.toThrow(`is in use by process ${process.pid}`),
      ),
    ),
  );
  expect((await sweep(CIRCUIT, { checkpoint })).inputs).toBe(256n);
  expect(readdirSync(dirname(checkpoint))).toEqual(["sweep.json"]);
});

test.each([
  ["this machine", hostname(), 0],
  ["another machine", "node-17", 1],
])("the lock of a run that died on %s is taken over", { timeout: 60_000 }, async (_, host, waits) => {
  const [checkpoint, notes] = [scratchPath(), []];
  writeFileSync(`${checkpoint}.lock`, `${spawnSync("true").pid} ${host} ${randomUUID()}\n`);
  expect((await sweep(CIRCUIT, { checkpoint, onNote: (note) => notes.push(note) })).inputs).toBe(256n);
  expect(notes).toHaveLength(waits);
});

test("a run that lost its lock leaves the other's work alone", async () => {
  const [checkpoint, notes] = [scratchPath(), []];
  await withCheckpoint({ checkpoint, onNote: (note) => notes.push(note) }, (file) =>
    file.keep(
      () => ({ done: 0.19 }),
      async (changed) => {
        writeFileSync(checkpoint, "finished");
        changed();
      },
    ),
  );
  expect(readFileSync(checkpoint, "utf8")).toBe("finished");
  expect(notes).toEqual([expect.stringContaining("another run has written")]);
});

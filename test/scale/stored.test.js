// The fixtures were written by the release that brought in each version of the formats. They are never written again.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { design } from "../../src/index.ts";
import { mergeShards, sweep } from "../../src/node/scale/index.ts";
import { restoreCircuit, storeCircuit } from "../../src/node/scale/stored-circuit.ts";
import { scratchFolder } from "../support/cli.js";
import { expectReportOf, naiveOutcomes } from "../support/naive.js";
import { expectSameReport } from "../support/same-report.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}.json`, import.meta.url));
const read = (name) => JSON.parse(readFileSync(fixture(name), "utf8"));

describe("version 1", () => {
  const outcomes = naiveOutcomes(design("mul/bam:width=6,vbl=4,hbl=1"));
  const options = { histogram: 8, bitErrors: true, within: [0.1], byMagnitude: true };

  test("of a saved report opens", () => {
    expectReportOf(outcomes, mergeShards([read("version-1/report")]));
  });

  test("of shards merges", () => {
    const report = mergeShards([3, 1, 2].map((index) => read(`version-1/shard-${index}`)));
    expectReportOf(outcomes, report);
    expect(report.histogram).toEqual(read("version-1/report").histogram);
  });

  test("of a checkpoint goes on from where it stopped", async () => {
    const [checkpoint, notes] = [join(scratchFolder(), "sweep.json"), []];
    copyFileSync(fixture("version-1/checkpoint"), checkpoint);
    const circuit = restoreCircuit("the fixture", read("version-1/checkpoint").work.design);
    const report = await sweep(circuit, { ...options, checkpoint, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([expect.stringContaining("with 62.5% done")]);
    expectReportOf(outcomes, report);
    expectSameReport(report, await sweep(circuit, options));
  });
});

test.each(["mul/bbm:width=6", "cell/momeni2", "div/axdr", "mac/merged:width=4", "mul/iolb:width=4"])(
  "%s comes back from JSON gate for gate",
  (spec) => {
    const { name, netlist, inputs, outputs, operation, hardware } = design(spec);
    const restored = restoreCircuit("it", JSON.parse(JSON.stringify(storeCircuit(design(spec)))));
    const built = hardware && { ...hardware, core: undefined };
    expect(restored).toEqual({ name, netlist, inputs, outputs, operation, hardware: built });
  },
);

test.each([
  ["and 2 9", "node 4 is not a gate of earlier nodes"],
  ["and 2 4", "node 4 is not a gate of earlier nodes"],
  ["and 2", "node 4 is not a gate"],
  ["process.exit() 2 3", "node 4 is not a gate"],
  ["keep 2", "only hardware"],
  ["", "an output is on no node"],
])('the gates "%s" are refused', (gates, message) => {
  const inputs = [{ name: "a", width: 2, signed: false }];
  const outputs = [{ name: "y", signed: false, wires: [4] }];
  expect(() => restoreCircuit("it", { name: "c", inputs, gates, outputs })).toThrow(message);
});

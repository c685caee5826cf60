import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";

test("each figure of the JSON has a unit and a model", () => {
  const report = inexactJson("cost", "mul/dadda:width=4");
  expect(report.method).toBe("estimate");
  for (const figure of ["area", "delay", "power", "leakage", "powerDelay", "areaDelay", "areaPower"]) {
    expect(report[figure]).toBeGreaterThan(0);
    expect([report.units[figure], report.model[figure]]).toEqual([expect.any(String), expect.any(String)]);
  }
});

test("a design costs the same after a trip through an and-inverter graph", () => {
  const file = join(scratchFolder(), "array.aig");
  inexact("export", "mul/array:width=8", "--format", "aiger", "-o", file);
  const [read, original] = [file, "mul/array:width=8"].map((name) => inexactJson("cost", name));
  expect(read.cells).toEqual(original.cells);
  expect(read.delay).toBeCloseTo(original.delay, 9);
  expect(read.power).toBeCloseTo(original.power, 9);
});

test("a trace and the path reach the text", () => {
  const file = join(scratchFolder(), "trace.csv");
  writeFileSync(file, "0,0\n7,1\n");
  const { stdout } = inexact("cost", "add/rca:width=3", "--inputs", file, "--glitches", "--path");
  expect(stdout).toMatch(/5 toggles per operation, over the 2 rows of the trace/);
  expect(stdout).toMatch(/full-adder \(sum\) +1\.5 +0\.195/);
});

test.each([
  [["--fpga", "5"], "must have 4 or 6 inputs"],
  [["--fpga", "--glitches"], "--glitches cannot go with --fpga"],
  [["--goal", "delay"], "--goal needs --liberty"],
  [["--liberty", "missing.lib"], "cannot read missing.lib"],
])("refuses %j", (flags, message) => {
  expect(inexact("cost", "add/rca", ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

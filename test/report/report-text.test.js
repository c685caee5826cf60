import { expect, test } from "vitest";
import { cost, fpgaCost, overclock } from "../../src/analysis/cost/index.ts";
import { faults } from "../../src/analysis/faults/index.ts";
import { analyzeFloat } from "../../src/analysis/float/index.ts";
import { latency } from "../../src/analysis/latency/index.ts";
import { apply } from "../../src/apps/index.ts";
import { analyze, analyzeCell, compare, design, explore } from "../../src/index.ts";
import { reportText } from "../../src/report/index.ts";
import { reproduce } from "../../src/reproduce/index.ts";
import { inexact } from "../support/cli.js";

const SPEC = "add/loa:width=4,k=1";
const ADDER = design(SPEC);
const threads = 1;

test.each([
  [`analyze ${SPEC} --histogram 8`, () => analyze(ADDER, { histogram: 8 })],
  [`analyze ${SPEC} --csv`, () => analyze(ADDER)],
  [`cost ${SPEC}`, () => cost(ADDER)],
  [`faults ${SPEC}`, () => faults(ADDER)],
  [`compare ${SPEC} --threads 1 --latex`, () => compare(SPEC, { threads })],
  ["explore add/loa:width=4,k=1..3 --threads 1", () => explore("add/loa:width=4,k=1..3", { threads })],
  ["reproduce guo-fpga --threads 1", () => reproduce(["guo-fpga"], { threads })],
])("the library writes what %s prints", async (line, run) => {
  const [, format] = /--(csv|latex)/.exec(line) ?? [];
  expect(reportText(await run(), format).trim()).toBe(inexact(...line.split(" ")).stdout.trim());
});

test.each([
  ["Wrong rows: 4 of 16", () => analyzeCell(design("cell/momeni2"))],
  ["multiplication; inputs", () => analyzeFloat(design("fpmul/spm"), { samples: 64 })],
  ["look-up tables", () => fpgaCost(ADDER)],
  ["over-clocked", () => overclock(ADDER, { periods: [{ share: 0.5 }], samples: 64 })],
  ["silent misses", () => latency(design("mul/vlsbm:width=8,z=2"), { threads })],
  ["Note: the accuracy is on synthetic digits", async () => (await apply("mnist", { settings: { count: 2 } })).report],
])("each kind of report is known: %s", async (words, run) => {
  const report = await run();
  for (const format of ["text", "markdown", "latex"]) expect(reportText(report, format)).toContain(words);
});

test("Markdown and LaTeX hold the figures in whole rows, and a name stays text", async () => {
  // The sum is 1 too large when both low bits are 1.
  const report = await analyze({ ...ADDER, name: "# a|b_\\input{x}" }, { metrics: ["er"], histogram: 4 });
  const [markdown, latex] = ["markdown", "latex"].map((format) => reportText(report, format).split("\n"));
  expect(markdown[0]).toBe("\\# a\\|b\\_\\\\input{x}");
  expect(markdown).toEqual(
    expect.arrayContaining(["| er | 25% | error rate |", "| --: | --: | --: |", "| 1 | 2 | 25% |"]),
  );
  expect(latex[1]).toBe("\\# a\\textbar{}b\\_\\textbackslash{}input\\{x\\}");
  expect(latex).toEqual(expect.arrayContaining(["\\begin{tabular}{rrr}", "  1 & 2 & 25\\% \\\\"]));
});

test("what is no report is refused, and so is an option that would not be used", async () => {
  for (const value of [undefined, ADDER, [1], Promise.resolve()])
    expect(() => reportText(value)).toThrow("the result of an analysis");
  const report = await analyze(ADDER);
  expect(() => reportText(report, "html")).toThrow("format must be one of");
  expect(() => reportText(report, "latex", { figures: 3 })).toThrow('no option "figures"');
});

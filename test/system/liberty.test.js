import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { synthesize } from "../../src/analysis/cost/index.ts";
import { design } from "../../src/catalog/index.ts";
import { yosysInProcess } from "../../src/node/yosys.ts";
import { bits } from "../cost/support.js";
import { inexact } from "../support/cli.js";

const PATH = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
if (!existsSync(PATH)) throw new Error(`${PATH} is missing: install the package qflow-tech-osu018`);

const content = readFileSync(PATH, "utf8");
const run = (circuit, options) =>
  synthesize(circuit, { liberty: { name: "osu018.lib", content }, yosys: yosysInProcess(), ...options });
const areaOf = (cell) => Number(new RegExp(String.raw`cell \(${cell}\)[^]*?area : ([\d.]+)`).exec(content)[1]);

test("one NAND has the library's figures", async () => {
  const report = await run(bits(2, (net, [a, b]) => [net.nand(a, b)]));
  expect(report).toMatchObject({ area: 24, cells: { NAND2X1: 1 }, criticalPath: { to: "result" } });
  expect(report.leakage).toBeCloseTo(0.0393659e-3, 9);
  // Its pins of 12.5 and 12.9 fF each switch half the time at 1.8 V. Internal power adds about as much again, or less.
  const atPins = 0.5 * 0.5 * (12.5 + 12.9) * 1.8 ** 2;
  expect(report.energy).toBeGreaterThan(atPins);
  expect(report.energy).toBeLessThan(2 * atPins);
});

test("wires cost nothing", async () => {
  expect(await run(bits(2, (net, [a]) => [a, net.one]))).toMatchObject({ area: 0, delay: 0, power: 0, cells: {} });
});

test("the goals trade area for delay", async () => {
  const circuit = design("mul/dadda:width=6");
  const [small, fast] = [await run(circuit), await run(circuit, { goal: "delay" })];
  expect(small.area).toBeLessThan(fast.area);
  expect(fast.delay).toBeLessThan(small.delay);
  const between = await run(circuit, { goal: (small.delay + fast.delay) / 2 });
  expect(between.isMet).toBe(true);
  expect(between.delay).toBeLessThanOrEqual(between.goal);
  expect(between.area).toBeLessThanOrEqual(fast.area);

  for (const { area, delay, cells, criticalPath } of [small, fast, between]) {
    expect(Object.entries(cells).reduce((total, [cell, count]) => total + count * areaOf(cell), 0)).toBe(area);
    expect(criticalPath).toMatchObject({
      from: expect.stringMatching(/^[ab]\[\d\]$/),
      to: expect.stringMatching(/^result\[\d+\]$/),
    });
    expect(criticalPath.steps.at(-1).arrival).toBeCloseTo(delay, 3);
  }
}, 120_000);

test("a delay that cannot be met gives the fastest mapping and status 1", () => {
  const { status, stdout } = inexact("cost", "add/rca:width=4", "--liberty", PATH, "--goal", "0.01", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ method: "synthesis", isMet: false });
}, 120_000);

test.each([
  ["no cells", "library (empty) { }"],
  [
    "only an inverter",
    'library (one) { cell (INV) { area : 1; pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; } } }',
  ],
])("a library of %s is refused", (_, text) =>
  expect(run(design("add/rca:width=2"), { liberty: { name: "poor.lib", content: text } })).rejects.toThrow(
    /poor\.lib: ABC cannot map/,
  ),
);

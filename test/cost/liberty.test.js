import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cost, mappedVerilog, readLiberty } from "../../src/analysis/cost/index.ts";
import { apply } from "../../src/apps/index.ts";
import { compare, design } from "../../src/index.ts";
import { cycleOf } from "../../src/mapping/cycle.ts";
import { implement } from "../../src/mapping/implement.ts";
import { buildMapped } from "../../src/mapping/mapped.ts";
import { buildCircuit, operandShapes } from "../../src/circuit/circuit.ts";
import { inexact, scratchFolder } from "../support/cli.js";
import { cell, library } from "../support/liberty.js";
import { bits, outputWords } from "./support.js";

const inverters = library("inverters", [
  cell("INV", 1, "A", { Y: "!A" }),
  cell("TINY", 0.1, "A", { Y: "!A" }, "dont_use : true;"),
]);
const gates = library("gates", [
  cell("NAND", 2, "AB", { Y: "!(A B)" }),
  cell("BIG", 3, "AB", { Y: "!(A B)" }),
  cell("FA", 8, "ABC", { CON: "!(A B + B C + A C)", SN: "!(A ^ B ^ C)" }),
]);
const liberty = [inverters, { name: "gates.lib.gz", content: gzipSync(gates.content) }];
const and = bits(2, (net, [a, b]) => [net.and(a, b)]);

test("an AND has the figures that its two cells' tables give", async () => {
  const report = await cost(and, { liberty });
  expect(report).toMatchObject({ library: "inverters + gates", area: 3, cells: { NAND: 1, INV: 1 } });
  expect(report.delay).toBeCloseTo(0.012 + 0.012, 9);
  expect(report.leakage).toBeCloseTo(0.01, 9);
  // A pin takes ½ · 1 fF · (2 V)², and a cell 3 fJ. The inputs change half the time, and the two outputs 3/8 of it.
  expect(report.energy).toBeCloseTo(2 * 2 * (1 / 2) + (2 + 3 + 3) * (3 / 8), 9);
});

test("cells can be left out", async () => {
  expect((await cost(and, { liberty: readLiberty(liberty, { dontUse: ["N?N*"] }) })).cells).toEqual({ BIG: 1, INV: 1 });
});

test("a full adder with inverted outputs is used, and rightly", () => {
  const circuit = design("mul/array:width=4");
  const mapped = implement(cycleOf(circuit), readLiberty(liberty));
  expect(mapped.instances.filter(({ cell }) => cell.name === "FA")).toHaveLength(4 * 2);
  const rebuilt = buildCircuit({ inputs: operandShapes(circuit) }, (net, ...operands) => {
    const wires = buildMapped(net, mapped, operands.flat());
    return mapped.outputs.map((output) => wires[output]);
  });
  expect(outputWords(rebuilt)).toBe(outputWords(circuit));
});

test("a comparison, its baseline and an application are priced in the library", async () => {
  const spec = "mul/sdlc:width=4";
  const areaOf = async (name) => (await cost(design(name), { liberty })).area;
  const { circuits, baselines, costModel } = await compare(spec, { liberty, threads: 1 });
  expect([circuits[0].values.area, baselines[0].values.area]).toEqual([
    await areaOf(spec),
    await areaOf(baselines[0].circuit),
  ]);
  expect(costModel.area).toContain("inverters + gates");
  const { report } = await apply("multiply", { mul: spec, liberty, settings: { pixelBits: 4 } });
  expect(report.savings.mul.cost.area).toBe(circuits[0].values.area);
});

test.each([
  [gates, {}, /gates\.lib: .* no inverter/],
  [inverters, {}, /inverters\.lib: .* no NAND/],
  [liberty, { dontUse: ["NAND", "BIG"] }, /no NAND.* that is not left out/],
  [liberty, { dontUse: ["NOR"] }, /"NOR" is to be left out, but .* has no such cell/],
  [[inverters, library("low", [], 1)], {}, /low\.lib: it is for 1 V/],
  [{ name: "cut.lib.gz", content: gzipSync(gates.content).subarray(0, 99) }, {}, /cut\.lib\.gz: .*damaged/],
  [{ ...inverters, content: inverters.content.replace('"20, 40"', '"20"') }, {}, /inverters\.lib:\d+: the table/],
])("an unusable library is named: %#", (files, options, message) =>
  expect(() => readLiberty(files, options)).toThrow(message),
);

test("registers need a flip-flop, and a netlist needs a library", async () => {
  await expect(
    cost(
      bits(1, (net, x) => net.delay(x)),
      { liberty },
    ),
  ).rejects.toThrow(/no plain D flip-flop/);
  await expect(mappedVerilog(and, {})).rejects.toThrow(/needs a Liberty library/);
});

test("the commands take several files, and name one that is missing", () => {
  const folder = scratchFolder();
  for (const { name, content } of liberty) writeFileSync(join(folder, name), content);
  const flags = liberty.flatMap(({ name }) => ["--liberty", join(folder, name)]);
  const { circuits } = JSON.parse(inexact("explore", "cell/momeni2", ...flags, "--dont-use", "FA", "--json").stdout);
  const mapped = join(folder, "mapped.v");
  const report = JSON.parse(
    inexact("cost", "cell/momeni2", ...flags, "--dont-use", "FA", "-o", mapped, "--json").stdout,
  );
  expect(circuits[0].values.area).toBe(report.area);
  expect(inexact("compare", "add/rca", "--liberty", "nowhere.lib")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("nowhere.lib"),
  });
});

import { describe, expect, test } from "vitest";
import { cost, fpgaCost, optimize } from "../../src/analysis/cost/index.ts";
import { exactBaseline } from "../../src/analysis/explore/baseline.ts";
import { apply } from "../../src/apps/index.ts";
import { cellCircuit } from "../../src/blocks/cell.ts";
import { buildCircuit, koggeStoneAdder, tableCell } from "../../src/blocks/index.ts";
import { exportCircuit, parseCircuit } from "../../src/formats/index.ts";
import { design, evaluate, explore } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { allInputs } from "../support/naive.js";
import { outputWords } from "./support.js";

const priced = (circuit, options) => cost(circuit, { samples: 64, ...options });

describe("optimisation", () => {
  test.each(["mul/drum:width=6,k=3", "mul/dadda:width=6", "add/etaii:width=8"])(
    "makes %s smaller and no slower, and its result can be had",
    async (spec) => {
      const circuit = design(spec);
      const [drawn, optimized] = [await priced(circuit, { asDrawn: true }), await priced(circuit)];
      expect(optimized.area).toBeLessThan(drawn.area);
      expect(optimized.delay).toBeLessThanOrEqual(drawn.delay + 1e-9);
      const result = await optimize(circuit);
      expect(outputWords(result)).toBe(outputWords(circuit));
      expect((await priced(result, { asDrawn: true })).delay).toBeLessThan(1.1 * drawn.delay);
    },
  );

  test("gives smaller logic to export", async () => {
    const circuit = design("mul/drum:width=6,k=3");
    const [before, after] = [circuit, await optimize(circuit)].map((one) => priced(one, { asDrawn: true }));
    expect((await after).area).toBeLessThan(0.95 * (await before).area);
  });

  test("leaves a Kogge-Stone adder as quick as it is", async () => {
    const inputs = ["a", "b"].map((name) => ({ name, width: 16 }));
    const adder = buildCircuit({ inputs }, (net, a, b) => koggeStoneAdder(net, a, b, net.zero));
    const { delay } = await priced(adder, { asDrawn: true });
    expect((await priced(adder)).delay).toBeLessThanOrEqual(delay + 1e-9);
    expect((await priced(await optimize(adder))).delay).toBeLessThan(1.1 * delay);
  });

  test("never costs an FPGA tables or depth", () => {
    const [drawn, optimized] = [true, false].map((asDrawn) => fpgaCost(design("mul/drum:width=6,k=3"), { asDrawn }));
    expect(optimized.luts).toBeLessThanOrEqual(drawn.luts);
    expect(optimized.depth).toBeLessThanOrEqual(drawn.depth);
  });
});

describe("a cell from a truth table", () => {
  test.each([
    ["0112", { "half-adder": 1 }],
    ["0112_1223", { "full-adder": 1 }],
    ["0112_1223_1223_2334_1223_2334_2334_3445", { "full-adder": 2, "half-adder": 1 }],
  ])("is the usual counter for %s", async (table, cells) =>
    expect((await priced(cellCircuit(tableCell(table)))).cells).toEqual(cells),
  );

  test.each([1, 2, 3, 4, 5])("of %i pins gives its rows", (pins) => {
    const random = new Random(pins);
    const values = range(2 ** pins).map(() => random.below(4));
    const circuit = cellCircuit(tableCell(values));
    const valueAt = (row) =>
      evaluate(
        circuit,
        range(pins).map((pin) => BigInt((row >> pin) & 1)),
      );
    expect(range(2 ** pins).map(valueAt)).toEqual(values.map(BigInt));
  });
});

test.each([
  ["mul", [false, true]],
  ["mul", [true, false]],
  ["square", [false]],
  ["square", [true]],
])("the baseline of %s with the signs %j is exact", (kind, signs) => {
  const operands = signs.map((signed, at) => ({ name: "ab"[at], width: 5 - at, signed }));
  const circuit = exactBaseline({ operation: { kind }, operands, result: { width: 10, signed: false } }, []);
  for (const [a, b = a] of allInputs(circuit.inputs))
    expect(evaluate(circuit, [a, b].slice(0, signs.length))).toBe(a * b);
});

test("a table of results has no cost, wins no ranking by cost, and saves nothing in an application", async () => {
  const table = await parseCircuit({ name: "t.npy", content: exportCircuit(design("mul/dadda:width=4"), "npy") });
  await expect(cost(table)).rejects.toMatchObject({ kind: "no-cost" });
  const { circuits, front } = await explore([table, "mul/sdlc:width=4"], { threads: 1 });
  expect(circuits[0]).toMatchObject({ values: { er: 0 }, savings: {}, notes: [expect.stringContaining("no cost")] });
  expect(circuits[0].values).not.toHaveProperty("area");
  expect(front).toEqual([circuits[1].circuit]);
  const { report } = await apply("multiply", { mul: table, settings: { pixelBits: 4 } });
  expect(report.savings).toBeUndefined();
  expect(report.notes.join()).toContain("no cost");
});

test("a circuit with its operands swapped does what the circuit does on swapped inputs", async () => {
  const rows = range(200).map((row) => [(row * 37) % 32, (row * row) % 5]);
  const specs = ["mul/bam:width=5,vbl=2,hbl=1", "div/exdr:width=8"];
  const options = { threads: 1, metrics: ["med"] };
  const both = await explore(specs[0], { ...options, inputs: rows, bothOrders: true });
  const [swapped] = (await explore(specs[0], { ...options, inputs: rows.map((row) => row.toReversed()) })).circuits;
  expect(both.circuits.map(({ label }) => label)).toEqual([swapped.label, `${swapped.label} (swapped)`]);
  for (const [name, value] of Object.entries(swapped.values))
    expect(both.circuits[1].values[name]).toBeCloseTo(value, 9);
  expect(both.circuits[0].values.med).not.toBe(swapped.values.med);

  const { skipped } = await explore(specs[1], { ...options, bothOrders: true });
  expect(skipped).toMatchObject([{ cause: "inadmissible", reason: expect.stringContaining("can be swapped") }]);
});

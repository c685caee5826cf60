import { describe, expect, test } from "vitest";
import { cycleOf, logicOf } from "../../src/mapping/cycle.ts";
import { findChains } from "../../src/mapping/fpga/chains.ts";
import { mapToTables } from "../../src/mapping/fpga/tables.ts";
import { cost, fpgaCost, logicalEffort, overclock } from "../../src/analysis/cost/index.ts";
import { analyze } from "../../src/analysis/error/analyze.ts";
import { design } from "../../src/catalog/index.ts";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.ts";
import { mutated } from "../support/random-circuits.js";
import { bits } from "./support.js";

describe("the FPGA view", () => {
  test.each([
    [
      "a ripple adder takes a table and a carry stage for each bit",
      "add/rca:width=16",
      {},
      { luts: 16, depth: 1, carryChains: [16] },
    ],
    [
      "without chains, two bits take three functions of five",
      "add/rca:width=16",
      { carryChains: false, dualOutputs: false },
      { luts: 24, depth: 8 },
    ],
    ["Guo's lagged cell is two tables of six", "cell/guo-lagged", {}, { luts: 2, depth: 1 }],
    ["Guo's 5:2 cell is one table of two outputs", "cell/guo-m2:m=5", {}, { luts: 1, dualOutputLuts: 1 }],
    ["the 6:2 cell does not fit one", "cell/guo-m2:m=6", {}, { luts: 2, dualOutputLuts: 0 }],
    ["CAM1 is two levels and one chain", "mul/cam1", {}, { depth: 2, carryChains: [11] }],
  ])("%s", (_, spec, options, expected) => expect(fpgaCost(design(spec), options)).toMatchObject(expected));

  test.each([
    [4, 16, 5],
    [6, 6, 1],
    [6, 36, 7],
  ])("tables of %i inputs give the parity of %i bits in %i", (lutInputs, width, luts) => {
    const groups = (pins) =>
      Array.from({ length: width / lutInputs }, (_, at) => pins.slice(at * lutInputs, (at + 1) * lutInputs));
    const parity = bits(width, (net, pins) => [net.xor(...groups(pins).map((group) => net.xor(...group)))]);
    expect(fpgaCost(parity, { lutInputs }).luts).toBe(luts);
  });

  test("wires take no table", () => {
    expect(fpgaCost(bits(2, (net, [a]) => [a, net.zero]))).toMatchObject({ luts: 0, depth: 0, carryChains: [] });
  });

  test.each([4, 6])("each table of %i inputs is decided by what it reads, which is made before it", (pins) => {
    for (let seed = 0; seed < 12; seed++) {
      const graph = logicOf(cycleOf(mutated(design(`mul/${seed % 2 ? "array" : "dadda"}:width=5`), seed, seed)));
      const made = new Set();
      const isReady = (node) => node < graph.firstGate || made.has(node);
      for (const { leaves, inputs, outputs } of mapToTables(graph, findChains(graph).flat(), { pins, sharedPins: 0 })) {
        const isDecided = (node) =>
          inputs.includes(node) ||
          (node >= graph.firstGate && graph.faninsOf(node).every((fanin) => isDecided(fanin >> 1)));
        expect(leaves.length).toBeLessThanOrEqual(pins);
        expect(inputs.every(isReady) && outputs.every(isDecided)).toBe(true);
        for (const output of outputs) made.add(output);
      }
      expect(graph.outputs.every((output) => isReady(output >> 1))).toBe(true);
    }
  });
});

describe("over-clocking", () => {
  test("plain wires are never late", async () => {
    const { delay, clocks } = await overclock(design("cell/ama5"), { periods: [{ share: 0.5 }, 0.1], samples: 100 });
    expect([delay, ...clocks.map(({ late }) => late)]).toEqual([0, 0, 0]);
  });

  test("at the critical delay it leaves a design's own error", async () => {
    const circuit = design("mul/drum:width=8,k=4");
    const inputs = Array.from({ length: 500 }, (_, row) => [(row * 37) % 256, (row * row) % 251]);
    const { clocks, delay } = await overclock(circuit, { periods: [{ share: 1 }], inputs });
    expect(delay).toBe((await cost(circuit)).delay);
    expect(clocks[0].late).toBe(0);
    const { metrics } = await analyze(circuit, { inputs: inputs.slice(1) });
    for (const name of ["er", "med", "wce"]) expect(clocks[0].metrics[name]).toBe(metrics[name]);
  });

  test("a carry is read on its way along a ripple adder", async () => {
    // From 0 + 0 to 7 + 1, in τ: the carries rise at 12, 25.75 and 34.5, and the top sum is 1 from 13.25 to 39.
    const periods = [10, 20, 36, 40].map((taus) => taus * 0.005);
    const { clocks } = await overclock(design("add/rca:width=3"), {
      periods,
      inputs: [
        [0, 0],
        [7, 1],
      ],
    });
    expect(clocks.map(({ metrics }) => 8 + metrics.bias)).toEqual([0, 4, 12, 8]);
  });

  test("a change that misses one edge is there at the next, and a plain wire is never late", async () => {
    const circuit = bits(2, (net, [a, b]) => [net.nand(a, b), a]);
    const { clocks } = await overclock(circuit, { periods: [{ share: 0.6 }], inputs: [[0], [3], [3], [3], [2]] });
    expect(clocks[0]).toMatchObject({ late: 2 / 4, metrics: { wce: 1 } });
  });

  test.each([[[]], [[0]], [[{ share: -1 }]], [undefined]])("refuses the periods %j", (periods) =>
    expect(overclock(design("add/rca"), { periods })).rejects.toThrow(/clock period/),
  );
});

describe("Ma's model", () => {
  // Table 3.13. The dissertation rounds as it goes. Its area of m2 and three transistor counts contradict its gate lists.
  test.each([
    ["h1", 246.7, 132, 58, 49.4],
    ["h2", 255, 249.9, 70, 60],
    ["m1", 163.84, 130, 48, 40],
    ["m2", 160, 134, 40, 35.3],
    ["l1", 179, 130.6, 48, 40],
    ["l2", 179, 130.6, 48, 40],
    ["l3", 163.84, 130, 48, 40],
    ["fa", 224, 98, 34, 29.4],
  ])("gives the table's row for %s", (cell, sum, carry, transistors, area) => {
    const report = logicalEffort(design(`cell/ma-${cell}`));
    expect(Math.abs(report.outputDelays.sum / sum - 1)).toBeLessThan(0.008);
    expect(Math.abs(report.outputDelays.carry / carry - 1)).toBeLessThan(0.008);
    expect(report.transistors).toBe(transistors);
    expect(report.area).toBeCloseTo(area, 1);
  });

  test("has an area but no delay for the 5:3 cell", () => {
    const { area, transistors, delay } = logicalEffort(design("cell/ma-exact53"));
    expect([area.toFixed(1), transistors, delay]).toEqual(["69.4", 80, undefined]);
  });

  test.each([
    ["mul/wallace:width=32", 1792],
    ["mul/ma:width=32,tree=bottomup,cell=h1", 1210.8],
    ["mul/ma:width=32,tree=bottomup,cell=h1,later=l3", 962.22],
  ])("gives the delay of Table 5.1 for %s", (spec, delay) => {
    expect(Math.abs(logicalEffort(design(spec)).delay / delay - 1)).toBeLessThan(0.003);
  });

  test("counts a tree's transistors by its cells", () => {
    const report = logicalEffort(design("mul/ma:width=32,tree=conventional,cell=h1"));
    expect([report.transistors, report.tabulatedTransistors]).toEqual([422 * 58 + 77 * 34, 422 * 58 + 77 * 42]);
  });

  test.each(["mul/esposito", "add/rca", "cell/momeni2"])("refuses %s", (spec) =>
    expect(() => logicalEffort(design(spec))).toThrow(/is for Ma's cells/),
  );
});

describe("hardware beyond the function", () => {
  test("a register adds a flip-flop, and cuts the path", async () => {
    const parity = (between) => bits(3, (net, [a, b, c]) => [net.xor(between(net, net.xor(a, b)), between(net, c))]);
    const plain = await cost(parity((_, wire) => wire));
    const piped = await cost(parity((net, wire) => net.delay([wire])[0]));
    expect(piped.cells).toEqual({ xor2: 2, "flip-flop": 2 });
    expect(piped.area - plain.area).toBeCloseTo(2 * 16 * 0.4693, 12);
    expect(piped.delay).toBeCloseTo((5.5 + 1 + 20) * 0.005, 12);
    expect(Math.abs(piped.activity.toggles - 1)).toBeLessThan(0.02);
  });

  test("state is clocked: the second bit of a counter changes in every other cycle", async () => {
    const counter = bits(1, (net, [enable]) => {
      const { value, load } = net.register(2, 0);
      load([net.xor(value[0], enable), net.xor(value[1], value[0])]);
      return value;
    });
    const { activity } = await cost(counter, { inputs: Array.from({ length: 4001 }, () => [1]) });
    expect(activity.toggles).toBe(1 + 0.5);
  });

  test("copies behind kept wires are each paid for", async () => {
    const multiplier = design("mul/array:width=6");
    const twice = buildCircuit({ inputs: operandShapes(multiplier) }, (net, ...operands) =>
      [operands, operands.map((bus) => bus.map((wire) => net.keep(wire)))].flatMap(
        (own) => instantiate(net, multiplier, own)[0].wires,
      ),
    );
    expect((await cost(twice)).area / (await cost(multiplier)).area).toBeCloseTo(2, 1);
  });
});

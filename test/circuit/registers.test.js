import { expect, test } from "vitest";
import { boothProducts, buildCircuit, dadda, instantiate, instantiateClocked } from "../../src/blocks/index.js";
import { multiplyWords, rippleAdder, withoutRegisters } from "../../src/blocks/index.js";
import { ClockedProgram } from "../../src/engine/programs/clocked-program.js";
import { planeLoader } from "../../src/engine/inputs/block.js";
import { Lanes } from "../../src/engine/programs/lanes.js";
import { Machine } from "../../src/runtime/machine.js";
import { kernelModule } from "../../src/runtime/wasm.js";
import { exportCircuit } from "../../src/formats/index.js";
import { analyze, evaluate, runCycles } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";

const words = (width, ...names) => names.map((name) => ({ name, width }));
const results = (circuit, rows) => [...runCycles(circuit, rows)].map(([result]) => Number(result));

const pipeline = buildCircuit({ inputs: words(4, "a", "b"), operation: { kind: "mul" } }, (net, a, b) =>
  net.delay(multiplyWords(net, net.delay(a), net.delay(b))),
);

/** From 5, adds the operand of two cycles before. */
const accumulator = buildCircuit({ name: "total", inputs: words(8, "x") }, (net, x) => {
  const total = net.register(8, 5);
  total.load(rippleAdder(net, total.value, net.delay(net.delay(x))).slice(0, 8));
  return total.value;
});

test("a pipeline gives each result at its latency, and is analysed there", async () => {
  const rows = range(2, 7).map((a) => [a, a + 1]);
  expect(pipeline.hardware).toMatchObject({ latency: 2, hasMemory: false });
  expect(results(pipeline, rows)).toEqual([0, 0, 6, 12, 20]);
  expect(evaluate(pipeline, [15, 14])).toBe(210n);
  const { metrics, notes } = await analyze(pipeline);
  expect(metrics.er).toBe(0);
  expect(notes).toContain("circuit is a pipeline: this is its result after 2 clock edges");
});

test("an accumulator starts from its initial value, and passes for no combinational circuit", () => {
  expect(results(accumulator, [[1], [20], [250], [0], [0], [0]])).toEqual([5, 5, 5, 6, 26, 20]);
  expect(() => withoutRegisters(accumulator)).toThrow("keeps state");
  expect(() => exportCircuit(accumulator, "c")).toThrow("keeps state");
});

test("a pipeline with one operand a stage late has memory", () => {
  const skewed = buildCircuit({ inputs: words(4, "a", "b") }, (net, a, b) =>
    net.delay(multiplyWords(net, net.delay(a), b)),
  );
  expect(skewed.hardware.hasMemory).toBe(true);
});

test("registers are placed inside another circuit only on request", () => {
  const square = (place) => buildCircuit({ inputs: words(4, "a") }, (net, a) => place(net, pipeline, [a, a]));
  expect(results(square(instantiateClocked), [[3], [4], [0], [0]])).toEqual([0, 0, 9, 16]);
  expect(() => square(instantiate)).toThrow("has registers");
});

test("a register must be loaded once, with a word of its width, and goes if nothing reads it", () => {
  const build = (use) => () => buildCircuit({ inputs: words(2, "a") }, (net, a) => (use(net.register(2), a), a));
  expect(build(() => {})).toThrow("never loaded");
  expect(build(({ load }, a) => [load(a), load(a)])).toThrow("loaded twice");
  expect(build(({ load }, a) => load(a.slice(1)))).toThrow("cannot load a word of 1");
  expect(build(({ load }, a) => load(a))().hardware.registers).toEqual([]);
});

test("the kernels run an independent stream in each lane", () => {
  const machine = new Machine(kernelModule());
  const { wires } = accumulator.hardware.outputs[0];
  const program = new ClockedProgram(machine, accumulator.hardware, wires);
  const [load, total] = [planeLoader(machine, program.inputs), new Lanes(machine, program, wires)];
  const random = new Random(1);
  const cycles = range(8).map(() => Uint32Array.from(range(2048), () => random.below(256)));
  cycles.forEach((lanes, cycle) => {
    load({ fields: [{ offset: 0, width: 8, lanes }] });
    program.run();
    total.update();
    const added = cycles.slice(0, Math.max(cycle - 2, 0));
    const expected = range(2048).map((lane) => added.reduce((sum, row) => (sum + row[lane]) % 256, 5));
    expect([...machine.uint32s(total.at, 2048)]).toEqual(expected);
    program.clock();
  });
});

test.each([4, 8])("radix-%i Booth rows with a negative zero still sum to the product", async (radix) => {
  const inputs = words(7, "a", "b").map((port) => ({ ...port, signed: true }));
  const circuit = buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) =>
    boothProducts(net, a, b, { radix, negativeZero: true }).reduce(dadda).add(),
  );
  expect((await analyze(circuit)).metrics.er).toBe(0);
});

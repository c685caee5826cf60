// What the types rule out, as a caller in plain JavaScript would write it.
import { describe, expect, test } from "vitest";
import { cost, fpgaCost, logicalEffort, overclock, synthesize } from "../../src/analysis/cost/index.js";
import { faults, protect } from "../../src/analysis/faults/index.js";
import { analyzeFloat, decodeFloat, encodeFloat } from "../../src/analysis/float/index.js";
import { accumulationError, latency } from "../../src/analysis/latency/index.js";
import { apply, decodeImage, decodeKernel, decodeSignal, encodeImage, encodeSignal } from "../../src/apps/index.js";
import { buildCircuit, cellCircuit, cellOf, dotDiagram, mutate, withoutRegisters } from "../../src/blocks/index.js";
import * as charts from "../../src/report/charts/index.js";
import { exportCircuit, parseCircuit, parseHistogram, parseTrace } from "../../src/formats/index.js";
import { analyze, analyzeCell, compare, describeSpec, design, errorMap, errorProfile } from "../../src/index.js";
import { evaluate, evaluateBatch, runCycles } from "../../src/index.js";
import { readCircuit, readTrace, writeCircuit } from "../../src/node/index.js";
import { exploreAtScale, sweep } from "../../src/node/scale/index.js";

const circuit = design("mul/sdlc:width=4");
const unawaited = Promise.resolve(circuit);

const expectRefusal = (call, words) =>
  expect((async () => await call())()).rejects.toMatchObject({
    name: "InexactError",
    message: expect.stringContaining(words),
  });

describe.each(
  Object.entries({
    analyze,
    analyzeCell,
    analyzeFloat,
    cellOf,
    cost,
    dotDiagram,
    dotDiagramChart: charts.dotDiagramChart,
    errorMap,
    errorProfile,
    faults,
    fpgaCost,
    latency,
    logicalEffort,
    mutate,
    withoutRegisters,
    accumulationError: (given) => accumulationError(given, 4),
    evaluate: (given) => evaluate(given, [1, 2]),
    evaluateBatch: (given) => evaluateBatch(given, [[1], [2]]),
    exportCircuit: (given) => exportCircuit(given, "blif"),
    overclock: (given) => overclock(given, { periods: [1] }),
    protect: (given) => protect(given, "tmr"),
    runCycles: (given) => [...runCycles(given, [[1, 2]])],
    synthesize: (given) => synthesize(given, { liberty: { name: "cells.lib", content: "" } }),
  }),
)("%s", (_, call) => {
  test.each([
    ["a spec string", "mul/array", 'pass design("mul/array")'],
    ["a promise", unawaited, "is an await missing?"],
    ["nothing", undefined, "must be a circuit"],
  ])("refuses %s as its circuit", (_, given, words) => expectRefusal(() => call(given), words));
});

test.each([
  ["a spec must be a string; got an object", () => design(circuit)],
  ["a spec must be a string; got undefined", () => describeSpec()],
  ["the operands must be a list; got 1", () => evaluate(circuit, 1n, 2n)],
  ["the operands must be a list; got undefined", () => evaluateBatch(circuit)],
  ['from 0 to 15; got "1"', () => evaluate(circuit, ["1", "2"])],
  ["the rows must be an iterable; got a promise", () => [...runCycles(circuit, Promise.resolve([]))]],
  ["the options must be an object; got 2", () => analyze(circuit, 2)],
  ["the options must be an object; got null", () => errorMap(circuit, null)],
  ['from 1 to 1024; got "2"', () => analyze(circuit, { threads: "2" })],
  ["got the bigint 1", () => analyze(circuit, { seed: 1n })],
  ['signed must be true or false; got "false"', () => analyze(circuit, { signed: "false" })],
  ['glitches must be true or false; got "no"', () => cost(circuit, { glitches: "no" })],
  ["metrics must be a list; got 3", () => analyze(circuit, { metrics: 3 })],
  ["onProgress must be a function; got true", () => analyze(circuit, { onProgress: true })],
  ["the signal of an AbortController", () => analyze(circuit, { signal: new AbortController() })],
  ["the signal of an AbortController", () => cost(circuit, { signal: new AbortController() })],
  ['width must be an integer from 1 to 4096; got "4"', () => analyze((a, b) => a * b, { op: "mul", width: "4" })],
  ["must give an integer; got a promise", () => analyze(async (a, b) => a * b, { op: "mul", width: 4 })],
  ["stands for no single operation: give against", () => analyze(design("cell/guo-lagged"))],
  ["is an await missing?", () => compare([circuit, unawaited])],
  ["inputs must be a list; got undefined", () => buildCircuit({ width: 4 }, () => [])],
  ["the generator must be a function", () => buildCircuit({ inputs: [] })],
  ["the generator's result must be a list; got undefined", () => buildCircuit({ inputs: [] }, () => {})],
  ["the cell must be a cell", () => cellCircuit("0112")],
  ['{ exponentBits, fractionBits }; got "binary32"', () => encodeFloat("binary32", 1.5)],
  ["a number, not a bigint", () => decodeFloat({ exponentBits: 5, fractionBits: 10 }, 0x3c00n)],
  ["checkpoint must be a string; got true", () => sweep(circuit, { checkpoint: true })],
  ["onNote must be a function", () => exploreAtScale(circuit, { onNote: true })],
  ["random must be a function; got 1", () => mutate(circuit, 1)],
  ["the application must be a string", () => apply({ mul: circuit })],
  ["mul must be a circuit or a spec string; got a promise", () => apply("blur", { mul: unawaited })],
])("says: %s", (words, call) => expectRefusal(call, words));

const sheet = { name: "counts.csv", content: "1,2" };
const operand = { name: "a", width: 4 };

test.each([
  ['a file must be { name, content }; got "adder.v"', () => parseCircuit("adder.v")],
  ["a file must be { name, content }; got an object", () => decodeImage(new Uint8Array(4))],
  ["a file must be { name, content }", () => decodeKernel("1 2 1")],
  ["a file must be { name, content }", () => parseTrace("1,2", [operand])],
  ["a Uint8Array; got a promise", () => decodeSignal({ name: "tone.wav", content: Promise.resolve("") })],
  ["an operand must be { name, width }; got 4", () => parseHistogram(sheet, 4)],
  ["the operands must be a list; got an object", () => readTrace("trace.csv", circuit)],
  ["a path must be a string; got an object", () => readCircuit(sheet)],
  ["the path must be a string; got an object", () => writeCircuit(circuit, "out.v")],
  ['operands must be a list; got "a,b"', () => parseCircuit(sheet, { operands: "a,b" })],
  ["{ width, height, data }; got a promise", () => encodeImage(Promise.resolve())],
  ["a signal must be { samples }; got a list", () => encodeSignal([0, 1])],
  ["a result of analyze; got a promise", () => charts.histogramChart(analyze(circuit))],
  ["a result of analyze; got an object", () => charts.bitErrorChart(circuit)],
  ["the reports must be a list", async () => charts.cumulativeChart(await analyze(circuit))],
  ["a result of errorMap; got a promise", () => charts.errorMapChart(errorMap(circuit))],
  ["a result of compare or explore; got a promise", () => charts.paretoChart(unawaited)],
])("of files and charts, says: %s", (words, call) => expectRefusal(call, words));

test.each([
  ["signed", () => parseCircuit(sheet, { singed: true })],
  ["include", () => readCircuit("adder.v", { includes: [] })],
  ["name", () => exportCircuit(circuit, "verilog", { nmae: "top" })],
  ["format", () => writeCircuit("out.v", circuit, { fromat: "blif" })],
  ["radix", () => parseHistogram(sheet, operand, { radx: 16 })],
  ["columns", () => parseTrace(sheet, [operand], { column: 1 })],
  ["column", () => decodeSignal(sheet, { columns: [1] })],
  ["theme", () => charts.dotDiagramChart(circuit, { them: "dark" })],
  ["metric", async () => charts.errorMapChart(await errorMap(circuit), { metrics: "er" })],
])("a misspelt option %s is refused, and not ignored", (name, call) => expectRefusal(call, `Did you mean "${name}"?`));

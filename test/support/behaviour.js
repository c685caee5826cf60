import { expect } from "vitest";
import { design } from "../../src/catalog/index.js";
import { operandShapes } from "../../src/circuit/circuit.js";
import { mainResult, readPort } from "../../src/circuit/evaluate.js";
import { simulate } from "../../src/circuit/netlist.js";
import { chunks, range, sum } from "../../src/support/arrays.js";
import { wrap } from "../../src/support/integers.js";
import { Random } from "../../src/support/random.js";
import { allInputs } from "./naive.js";

const EXHAUSTIVE_BITS = 16;
const SAMPLES = 224;

export const pow2 = (exponent) => 1n << BigInt(exponent);
export const bitOf = (word, position) => (position < 0 ? 0n : (word >> BigInt(position)) & 1n);
export const lowBits = (word, count) => BigInt.asUintN(count, word);
export const clearBits = (word, count) => word - lowBits(word, count);
/** word · 2^places, rounded down, for places of either sign. */
export const shift = (word, places) => word << BigInt(places);
/** The position of the top 1, and 0 for zero. */
export const lead = (word) => word.toString(2).length - 1;

/** Uniform operands seldom are short or carry far, so short ones, runs of ones and complements are mixed in. */
export function sampledInputs({ inputs }) {
  const random = new Random(inputs.length);
  const operand = (width, before) => {
    const short = random.bits(random.below(width + 1));
    const oneBit = pow2(random.below(width));
    return [random.bits(width), random.bits(width), short, ~short, ~before ^ oneBit, -oneBit][random.below(6)];
  };
  return range(SAMPLES).map(() =>
    inputs.reduce(
      (row, { wires, signed }) => [...row, wrap(operand(wires.length, row.at(-1) ?? 0n), wires.length, signed)],
      [],
    ),
  );
}

const inputsByShape = new Map();

function inputsFor(circuit) {
  const shapes = operandShapes(circuit);
  const key = JSON.stringify(shapes);
  const few = sum(shapes.map(({ width }) => width)) <= EXHAUSTIVE_BITS;
  if (!inputsByShape.has(key)) inputsByShape.set(key, few ? allInputs(circuit.inputs) : sampledInputs(circuit));
  return inputsByShape.get(key);
}

/** The circuit's main result for each row of operands, 32 rows at a time. */
export function resultsOf(circuit, rows) {
  const values = new Int32Array(circuit.netlist.gates.length);
  return chunks(rows, 32).flatMap((batch) => {
    circuit.inputs.forEach(({ wires }, port) => {
      for (const [index, group] of chunks(wires, 32).entries()) {
        const words = batch.map((row) => Number(BigInt.asIntN(32, row[port] >> BigInt(32 * index))));
        group.forEach(
          (wire, bit) => (values[wire] = words.reduce((all, word, at) => all | (((word >> bit) & 1) << at), 0)),
        );
      }
    });
    simulate(circuit.netlist, values);
    const outputs = (pattern) => circuit.outputs.map((port) => readPort(port, values, pattern));
    return batch.map((_, pattern) => mainResult(circuit, outputs(pattern)));
  });
}

/**
 * Checks a circuit, or a spec string, against a function of its operands: on all inputs of up to 16 bits, and on
 * seeded ones beyond. Inputs for which the model gives `undefined` are left out.
 */
export function expectBehaviour(subject, model) {
  const circuit = typeof subject === "string" ? design(subject) : subject;
  const rows = inputsFor(circuit);
  const actual = resultsOf(circuit, rows);
  const expected = rows.map((row) => model(...row));
  const wrong = expected.findIndex((value, row) => value !== undefined && value !== actual[row]);
  expect(expected.some((value) => value !== undefined)).toBe(true);
  expect(actual[wrong], `${circuit.name} on ${rows[wrong]}`).toBe(expected[wrong]);
}

/** Every combination of the listed values. A list may be a function of the values before it. */
export function combinations(lists) {
  return Object.entries(lists).reduce(
    (chosen, [name, list]) =>
      chosen.flatMap((values) =>
        [...new Set(typeof list === "function" ? list(values) : list)].map((value) => ({ ...values, [name]: value })),
      ),
    [{}],
  );
}

/** Checks a design against `model(parameters)` for every combination of the listed parameters. */
export function expectFamily(id, lists, model) {
  const all = combinations(lists);
  expect(all).not.toHaveLength(0);
  for (const values of all) {
    const settings = Object.entries(values).map((setting) => setting.join("="));
    expectBehaviour(`${id}:${settings.join()}`, model(values));
  }
}

/** All the integers from `min` to `max` if they are few, else the ends and two between. */
export function across(min, max, step = 1) {
  const all = range(Math.floor((max - min) / step) + 1).map((index) => min + index * step);
  return all.length <= 9 ? all : [0, 0.3, 0.6, 1].map((share) => all[Math.floor(share * (all.length - 1))]);
}

/** Exact error figures over all inputs, for comparison with a paper's. */
export function errorFigures(spec, exact) {
  const circuit = design(spec);
  const rows = allInputs(circuit.inputs);
  const errors = resultsOf(circuit, rows).map((result, row) => Number(result - exact(...rows[row])));
  const sizes = errors.map(Math.abs);
  const [wrong, absolute] = [sizes.filter((size) => size > 0).length, sum(sizes)];
  return {
    wrong,
    er: wrong / rows.length,
    absolute,
    med: absolute / rows.length,
    wce: sizes.reduce((x, y) => Math.max(x, y)),
  };
}

import { expect } from "vitest";
import { catalog, design } from "../../src/catalog/index.js";
import { evaluate } from "../../src/circuit/evaluate.js";
import { simulate } from "../../src/circuit/netlist.js";
import { parseCircuit } from "../../src/formats/read.js";
import { yosysInProcess } from "../../src/node/yosys.js";
import { InexactError } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";

/** No test is timed, so Yosys gets as long as a busy machine needs. */
export const yosys = yosysInProcess(280);

export const parse = (name, content, options) => parseCircuit({ name, content }, { yosys, timeLimit: 280, ...options });

export async function parseWithNotes(name, content, options) {
  const notes = [];
  const circuit = await parse(name, content, { ...options, onNote: (note) => notes.push(note) });
  return { circuit, notes: notes.join("\n") };
}

export async function expectRefusal(promise, message) {
  const error = await promise.then(
    () => "no error",
    (error) => error,
  );
  expect(error).toBeInstanceOf(InexactError);
  expect(error.message).toMatch(message);
}

export function valuesOf({ wires, signed }) {
  return Array.from({ length: 2 ** wires.length }, (_, index) => index - (signed ? 2 ** (wires.length - 1) : 0));
}

/** Holds a small circuit against a model on every input. */
export function expectFunction(circuit, model) {
  const inputs = circuit.inputs.reduce(
    (rows, port) => rows.flatMap((row) => valuesOf(port).map((value) => [...row, value])),
    [[]],
  );
  const wrong = inputs.filter((operands) => Number(evaluate(circuit, operands)) !== model(...operands));
  expect(wrong.slice(0, 3)).toEqual([]);
}

/** The output bits on 256 seeded inputs, whatever ports they are grouped into. */
export function signature({ netlist, inputs, outputs }) {
  const random = new Random(7);
  const values = new Int32Array(netlist.gates.length);
  return Array.from({ length: 8 }, () => {
    for (const wire of inputs.flatMap(({ wires }) => wires)) values[wire] = random.word();
    simulate(netlist, values);
    return outputs.filter(({ probe }) => !probe).flatMap(({ wires }) => wires.map((wire) => values[wire]));
  });
}

/** A design of every family without memory: at 8 bits if `small` is set and it admits that, or else with its defaults and few taps. */
export function everyFamily({ small = false } = {}) {
  return catalog()
    .map(({ id, parameters }) => {
      const plain = parameters.some(({ name }) => name === "taps") ? `${id}:taps=4` : id;
      try {
        return design(small ? `${plain}${plain === id ? ":" : ","}width=8` : plain);
      } catch (error) {
        if (!(small && error instanceof InexactError)) throw error;
        return design(plain);
      }
    })
    .filter(({ hardware }) => !hardware?.hasMemory);
}

import { expect } from "vitest";
import { readPort } from "../../src/circuit/evaluate.js";
import { simulate } from "../../src/circuit/netlist.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";

const batchesByShape = new Map();

/** All pairs if there are at most `limit`; else the corners, then seeded pairs that are sparse, even or dense. */
function operandPairs(width, limit) {
  if (4 ** width <= limit) return range(4 ** width).map((pair) => [BigInt(pair % 2 ** width), BigInt(pair >> width)]);
  const random = new Random(width);
  const bits = () => random.bits(width);
  const draws = [bits, () => bits() & bits(), () => bits() | bits()];
  const top = 1n << BigInt(width - 1);
  const corners = [0n, top - 1n, top, 2n * top - 1n];
  const drawn = range(limit - 16).map((pair) => [draws[pair % 3](), draws[pair % 3]()]);
  return [...corners.flatMap((a) => corners.map((b) => [a, b])), ...drawn];
}

/** The pairs in batches of 32, each with its input bits packed for `simulate`. */
function batches(width, limit) {
  const key = `${width} ${limit}`;
  if (batchesByShape.has(key)) return batchesByShape.get(key);
  const all = operandPairs(width, limit);
  const packed = range(Math.ceil(all.length / 32)).map((batch) => {
    const pairs = all.slice(32 * batch, 32 * batch + 32);
    const plane = (operand, bit) =>
      pairs.reduce((word, pair, lane) => word | (Number((pair[operand] >> bit) & 1n) << lane), 0);
    return { pairs, planes: [0, 1].flatMap((operand) => range(width).map((bit) => plane(operand, BigInt(bit)))) };
  });
  batchesByShape.set(key, packed);
  return packed;
}

/** Holds a multiplier against `model(a, b)`, whose result is taken modulo 2^(2·width). */
export function expectProducts(circuit, model, limit = 256) {
  const [{ wires, signed }] = circuit.inputs;
  const [result] = circuit.outputs;
  const read = (bits, word) => (signed ? BigInt.asIntN(bits, word) : BigInt.asUintN(bits, word));
  const inputWires = circuit.inputs.flatMap((port) => port.wires);
  const values = new Int32Array(circuit.netlist.gates.length);
  const mismatches = [];
  for (const { pairs, planes } of batches(wires.length, limit)) {
    inputWires.forEach((wire, bit) => (values[wire] = planes[bit]));
    simulate(circuit.netlist, values);
    pairs.forEach((pair, lane) => {
      const [a, b] = [read(wires.length, pair[0]), read(wires.length, pair[1])];
      const [actual, expected] = [readPort(result, values, lane), read(2 * wires.length, model(a, b))];
      if (actual !== expected) mismatches.push({ a, b, actual, expected });
    });
  }
  expect(result.wires).toHaveLength(2 * wires.length);
  expect(mismatches.slice(0, 3), circuit.name).toEqual([]);
}

export const exactProduct = (a, b) => a * b;

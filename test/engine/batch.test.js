import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { design, evaluate, evaluateBatch } from "../../src/index.ts";
import { Random } from "../../src/support/random.ts";
import { randomCircuits } from "../support/random-circuits.js";

function randomColumns({ inputs }, count, seed = 1) {
  const random = new Random(seed);
  return inputs.map(({ wires: { length }, signed }) =>
    Array.from({ length: count }, () => (signed ? BigInt.asIntN(length, random.bits(length)) : random.bits(length))),
  );
}

const oneByOne = (circuit, columns, at) =>
  evaluate(
    circuit,
    columns.map((column) => column[at]),
  );

describe.each(["simd", "js"])("on %s", (backend) => {
  test.each([
    ["numbers, by table or by gates", { inputBits: 20, resultBits: 53 }, Number, () => undefined],
    ["numbers past 32 bits", { inputBits: 53, resultBits: 53 }, Number, () => undefined],
    ["bigints of any width", { inputBits: 150, resultBits: 100 }, BigInt, () => []],
  ])("a batch of %s equals evaluating one by one", (_, shape, convert, into) => {
    const property = fc.property(randomCircuits(shape), fc.constantFrom(1, 33, 2048, 2100), (circuit, count) => {
      const columns = randomColumns(circuit, count);
      const results = evaluateBatch(
        circuit,
        columns.map((column) => column.map(convert)),
        { backend, into: into() },
      );
      expect(results.length).toBe(count);
      for (let at = count - 1; at >= 0; at -= 29) expect(results[at]).toBe(convert(oneByOne(circuit, columns, at)));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("an exact multiplier multiplies a long array by a constant, in place", () => {
    const values = Int32Array.from({ length: 40_000 }, (_, at) => at - 20_000);
    const products = values.map((value) => value * -321);
    evaluateBatch(design("mul/booth8:width=16"), [values, -321], { backend, into: values });
    expect(values.every((value, at) => value === products[at])).toBe(true);
  });

  test("a cell gives the weighted sum of its outputs", () => {
    expect([
      ...evaluateBatch(
        design("cell/full-adder"),
        [
          [0, 1, 1],
          [0, 1, 1],
          [1, 0, 1],
        ],
        { backend },
      ),
    ]).toEqual([1, 2, 3]);
  });
});

test("products of 64 bits come whole", () => {
  const into = new BigUint64Array(1);
  evaluateBatch(design("mul/dadda:width=32"), [Uint32Array.of(2 ** 32 - 1), Uint32Array.of(2 ** 32 - 3)], { into });
  expect(into[0]).toBe((2n ** 32n - 1n) * (2n ** 32n - 3n));
});

test.each([
  [
    [
      [1, 256],
      [1, 1],
    ],
    {},
    "operand a must be an integer from 0 to 255; got 256 at index 1",
  ],
  [[[1], [0.5]], {}, "got 0.5"],
  [[[1], [1, 2]], {}, "arrays of one length"],
  [[[1]], {}, "an array for each of a, b"],
  [[[1], [1]], { into: new Int16Array(1) }, "cannot hold"],
  [[[1], [1]], { into: new Float32Array(1) }, "cannot hold"],
  [[[1], [1]], { into: new Uint16Array(2) }, "must have 1 places"],
])("a bad batch is refused: %j", (operands, options, message) => {
  expect(() => evaluateBatch(design("mul/dadda:width=8"), operands, options)).toThrow(message);
});

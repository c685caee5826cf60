import fc from "fast-check";
import { expect, test } from "vitest";
import { Builder } from "../../src/circuit/builder.ts";
import { coneOf, Gate } from "../../src/circuit/netlist.ts";
import { decomposed } from "../../src/logic/decomposition.ts";
import { tabulate, valueAt } from "../../src/logic/rewriting/tabulate.ts";

function built(inputCount, valueOf) {
  const net = new Builder();
  const inputs = net.input(inputCount);
  const table = Uint8Array.from({ length: 2 ** inputCount }, (_, row) => valueOf(row));
  const output = decomposed(net, inputs, table);
  const [rebuilt] = tabulate(net.netlist, [output], inputs);
  expect(table.map((_, row) => valueAt(rebuilt, row))).toEqual(table);
  const inCone = coneOf(net.netlist, [output]);
  return [...net.netlist.gates].filter((gate, node) => inCone[node] && gate > Gate.Not);
}

test("the gates of any table compute it", () =>
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 6 }), fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }), (inputCount, bits) => {
      built(inputCount, (row) => Number((bits >> BigInt(row)) & 1n));
    }),
    { seed: 1, numRuns: 300 },
  ));

test("a carry of a product, a sum and an inverted bit is found in one table", () => {
  const gates = built(6, (row) => {
    const [a, x, c, y, b, z] = [0, 1, 2, 3, 4, 5].map((pin) => (row >> pin) & 1);
    return ((a & b) + (x ^ y ^ z) + (1 - c)) >> 1;
  });
  expect(gates.sort((x, y) => x - y)).toEqual([Gate.And, Gate.Xor, Gate.Xor, Gate.FullCarry]);
});

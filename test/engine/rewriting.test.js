import fc from "fast-check";
import { expect, test } from "vitest";
import { Builder } from "../../src/circuit/builder.ts";
import { Gate, simulate } from "../../src/circuit/netlist.ts";
import { isAlwaysZero } from "../../src/logic/prover.ts";
import { recoverAdders } from "../../src/logic/recover-adders.ts";
import { requestOf } from "../../src/analysis/error/request.ts";
import { tiledFormOf } from "../../src/engine/tiles/form.ts";
import { errorShapeOf } from "../../src/engine/tiles/planning/repeats.ts";
import { design, evaluate } from "../../src/index.ts";
import { allInputs } from "../support/naive.js";
import { flattened, mutated, randomCircuits } from "../support/random-circuits.js";

const formOf = (circuit) => tiledFormOf(requestOf(circuit, {}).comparison);
const countOf = ({ netlist }, gate) => netlist.gates.filter((kind) => kind === gate).length;

test("a wire is proved 0 exactly when it is, in netlists that fit the prover's window", () =>
  fc.assert(
    fc.property(randomCircuits({ inputBits: 5, kinds: ["sqrt"] }), ({ netlist, inputs }) => {
      const values = new Int32Array(netlist.gates.length);
      const patterns = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
      inputs[0].wires.forEach((wire, bit) => (values[wire] = patterns[bit]));
      simulate(netlist, values);
      values.forEach((value, wire) => expect(isAlwaysZero(netlist, wire)).toBe(value === 0));
    }),
    { seed: 2, numRuns: 100 },
  ));

test("a wire that is 1 on one input in 2^40 is not taken for 0", () => {
  const net = new Builder();
  const rare = net.and(...net.input(40));
  expect(isAlwaysZero(net.netlist, rare)).toBe(false);
});

test("recovering adders changes no result", () => {
  const altered = fc.nat().map((seed) => mutated(flattened(design("mul/dadda:width=4"), seed), 3, seed));
  fc.assert(
    fc.property(fc.oneof(randomCircuits({ inputBits: 8 }), altered), (circuit) => {
      const recovered = recoverAdders(circuit);
      const results = (some) => allInputs(circuit.inputs).map((operands) => evaluate(some, operands));
      expect(results(recovered)).toEqual(results(circuit));
    }),
    { seed: 3, numRuns: 100 },
  );
});

test.each([1, 2])("the n(n − 2) full adders of an array multiplier are found in plain gates of style %i", (style) => {
  const flat = flattened(design("mul/array:width=8"), style);
  expect(countOf(flat, Gate.FullSum)).toBe(0);
  expect(countOf(recoverAdders(flat), Gate.FullSum)).toBe(8 * 6);
});

test.each(
  ["rca", "cla", "brent-kung", "kogge-stone", "hybrid", "dabk", "waters"].flatMap((adder) =>
    [0, 1].map((signed) => [adder, signed]),
  ),
)(
  "an exact multiplier that ends in %s (signed: %i) is rewritten to its partial products, and leaves no error",
  (adder, signed) => {
    const circuit = flattened(design(`mul/dadda:width=12,adder=${adder},signed=${signed}`), 1);
    const form = formOf(recoverAdders(circuit));
    expect(form.design.terms).toHaveLength(144);
    expect(errorShapeOf(form)).toMatchObject({ least: 0n, most: 0n });
  },
);

test("the carries of a 40-bit prefix adder are proved too", () => {
  expect(formOf(design("mul/dadda:width=20,adder=kogge-stone")).design.terms).toHaveLength(400);
});

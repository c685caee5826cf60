import fc from "fast-check";
import { expect, test } from "vitest";
import { Builder } from "../../src/circuit/builder.ts";
import { Solver } from "../../src/logic/sat/solver.ts";
import { WireSolver } from "../../src/logic/sat/wire-solver.ts";
import { design } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";

test("the solver agrees with trying every assignment", () => {
  const variables = 10;
  const clause = fc
    .uniqueArray(fc.nat(variables - 1), { minLength: 3, maxLength: 3 })
    .chain((chosen) => fc.tuple(...chosen.map((variable) => fc.constantFrom(2 * variable, 2 * variable + 1))));
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.array(clause, { minLength: 40, maxLength: 60 }), (clauses) => {
      const solver = new Solver(variables);
      for (const literals of clauses) solver.add(...literals);
      const satisfies = (bits) => clauses.every((some) => some.some((x) => ((bits >> (x >> 1)) & 1) !== (x & 1)));
      const truth = Array.from({ length: 2 ** variables }, (_, bits) => bits).some(satisfies);
      verdicts.add(truth);
      expect(solver.isSatisfiable(10_000)).toBe(truth);
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(verdicts.size).toBe(2);
});

test("between questions it takes more clauses, and each model meets them and the assumptions", () => {
  const literals = (minLength, maxLength) => fc.array(fc.nat(15), { minLength, maxLength });
  const step = fc.tuple(fc.array(literals(1, 5), { maxLength: 4 }), literals(0, 3));
  fc.assert(
    fc.property(fc.array(step, { minLength: 8 }), (steps) => {
      const solver = new Solver(8);
      const clauses = [];
      for (const [more, assumptions] of steps) {
        for (const clause of more) solver.add(...clause);
        clauses.push(...more);
        const meets = (holds) => assumptions.every(holds) && clauses.every((clause) => clause.some(holds));
        const truth = range(256).some((bits) => meets((x) => ((bits >> (x >> 1)) & 1) !== (x & 1)));
        expect(solver.isSatisfiable(Infinity, assumptions)).toBe(truth);
        if (truth) expect(meets((x) => solver.valueOf(x))).toBe(true);
      }
    }),
    { seed: 2, numRuns: 150 },
  );
});

test("a proof that outruns its budget goes on where it stopped: nine pigeons do not fit eight holes", () => {
  const solver = new Solver();
  const pigeons = range(9).map(() => range(8).map(() => solver.newVariable()));
  pigeons.forEach((holes, pigeon) => {
    solver.add(...holes);
    for (const other of pigeons.slice(0, pigeon)) holes.forEach((sits, hole) => solver.add(sits ^ 1, other[hole] ^ 1));
  });
  expect(solver.isSatisfiable(100_000)).toBeUndefined();
  expect(solver.work).toBeLessThan(110_000);
  expect(solver.isSatisfiable(Infinity)).toBe(false);
});

test("a multiplier run backwards factors 60,491, and finds no factors of the prime 60,493", () => {
  const { netlist, outputs } = design("mul/dadda:width=8");
  const net = new Builder();
  const inputs = net.input(16);
  const copy = net.copy(netlist, inputs);
  const wires = new WireSolver(net);
  const gives = (product) => outputs[0].wires.map((wire, bit) => net.xnor(copy[wire], (product >> bit) & 1));
  const valueOf = (word) => word.reduce((value, wire, bit) => value + (wires.valueOf(wire) << bit), 0);
  expect(wires.canAllHold(gives(60_493), Infinity)).toBe(false);
  expect(wires.canAllHold(gives(60_491), Infinity)).toBe(true);
  expect([valueOf(inputs.slice(0, 8)), valueOf(inputs.slice(8))].sort()).toEqual([241, 251]);
});

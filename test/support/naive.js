import { expect } from "vitest";
import { evaluate } from "../../src/index.ts";

const abs = (value) => (value < 0n ? -value : value);

const OPERATIONS = {
  mul: (operands) => operands.reduce((x, y) => x * y),
  add: (operands) => operands.reduce((x, y) => x + y),
  sub: (operands) => operands.reduce((x, y) => x - y),
  div: ([a, b]) => (b === 0n ? undefined : a / b),
  sqrt: ([a]) => (a < 0n ? undefined : BigInt(Math.floor(Math.sqrt(Number(a))))),
};

export function allInputs(ports) {
  return ports.reduce(
    (rows, { wires, signed }) => {
      const lowest = signed ? -(2 ** (wires.length - 1)) : 0;
      const values = Array.from({ length: 2 ** wires.length }, (_, index) => BigInt(lowest + index));
      return rows.flatMap((row) => values.map((value) => [...row, value]));
    },
    [[]],
  );
}

/** The exact and the actual result of every input that counts, straight from the definitions. */
export function naiveOutcomes(circuit, { overflow = "skip" } = {}) {
  const { wires, signed } = circuit.outputs[0];
  return allInputs(circuit.inputs).flatMap((operands) => {
    const exact = OPERATIONS[circuit.operation.kind](operands);
    if (exact === undefined) return [];
    const wrapped = signed ? BigInt.asIntN(wires.length, exact) : BigInt.asUintN(wires.length, exact);
    if (overflow === "skip" && wrapped !== exact) return [];
    return [{ exact: overflow === "wrap" ? wrapped : exact, actual: evaluate(circuit, operands) }];
  });
}

export function expectNear(actual, expected, tolerance = 1e-12) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

/** Holds an exact report to a list of outcomes, under the default conventions. */
export function expectReportOf(outcomes, { inputs, sums, metrics, worst }) {
  const errors = outcomes.map(({ exact, actual }) => actual - exact);
  const total = (values) => values.reduce((sum, value) => sum + value, 0n);
  const largest = (values) => values.reduce((most, value) => (value > most ? value : most), 0);
  const relative = outcomes
    .filter(({ exact }) => exact !== 0n)
    .map(({ exact, actual }) => Number(abs(actual - exact)) / Number(abs(exact)));
  expect(inputs).toBe(BigInt(outcomes.length));
  expect(sums).toEqual({
    wrong: BigInt(errors.filter(Boolean).length),
    absolute: total(errors.map(abs)),
    signed: total(errors),
    squared: total(errors.map((error) => error * error)),
  });
  const wce = BigInt(largest(errors.map(abs)));
  expect(metrics.wce).toBe(Number(wce));
  expect(worst ? abs(worst.actual - worst.exact) : 0n).toBe(wce);
  expectNear(metrics.wcre, largest(relative));
  expectNear(metrics.mred, relative.reduce((sum, value) => sum + value, 0) / (relative.length || 1), 1e-6);
  const largestExact = Number(largest(outcomes.map(({ exact }) => abs(exact))));
  if (largestExact > 0) expectNear(metrics.nmed, Number(sums.absolute) / outcomes.length / largestExact);
}

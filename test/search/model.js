// Every metric by its definition, from `evaluate` and plain arithmetic: it shares nothing with the search or the engine.
import { evaluate } from "inexact";

const valuesOf = ({ wires, signed }) =>
  Array.from({ length: 2 ** wires.length }, (_, index) => index - (signed ? 2 ** (wires.length - 1) : 0));

export const everyInput = ({ inputs }) =>
  inputs.reduce((rows, port) => rows.flatMap((row) => valuesOf(port).map((value) => [...row, value])), [[]]);

/** `exact` gives `undefined` for an input that does not count. */
export function metricsOf(circuit, exact, { rows = everyInput(circuit), weightOf = () => 1 } = {}) {
  const cases = rows
    .filter((row) => exact(...row) !== undefined)
    .map((row) => ({ truth: exact(...row), actual: Number(evaluate(circuit, row)), weight: weightOf(...row) }))
    .map((one) => ({ ...one, error: one.actual - one.truth }));
  const mean = (figure, some = cases) =>
    some.reduce((sum, one) => sum + one.weight * figure(one), 0) / some.reduce((sum, { weight }) => sum + weight, 0);
  const largest = (figure, some = cases) => some.reduce((most, one) => Math.max(most, figure(one)), 0);
  const nonZero = cases.filter(({ truth }) => truth !== 0);
  const relative = ({ error, truth }) => Math.abs(error / truth);
  const [bias, mse, med] = [
    mean(({ error }) => error),
    mean(({ error }) => error ** 2),
    mean(({ error }) => Math.abs(error)),
  ];
  const bits = circuit.outputs[0].wires.length;
  const wrongBits = ({ actual, truth }) =>
    BigInt.asUintN(bits, BigInt(actual ^ truth))
      .toString(2)
      .replaceAll("0", "").length;
  return {
    ...{ bias, mse, med, rmse: Math.sqrt(mse), stddev: Math.sqrt(mse - bias ** 2) },
    er: mean(({ error }) => error !== 0),
    nmed: med / largest(({ truth }) => Math.abs(truth)),
    mred: mean(relative, nonZero),
    wce: largest(({ error }) => Math.abs(error)),
    wcre: largest(relative, nonZero),
    noeb: bits - Math.log2(1 + Math.sqrt(mse)),
    hamming: mean(wrongBits),
  };
}

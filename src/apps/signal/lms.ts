import { ESPOSITO } from "../../catalog/citations.js";
import { checkLimit } from "../../formats/limits.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { application, type Quality } from "../application.js";
import { bothSides, type Unit } from "../arithmetic/unit.js";
import { clamp, fill } from "../grid.js";
import { plantOf } from "../kernel.js";
import { decibels, mean, misalignment, stopBandAttenuation } from "../quality.js";
import { normal } from "../random.js";
import { atMost, integer, number, seed, swap } from "../settings.js";
import { butterworth } from "./plants.js";
import { learningPlot, responsePlot } from "./plots.js";
import { checkSignal, describeSignal, fullScaleOf, idealFilter, MOST_SAMPLES, saturate } from "./signal.js";

const [ORDER, CUTOFF, STOP_EDGE] = [14, 0.2, 0.3125];
const INPUT_DEVIATION = 0.3;
const BIAS_SAMPLES = 2 ** 21;

export const lms = application({
  name: "lms",
  title: "LMS identification of a Butterworth low-pass",
  citation: ESPOSITO,
  roles: ["mul"],
  data: ["signal", "kernel"],
  outputs: ["plots"],
  measures: ["steadyMse", "stopBand", "misalignment"],
  settings: {
    taps: integer("weights of the filter (default: 125)", 1, 1024),
    q: integer("the step size is 2^−q (default: 5)", 0, 24),
    iterations: integer("samples in a run (default: 50,000, or all of your signal)", 10, MOST_SAMPLES),
    runs: integer("runs whose weights are averaged (default: 8; the paper has 100)", 1, 1000),
    compensation: number(
      "what is added to each product (default: the opposite of the multiplier's mean error)",
      -(2 ** 48),
      2 ** 48,
    ),
    swap: swap("sample × weight"),
    seed,
  },
  run(bench, data, { taps = 125, q = 5, swap = false, seed = 1, ...given }) {
    const mul = bench.unit("mul", { signed: true, least: 8, most: 24, usual: 16 });
    const one = 2 ** (Math.min(...mul.exact.operands.map(({ width }) => width)) - 1);
    const own = data.signal && checkSignal(data.signal, 10);
    const iterations = own ? atMost("iterations", given.iterations, own.length) : (given.iterations ?? 50_000);
    const runs = own ? atMost("runs", given.runs, 1) : (given.runs ?? 8);
    checkLimit("runs × iterations", runs * iterations, MOST_SAMPLES, "samples");
    const { compensation = mul.approximate.isCircuit ? Math.round(meanShortfall(mul.approximate, one)) : 0 } = given;

    const random = new Random(seed);
    const ownTaps = data.kernel && plantOf(data.kernel);
    const plant = (samples: Float64Array): Float64Array =>
      ownTaps ? idealFilter(samples, ownTaps) : butterworth(samples, ORDER, CUTOFF);
    const gain = own ? one / fullScaleOf(own) : one * INPUT_DEVIATION;
    const inputs = range(runs).map(() =>
      fill(iterations, (n) => saturate(gain * (own ? own[n] : normal(random)), one)),
    );
    const wanted = inputs.map((input) => plant(input).map(Math.round));
    const results = bothSides((side) =>
      adapt(inputs, wanted, mul[side], { taps, q, one, swap, compensation: side === "exact" ? 0 : compensation }),
    );

    const response = ownTaps ?? plant(fill(1024, (n) => Number(n === 0)));
    const score = ({ weights, squares }: Adapted): Quality => ({
      steadyMse: decibels(mean(squares.subarray(-Math.ceil(iterations / 10)))),
      ...(!ownTaps && { stopBand: stopBandAttenuation(weights, STOP_EDGE) }),
      misalignment: misalignment(weights, response),
    });
    return {
      input: data.signal ? describeSignal(data.signal) : "Gaussian noise",
      settings: { taps, q, iterations, runs, compensation, swap, seed },
      quality: score(results.approximate),
      exact: score(results.exact),
      plots: [
        learningPlot(bothSides((side) => results[side].squares)),
        responsePlot({ ...bothSides((side) => results[side].weights), plant: response }),
      ],
    };
  },
});

/** The mean of exact − actual, estimated from uniform operands that are always the same ones. */
function meanShortfall(mul: Unit, one: number): number {
  const random = new Random(1);
  const [a, b] = range(2).map(() => fill(BIAS_SAMPLES, () => random.below(2 * one) - one));
  const products = new Float64Array(BIAS_SAMPLES);
  mul.compute(products, [a, b]);
  return mean(fill(BIAS_SAMPLES, (at) => a[at] * b[at] - products[at]));
}

/** Means over the runs, on the scale of ±1: the last weights, and each iteration's squared error. */
interface Adapted {
  readonly weights: Float64Array;
  readonly squares: Float64Array;
}

/** The runs advance side by side, so that the products of one iteration are two batches. Every word saturates. */
function adapt(
  inputs: readonly Float64Array[],
  wanted: readonly Float64Array[],
  mul: Unit,
  { taps, q, one, swap, compensation }: { taps: number; q: number; one: number; swap: boolean; compensation: number },
): Adapted {
  const runs = inputs.length;
  const [line, weights, errors, products] = range(4).map(() => new Float64Array(runs * taps));
  const squares = new Float64Array(inputs[0].length);
  const step = 1 / (one * 2 ** q);
  const multiply = (factors: Float64Array): void =>
    swap ? mul.apply(products, factors, line) : mul.apply(products, line, factors);
  for (let n = 0; n < squares.length; n++) {
    line.copyWithin(1, 0);
    for (let run = 0; run < runs; run++) line[run * taps] = inputs[run][n];
    multiply(weights);
    for (let run = 0; run < runs; run++) {
      let sum = taps * compensation;
      for (let at = run * taps; at < (run + 1) * taps; at++) sum += products[at];
      const error = saturate(wanted[run][n] - Math.round(sum / one), one);
      errors.fill(error, run * taps, (run + 1) * taps);
      squares[n] += (error / one) ** 2 / runs;
    }
    multiply(errors);
    for (let at = 0; at < weights.length; at++)
      weights[at] = clamp(weights[at] + Math.floor((products[at] + compensation) * step + 0.5), -one, one - 1);
  }
  return { weights: fill(taps, (tap) => mean(fill(runs, (run) => weights[run * taps + tap])) / one), squares };
}

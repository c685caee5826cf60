import { JIANG_FILTER } from "../../catalog/filter/parameters.js";
import { checkLimit } from "../../formats/limits.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { application, type Quality } from "../application.js";
import { bothSides } from "../arithmetic/unit.js";
import type { AdaptiveFilter } from "../filters/adaptive-filter.js";
import { chooseFilters, filterSettings } from "../filters/choose.js";
import { fill, largestMagnitude } from "../grid.js";
import { plantOf } from "../kernel.js";
import { decibels, mean, meanSquare, misalignment } from "../quality.js";
import { normal } from "../random.js";
import { atMost, integer, number, seed } from "../settings.js";
import { bandPass } from "./plants.js";
import { learningPlot, responsePlot } from "./plots.js";
import { checkSignal, describeSignal, idealFilter, MOST_SAMPLES, saturate, wrapped } from "./signal.js";

/** The share of the iterations, at the end, that counts as the steady state. */
const STEADY_SHARE = 6000 / 45_000;

export const adaptive = application({
  name: "adaptive",
  title: "System identification by a whole adaptive filter",
  citation: JIANG_FILTER,
  roles: ["filter", "mul"],
  data: ["signal", "kernel"],
  outputs: ["plots"],
  measures: ["steadyMse", "misalignment"],
  settings: {
    ...filterSettings(64),
    iterations: integer("samples in a run (default: 45,000, or all of your signal)", 10, MOST_SAMPLES),
    runs: integer("runs that are averaged (default: 2; the paper has 20)", 1, 1000),
    noise: number("the power of the noise in the plant's output, in dB (default: -40)", -200, 0),
    seed,
  },
  run(bench, data, { runs = 2, noise = -40, seed = 1, ...given }) {
    const filters = chooseFilters(bench, given, 64);
    const { width, taps } = filters.settings;
    const own = data.signal && checkSignal(data.signal, 10);
    const iterations = own ? atMost("iterations", given.iterations, own.length) : (given.iterations ?? 45_000);
    checkLimit("runs × iterations", runs * iterations, MOST_SAMPLES, "samples");
    const plant = data.kernel
      ? plantOf(data.kernel)
      : taps >= 103
        ? bandPass(103, 0.5, 1)
        : bandPass(Math.min(taps, 48), 0.35, 0.65);

    const random = new Random(seed);
    const [one, noisePower, steady] = [2 ** (width - 1), 10 ** (noise / 10), -Math.ceil(iterations * STEADY_SHARE)];
    const trials = range(runs).map((): Trial => {
      const drawn = fill(iterations, (n) => (own ? own[n] : normal(random)));
      const peak = largestMagnitude(drawn) || 1;
      const x = drawn.map((sample) => saturate((sample / peak) * one, one));
      const hiss = fill(iterations, () => Math.sqrt(noisePower) * normal(random));
      const d = idealFilter(x, plant).map((sample, n) => saturate(sample + hiss[n] * one, one));
      return { x, d, drawnPower: meanSquare(hiss.subarray(steady)) };
    });
    // Dividing by the noise that was drawn takes most of the chance out of a short run.
    const correction = noisePower / mean(trials.map(({ drawnPower }) => drawnPower));
    const results = bothSides((side) => identify(trials, () => filters.start(side), width));

    const score = ({ squares, weights }: Identified): Quality => ({
      steadyMse: decibels(correction * mean(squares.subarray(steady))),
      ...(weights && { misalignment: decibels(mean(weights.map((ofRun) => 10 ** (misalignment(ofRun, plant) / 10)))) }),
    });
    const responses = Object.entries(results).flatMap(([side, { weights }]) =>
      weights ? [[side, weights[0]] as const] : [],
    );
    return {
      input: data.signal ? describeSignal(data.signal) : "Gaussian noise",
      settings: { ...filters.settings, iterations, runs, noise, seed },
      quality: score(results.approximate),
      exact: score(results.exact),
      plots: [
        learningPlot(bothSides((side) => results[side].squares)),
        responsePlot({ ...Object.fromEntries(responses), plant }),
      ],
    };
  },
});

interface Trial {
  readonly x: Float64Array;
  readonly d: Float64Array;
  readonly drawnPower: number;
}

/** On the scale of ±1: each iteration's mean squared error, and each run's last weights. */
interface Identified {
  readonly squares: Float64Array;
  readonly weights?: readonly Float64Array[];
}

function identify(trials: readonly Trial[], start: () => AdaptiveFilter, width: number): Identified {
  const one = 2 ** (width - 1);
  const squares = new Float64Array(trials[0].x.length);
  const weights = trials.flatMap(({ x, d }) => {
    const filter = start();
    for (let n = 0; n < x.length; n++) {
      squares[n] += (wrapped(d[n] - filter.output(x[n]), width) / one) ** 2 / trials.length;
      filter.adapt(d[n]);
    }
    return filter.weights ? [filter.weights.map((weight) => weight / one)] : [];
  });
  return { squares, weights: weights.length > 0 ? weights : undefined };
}

import { JIANG_FILTER } from "../../catalog/filter/parameters.js";
import { application, type Quality } from "../application.js";
import { bothSides } from "../arithmetic/unit.js";
import type { AdaptiveFilter } from "../filters/adaptive-filter.js";
import { chooseFilters, filterSettings } from "../filters/choose.js";
import { fill } from "../grid.js";
import { mean } from "../quality.js";
import { number } from "../settings.js";
import { learningPlot } from "./plots.js";
import { saturate, wrapped } from "./signal.js";

const RATE = 1000;

export const eyeReflex = application({
  name: "vor",
  title: "Cerebellar model of the vestibulo-ocular reflex",
  citation: JIANG_FILTER,
  roles: ["filter", "mul"],
  data: [],
  outputs: ["plots"],
  measures: ["slip"],
  settings: {
    ...filterSettings(128),
    seconds: number("time to train for (default: 5)", 1, 600),
    frequency: number("of the head's turning, in Hz (default: 3)", 0.1, 100),
    amplitude: number("of the head's velocity, as a share of full scale (default: 0.1)", 0, 1),
  },
  run(bench, _, { seconds = 5, frequency = 3, amplitude = 0.1, ...given }) {
    const filters = chooseFilters(bench, given, 128);
    const { width } = filters.settings;
    const head = fill(
      Math.round(seconds * RATE),
      (step) => amplitude * Math.sin((2 * Math.PI * frequency * step) / RATE),
    );
    const squares = bothSides((side) => squaredSlip(head, width, filters.start(side)));
    const score = (values: Float64Array): Quality => ({ slip: Math.sqrt(mean(values.subarray(-RATE))) });
    const curves = { ...squares, "no cerebellum": squaredSlip(head, width) };
    return {
      input: "a head that turns to and fro",
      settings: { ...filters.settings, seconds, frequency, amplitude },
      quality: score(squares.approximate),
      exact: score(squares.exact),
      plots: [
        learningPlot(curves, { span: Math.round(RATE / frequency / 2), yLabel: "Mean squared retinal slip, dB" }),
      ],
    };
  },
});

/** (s + `zero`) / (s + `pole`), by forward Euler steps. */
function section(zero: number, pole: number): (input: number) => number {
  let state = 0;
  return (input) => {
    const output = input + (zero - pole) * state;
    state += (input - pole * state) / RATE;
    return output;
  };
}

/** The filter sees the last motor command, adds to the canal's signal, and learns from the slip as its error. */
function squaredSlip(head: Float64Array, width: number, cerebellum?: AdaptiveFilter): Float64Array {
  const one = 2 ** (width - 1);
  const canal = section(0, 1 / 6);
  const brainstem = section(1 / 0.5 + 5.05, 1 / 0.5);
  const [muscles, eyeball] = [section(0, 1 / 0.37), section(1 / 0.2, 1 / 0.057)];
  let command = 0;
  return head.map((velocity) => {
    const y = cerebellum?.output(saturate(command * one, one)) ?? 0;
    command = brainstem(canal(velocity) + y / one);
    const slip = velocity - eyeball(muscles(command));
    cerebellum?.adapt(wrapped(y + saturate(slip * one, one), width));
    return slip * slip;
  });
}

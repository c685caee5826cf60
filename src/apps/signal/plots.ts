import type { Plot } from "../application.js";
import { fill } from "../grid.js";
import { decibels, frequenciesFrom, frequencyResponse, mean } from "../quality.js";

type Curves = Readonly<Record<string, Float64Array>>;

const POINTS = 400;
const FLOOR_DB = -120;

const mapCurves = (curves: Curves, convert: (values: Float64Array) => Float64Array): Curves =>
  Object.fromEntries(Object.entries(curves).map(([name, values]) => [name, convert(values)]));

/** The frequency responses of filters, given by their taps. */
export function responsePlot(filters: Curves): Plot {
  const x = frequenciesFrom(0);
  const curves = mapCurves(filters, (taps) => frequencyResponse(taps, x).map((gain) => Math.max(gain, FLOOR_DB)));
  return {
    title: "Frequency response",
    xLabel: "Frequency, as a share of half the sampling rate",
    yLabel: "Gain, dB",
    x,
    curves,
  };
}

/** Squared errors, one for each iteration, as means over runs of at least `span` iterations. */
export function learningPlot(squares: Curves, { span = 20, yLabel = "Mean squared error, dB" } = {}): Plot {
  const { length } = Object.values(squares)[0];
  const step = Math.min(length, span * Math.ceil(length / POINTS / span));
  const x = fill(Math.floor(length / step), (point) => (point + 1) * step);
  const curves = mapCurves(squares, (values) =>
    x.map((end) => Math.max(decibels(mean(values.subarray(end - step, end))), FLOOR_DB)),
  );
  return { title: "Learning curve", xLabel: "Iteration", yLabel, x, curves };
}

/** A stretch of signals from `start`. */
export function waveformPlot(signals: Curves, start: number): Plot {
  const curves = mapCurves(signals, (samples) => samples.slice(start, start + POINTS / 2));
  const x = fill(Object.values(curves)[0].length, (point) => start + point);
  return { title: "Output", xLabel: "Sample", yLabel: "Amplitude", x, curves };
}

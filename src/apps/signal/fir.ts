import { JIANG_RADIX_8 } from "../../catalog/citations.js";
import { Random } from "../../support/random.js";
import { application, type Quality } from "../application.js";
import { convolve } from "../arithmetic/convolve.js";
import { datapathsFor, multiplierOf, type Datapath } from "../arithmetic/datapath.js";
import { bothSides } from "../arithmetic/unit.js";
import { crop, extent, fill, gridOf } from "../grid.js";
import { fractionBitsFor, tapsOf } from "../kernel.js";
import { snr } from "../quality.js";
import { normal } from "../random.js";
import { atMost, integer, seed, swap } from "../settings.js";
import { responsePlot, waveformPlot } from "./plots.js";
import { checkSignal, describeSignal, fullScaleOf, idealFilter, saturate, type Signal } from "./signal.js";

/** Half of an equiripple low-pass in Q15: at 48 kHz it passes up to 8 kHz and stops from 15 kHz. */
const HALF_TAPS = [2, 28, -4, -103, -13, 271, 88, -584, -299, 1126, 812, -2138, -2218, 5218, 14201];
const RATE = 48_000;

/** A tone of 1 kHz, and the same with two tones in the stop band and a little noise. */
function tones(seed: number): { clean: Float64Array; signal: Signal } {
  const random = new Random(seed);
  const tone = (hertz: number, n: number): number => Math.sin((2 * Math.PI * hertz * n) / RATE);
  const clean = fill(RATE / 10, (n) => tone(1000, n));
  const samples = clean.map(
    (wanted, n) => wanted + 0.5 * tone(15_000, n) + 0.4 * tone(20_000, n) + Math.sqrt(1e-3) * normal(random),
  );
  return { clean, signal: { samples, rate: RATE, name: "tones of 1, 15 and 20 kHz with noise" } };
}

export const fir = application({
  name: "fir",
  title: "FIR low-pass filter",
  citation: JIANG_RADIX_8,
  roles: ["mul", "add"],
  data: ["signal", "kernel"],
  outputs: ["signals", "plots"],
  measures: ["snr", "inputSnr"],
  settings: {
    tapBits: integer(
      "fraction bits of a tap (default: 10 for the paper's taps at 16 bits, else all that fit)",
      -32,
      48,
    ),
    sampleBits: integer("fraction bits of a sample (default: the multiplier's width less 2)", 0, 23),
    swap: swap("tap × sample"),
    seed,
  },
  run(bench, data, { swap = false, seed = 1, ...given }) {
    const multiplier = multiplierOf(bench, { signed: true, least: 6, most: 24, usual: 16 }, swap);
    const taps = data.kernel
      ? tapsOf(data.kernel)
      : Float64Array.from([...HALF_TAPS, ...HALF_TAPS.toReversed()], (tap) => tap / 2 ** 15);
    const { signal, clean } = data.signal ? { signal: data.signal, clean: undefined } : tones(seed);
    const samples = checkSignal(signal, taps.length);
    const { width } = multiplier.weight;
    const { tapBits = !data.kernel && width >= 16 ? width - 6 : fractionBitsFor(taps, width - 1) } = given;
    const sampleBits = atMost("sampleBits", given.sampleBits ?? multiplier.data.width - 2, multiplier.data.width - 1);

    const sampleUnit = 2 ** sampleBits / (clean ? 1 : fullScaleOf(samples));
    const words = samples.map((sample) => saturate(sample * sampleUnit, 2 ** (multiplier.data.width - 1)));
    const kernel = gridOf([taps.map((tap) => Math.round(tap * 2 ** tapBits)).reverse()]);
    const datapaths = datapathsFor(bench, multiplier, [kernel.values], extent(words));
    const fromRest = crop(gridOf([words]), 1 - taps.length, 0, words.length + taps.length - 1, 1, "zero");
    const outputs = bothSides((side) =>
      convolve(fromRest, kernel, datapaths[side]).values.map((sum) => sum / sampleUnit / 2 ** tapBits),
    );

    const ideal = idealFilter(clean ?? samples, taps);
    const settled = taps.length - 1;
    const score = (output: Float64Array): Quality => ({ snr: snr(output.subarray(settled), ideal.subarray(settled)) });
    return {
      input: describeSignal(signal),
      settings: { tapBits, sampleBits, swap, ...(clean && { seed }) },
      quality: { ...score(outputs.approximate), ...(clean && { inputSnr: snr(samples, clean) }) },
      exact: score(outputs.exact),
      signals: bothSides((side) => ({ samples: outputs[side], rate: signal.rate })),
      plots: [
        waveformPlot({ ...outputs, ideal }, settled),
        responsePlot({
          ...bothSides((side) => effectiveTaps(datapaths[side], kernel.values, words, 2 ** tapBits)),
          ideal: taps,
        }),
      ],
    };
  },
});

/** The linear part of each tap's products on this signal: their least-squares slope against the samples. */
function effectiveTaps(datapath: Datapath, weights: Float64Array, words: Float64Array, tapUnit: number): Float64Array {
  const some = words.filter((_, at) => at % Math.ceil(words.length / 8192) === 0);
  const terms = new Float64Array(some.length);
  const power = some.reduce((total, word) => total + word * word, 0);
  return weights.map((weight) => {
    datapath.terms(terms, some, weight);
    return (
      (terms.reduce((total, term, at) => total + term * some[at], 0) * datapath.productUnit) / (power || 1) / tapUnit
    );
  });
}

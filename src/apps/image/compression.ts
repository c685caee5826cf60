// The lossy part of baseline JPEG (ITU-T T.81): an 8×8 DCT, quantisation, and the way back.
import { range } from "../../support/arrays.js";
import { application } from "../application.js";
import { datapathsFor, magnitudeBits, multiplierOf, type Datapath } from "../arithmetic/datapath.js";
import { clamp, crop, fill, mapGrid, rowsOf, transpose, type Grid } from "../grid.js";
import { atMost, flag, integer, swap } from "../settings.js";
import { grey, imageOf, ON_IMAGES, processImage } from "./channels.js";
import { cosineBasis } from "./cosine-basis.js";
import { peakOf } from "./image.js";

const BLOCK = 8;
const MID_GREY = 128;

/** The standard's table K.1, for luminance. */
const STEPS = [
  [16, 11, 10, 16, 24, 40, 51, 61],
  [12, 12, 14, 19, 26, 58, 60, 55],
  [14, 13, 16, 24, 40, 57, 69, 56],
  [14, 17, 22, 29, 51, 87, 80, 62],
  [18, 22, 37, 56, 68, 109, 103, 77],
  [24, 35, 55, 64, 81, 104, 113, 92],
  [49, 64, 78, 87, 103, 121, 120, 101],
  [72, 92, 95, 98, 112, 100, 103, 99],
];

/** The integer bits of the samples that enter each pass, without their sign. A pass of the DCT gains up to √8. */
const FORWARD_RANGES = [7, 9];
const INVERSE_RANGES = [10, 9];

const roundAwayFromZero = (value: number): number => Math.sign(value) * Math.round(Math.abs(value));

/** Scales the table as the Independent JPEG Group's library does. */
function quantise(coefficients: Grid, quality: number): Grid {
  const percent = quality < 50 ? Math.floor(5000 / quality) : 200 - 2 * quality;
  const steps = STEPS.map((row) => row.map((step) => clamp(Math.floor((step * percent + 50) / 100), 1, 255)));
  return mapGrid(coefficients, (value, at) => {
    const step = steps[Math.floor(at / coefficients.width) % BLOCK][at % BLOCK];
    return step * roundAwayFromZero(value / step);
  });
}

/** From the eight samples of each run, which come as a list for each place, to its eight results. */
type Pass = (samples: readonly Float64Array[], basis: Grid, rangeBits: number) => Float64Array[];

/** Transforms the rows of every block and then its columns. */
function transform(grid: Grid, basis: Grid, ranges: readonly number[], pass: Pass): Grid {
  return ranges.reduce((rows, rangeBits) => {
    const samples = range(BLOCK).map((place) =>
      fill(rows.values.length / BLOCK, (run) => rows.values[BLOCK * run + place]),
    );
    const results = pass(samples, basis, rangeBits);
    return transpose(mapGrid(rows, (_, at) => results[at % BLOCK][Math.floor(at / BLOCK)]));
  }, grid);
}

const inFloatingPoint: Pass = (samples, basis) =>
  rowsOf(basis).map((cosines) =>
    fill(samples[0].length, (run) => cosines.reduce((sum, cosine, place) => sum + cosine * samples[place][run], 0)),
  );

/** Every cosine of the basis is under a half, so it has one more fraction bit than it has bits. */
const weightsOf = (basis: Grid, bits: number): Float64Array[] =>
  rowsOf(mapGrid(basis, (cosine) => clamp(roundAwayFromZero(cosine * 2 ** (bits + 1)), 1 - 2 ** bits, 2 ** bits - 1)));

/** Samples are scaled to fill `dataBits`, and saturate there. An unsigned multiplier takes their sizes. */
function inFixedPoint(datapath: Datapath, dataBits: number, weightBits: number): Pass {
  const { signed } = datapath.multiplier.data;
  return (samples, basis, rangeBits) => {
    const [gain, most] = [2 ** (dataBits - rangeBits), 2 ** dataBits - 1];
    const words = samples.map((list) =>
      list.map((sample) => clamp(roundAwayFromZero(sample * gain), signed ? -most - 1 : -most, most)),
    );
    const operands = signed ? words : words.map((list) => list.map(Math.abs));
    return weightsOf(basis, weightBits).map((weights) => {
      const [sums, ...rest] = operands.map((list, place) => {
        const terms = datapath.products(list, weights[place]);
        return signed ? terms : fill(terms.length, (run) => (words[place][run] < 0 ? -terms[run] : terms[run]));
      });
      for (const terms of rest) datapath.add.apply(sums, sums, terms);
      const unit = datapath.productUnit / (gain * 2 ** (weightBits + 1));
      return fill(sums.length, (run) => sums[run] * unit);
    });
  };
}

export const compression = application({
  name: "jpeg",
  title: "JPEG compression, with a fixed-point DCT and quantisation",
  roles: ["mul", "add"],
  ...ON_IMAGES,
  settings: {
    quality: integer("from 1 to 100, as in libjpeg (default: 75)", 1, 100),
    decoder: flag("use the circuits in the inverse DCT too (default: it is in floating point)"),
    dataBits: integer("bits of a sample, without its sign (default: as many as the multiplier takes)", 3, 24),
    weightBits: integer("bits of a cosine, without its sign (default: as many as the multiplier takes)", 3, 24),
    swap: swap("sample × cosine"),
    grey,
  },
  async run(bench, data, { quality = 75, decoder = false, swap = false, ...given }) {
    const multiplier = multiplierOf(bench, { least: 4, most: 24, usual: 16 }, !swap);
    const dataBits = atMost("dataBits", given.dataBits, magnitudeBits(multiplier.data));
    const weightBits = atMost("weightBits", given.weightBits, magnitudeBits(multiplier.weight));
    const forward = cosineBasis(BLOCK);
    const inverse = transpose(forward);
    const weights = [forward, inverse].flatMap((basis) => weightsOf(basis, weightBits));
    const datapaths = datapathsFor(bench, multiplier, weights, { min: -(2 ** dataBits), max: 2 ** dataBits - 1 });

    const image = await imageOf(data, given);
    const peak = peakOf(image);
    // A deeper image has fraction bits under the standard's eight.
    const unit = (peak + 1) / (2 * MID_GREY);
    const [width, height] = [image.width, image.height].map((side) => BLOCK * Math.ceil(side / BLOCK));
    const outcome = processImage(
      image,
      (plane, side) => {
        const fixed = inFixedPoint(datapaths[side], dataBits, weightBits);
        const samples = mapGrid(crop(plane, 0, 0, width, height, "edge"), (level) => level / unit - MID_GREY);
        const coefficients = quantise(transform(samples, forward, FORWARD_RANGES, fixed), quality);
        const decoded = transform(coefficients, inverse, INVERSE_RANGES, decoder ? fixed : inFloatingPoint);
        return mapGrid(crop(decoded, 0, 0, plane.width, plane.height, "zero"), (sample) =>
          clamp(Math.round((sample + MID_GREY) * unit), 0, peak),
        );
      },
      "input",
    );
    return { ...outcome, settings: { quality, decoder, dataBits, weightBits, swap } };
  },
});

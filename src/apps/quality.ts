import { fill, type Grid } from "./grid.js";

export const decibels = (powerRatio: number): number => 10 * Math.log10(powerRatio);

export function mean(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

export function meanSquare(values: ArrayLike<number>): number {
  return meanSquaredError(values, new Float64Array(values.length));
}

export function meanSquaredError(actual: ArrayLike<number>, wanted: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < actual.length; i++) total += (actual[i] - wanted[i]) ** 2;
  return total / actual.length;
}

/** The power of `wanted` over that of the difference, in dB. It is infinite where they are equal. */
export function snr(actual: ArrayLike<number>, wanted: ArrayLike<number>): number {
  const noise = meanSquaredError(actual, wanted);
  return noise === 0 ? Infinity : decibels(meanSquare(wanted) / noise);
}

/** ‖plant − weights‖ / ‖plant‖ in dB. The shorter list is taken to go on with zeros. */
export function misalignment(weights: Float64Array, plant: Float64Array): number {
  const padded = (list: Float64Array): Float64Array =>
    fill(Math.max(weights.length, plant.length), (at) => list[at] ?? 0);
  return -snr(padded(weights), padded(plant));
}

export const SSIM_WINDOW = 11;

function gaussianWindow(): Float64Array {
  const bell = fill(SSIM_WINDOW, (at) => Math.exp(-((at - (SSIM_WINDOW - 1) / 2) ** 2) / (2 * 1.5 ** 2)));
  const total = mean(bell) * SSIM_WINDOW;
  return bell.map((weight) => weight / total);
}

/**
 * The mean structural similarity of Wang, Bovik, Sheikh and Simoncelli, over every 11×11 Gaussian window (σ = 1.5) that
 * lies wholly on the grids. `peak` is the greatest value that they can hold.
 */
export function ssim(first: Grid, second: Grid, peak: number): number {
  const { width, height } = first;
  const window = gaussianWindow();
  const [c1, c2] = [(0.01 * peak) ** 2, (0.03 * peak) ** 2];
  // The window is separable. For one row of places, these hold each column's means of x, y, x² + y² and xy.
  const columns = new Float64Array(4 * width);
  let total = 0;
  for (let top = 0; top + SSIM_WINDOW <= height; top++) {
    for (let column = 0; column < width; column++) {
      let [sumX, sumY, squares, products] = [0, 0, 0, 0];
      for (let k = 0, at = top * width + column; k < SSIM_WINDOW; k++, at += width) {
        const x = first.values[at];
        const y = second.values[at];
        sumX += window[k] * x;
        sumY += window[k] * y;
        squares += window[k] * (x * x + y * y);
        products += window[k] * (x * y);
      }
      columns[4 * column] = sumX;
      columns[4 * column + 1] = sumY;
      columns[4 * column + 2] = squares;
      columns[4 * column + 3] = products;
    }
    for (let left = 0; left + SSIM_WINDOW <= width; left++) {
      let [x, y, squares, products] = [0, 0, 0, 0];
      for (let k = 0, at = 4 * left; k < SSIM_WINDOW; k++, at += 4) {
        x += window[k] * columns[at];
        y += window[k] * columns[at + 1];
        squares += window[k] * columns[at + 2];
        products += window[k] * columns[at + 3];
      }
      const means = x * x + y * y;
      total += ((2 * x * y + c1) * (2 * (products - x * y) + c2)) / ((means + c1) * (squares - means + c2));
    }
  }
  return total / ((width - SSIM_WINDOW + 1) * (height - SSIM_WINDOW + 1));
}

/** The gain of a filter in dB at each frequency, given as a share of half the sampling rate. */
export function frequencyResponse(taps: ArrayLike<number>, frequencies: Float64Array): Float64Array {
  return frequencies.map((frequency) => {
    let [real, imaginary] = [0, 0];
    for (let n = 0; n < taps.length; n++) {
      real += taps[n] * Math.cos(Math.PI * frequency * n);
      imaginary += taps[n] * Math.sin(Math.PI * frequency * n);
    }
    return decibels(real ** 2 + imaginary ** 2);
  });
}

/** Evenly spaced frequencies from `low` up to half the sampling rate, both included. */
export const frequenciesFrom = (low: number, count = 513): Float64Array =>
  fill(count, (index) => low + ((1 - low) * index) / (count - 1));

/** The least attenuation in dB at or above `edge`. */
export function stopBandAttenuation(taps: ArrayLike<number>, edge: number): number {
  return -Math.max(...frequencyResponse(taps, frequenciesFrom(edge, 2049)));
}

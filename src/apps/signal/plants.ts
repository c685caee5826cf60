// The systems that adaptive filters are set to identify. Frequencies are shares of half the sampling rate.
import { fill } from "../grid.js";

/** A band of a sinc under a Hamming window. */
export function bandPass(length: number, low: number, high: number): Float64Array {
  return fill(length, (tap) => {
    const t = Math.PI * (tap - (length - 1) / 2);
    const ideal = t === 0 ? high - low : (Math.sin(high * t) - Math.sin(low * t)) / t;
    return length === 1 ? ideal : ideal * (0.54 - 0.46 * Math.cos((2 * Math.PI * tap) / (length - 1)));
  });
}

/** Runs samples through a Butterworth low-pass of even order: second-order sections, by the bilinear transform. */
export function butterworth(samples: Float64Array, order: number, cutoff: number): Float64Array {
  const k = Math.tan((Math.PI * cutoff) / 2);
  const out = samples.slice();
  for (let pair = 0; pair < order / 2; pair++) {
    const damping = 2 * k * Math.sin((Math.PI * (2 * pair + 1)) / (2 * order));
    const scale = 1 + damping + k * k;
    const [gain, a1, a2] = [(k * k) / scale, (2 * (k * k - 1)) / scale, (1 - damping + k * k) / scale];
    for (let n = 0, first = 0, second = 0; n < out.length; n++) {
      const x = gain * out[n];
      out[n] = x + first;
      first = 2 * x - a1 * out[n] + second;
      second = x - a2 * out[n];
    }
  }
  return out;
}

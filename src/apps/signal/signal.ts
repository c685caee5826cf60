import { checkLimit } from "../../formats/limits.js";
import { checkObject, describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { clamp, fill, largestMagnitude } from "../grid.js";

/** Samples of one channel. Full scale is ±1; a signal that goes beyond is scaled by a power of two. */
export interface Signal {
  readonly samples: ArrayLike<number>;
  /** Samples per second. */
  readonly rate?: number;
  /** What reports call it. */
  readonly name?: string;
}

export const MOST_SAMPLES = 2 ** 24;

export function checkSignal(signal: Signal, least: number): Float64Array {
  checkObject("a signal", "{ samples }", signal);
  const { samples, name = "the signal" } = signal;
  if (!(samples?.length >= least))
    throw new InexactError(
      "option",
      `${name} must have at least ${least} samples; it has ${samples?.length ?? "none"}`,
    );
  checkLimit(name, samples.length, MOST_SAMPLES, "samples");
  return fill(samples.length, (at) => {
    if (Number.isFinite(samples[at])) return samples[at];
    throw new InexactError("option", `sample ${at + 1} of ${name} must be a number; got ${describeValue(samples[at])}`);
  });
}

export const describeSignal = ({ samples, name = "signal" }: Signal): string =>
  `${name} (${formatInteger(samples.length)} samples)`;

/** 1, or the power of two that brings larger samples within ±1. */
export const fullScaleOf = (samples: Float64Array): number =>
  2 ** Math.max(0, Math.ceil(Math.log2(largestMagnitude(samples))));

/** The nearest word, where `one` is the weight of the sign bit. */
export const saturate = (value: number, one: number): number => clamp(Math.round(value), -one, one - 1);

/** A value as a word of up to 32 bits holds it in two's complement. */
export const wrapped = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);

/** A filter in floating point, from rest. */
export function idealFilter(samples: Float64Array, taps: ArrayLike<number>): Float64Array {
  return fill(samples.length, (n) => {
    let total = 0;
    for (let tap = Math.min(n, taps.length - 1); tap >= 0; tap--) total += taps[tap] * samples[n - tap];
    return total;
  });
}

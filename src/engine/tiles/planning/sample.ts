import { Random } from "../../../support/random.js";
import { range } from "../../../support/arrays.js";
import { abs, bitLength, maxOf } from "../../../support/integers.js";
import { inputBits, type Comparison } from "../../comparison/comparison.js";
import { outcomesOf, SCALAR_BATCH } from "../../scoring/scalar-scorer.js";
import { maskOf } from "../tile.js";

/** What a few inputs of a region show of its errors. It steers choices of speed, and never a figure. */
export interface ErrorSample {
  readonly negative: number;
  readonly positive: number;
  /** The length of the largest. */
  readonly bits: number;
}

export function sampleErrors(
  comparison: Comparison,
  { origin, bits }: { origin: bigint; bits: readonly (readonly number[])[] },
): ErrorSample {
  const [random, free] = [new Random(1), maskOf(bits.flat())];
  const inputs = range(SCALAR_BATCH).map(() => origin ^ (random.bits(inputBits(comparison)) & free));
  const errors = outcomesOf(comparison, inputs).map(({ actual, exact = actual }) => actual - exact);
  return {
    negative: errors.filter((error) => error < 0n).length,
    positive: errors.filter((error) => error > 0n).length,
    bits: bitLength(maxOf(...errors.map(abs))),
  };
}

export function hasBothSigns({ negative, positive }: ErrorSample): boolean {
  return negative > 0 && positive > 0;
}

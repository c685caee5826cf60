import { ratio } from "./integers.js";

/** An exact number. The denominator is above 0. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const fraction = (numerator: bigint, denominator = 1n): Fraction => ({ numerator, denominator });

/** A finite double, without rounding. */
export function fractionOf(value: number): Fraction {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return fraction(BigInt(value), denominator);
}

export function valueOfFraction({ numerator, denominator }: Fraction): number {
  return ratio(numerator, denominator);
}

/** Below 0 if `x` is the less, and 0 if they are equal. */
export function compareFractions(x: Fraction, y: Fraction): number {
  return Math.sign(Number(x.numerator * y.denominator - y.numerator * x.denominator));
}

export function times(x: Fraction, y: Fraction): Fraction {
  return fraction(x.numerator * y.numerator, x.denominator * y.denominator);
}

export function floorOf({ numerator, denominator }: Fraction): bigint {
  return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
}

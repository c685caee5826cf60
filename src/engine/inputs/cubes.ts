import { bitLength, wordBounds, type Bounds } from "../../support/integers.js";
import type { WordShape } from "../comparison/comparison.js";
import type { Marginal } from "./distribution.js";

/** The 2^`freeBits` values from `first` up, which differ only in their low bits and have one sign and one length. */
export interface Cube {
  readonly first: bigint;
  readonly freeBits: number;
  readonly share: number;
}

/** The values that can occur, as cubes. Drawing from a cube or counting through it takes no wide arithmetic. */
export function cubesOf(marginal: Marginal, { width, signed }: WordShape): Cube[] {
  if ("spans" in marginal) return marginal.spans.flatMap((span) => cover(span, span.share));
  return cover(wordBounds(width, signed), 1)
    .map((cube) => ({ ...cube, share: chanceOfBits(marginal.ones, cube.first, cube.freeBits) }))
    .filter(({ share }) => share > 0);
}

/** The probability that independent bits, from bit `from` up, are those of `value`. */
export function chanceOfBits(ones: readonly number[], value: bigint, from = 0): number {
  let chance = 1;
  for (let bit = from; bit < ones.length; bit++) chance *= (value >> BigInt(bit)) & 1n ? ones[bit] : 1 - ones[bit];
  return chance;
}

/** The stratum of a value: its bit length, and below zero a negative number for each length. */
export function magnitudeOf(value: bigint): number {
  return value < 0n ? -1 - bitLength(~value) : bitLength(value);
}

function cover({ min, max }: Bounds, share: number): Cube[] {
  if (min === max) return [{ first: min, freeBits: 0, share }];
  const cubes: Cube[] = [];
  for (let first = min; first <= max;) {
    const limits = [first & -first, first < 0n ? ~first : first, max - first + 1n];
    const freeBits = Math.max(Math.min(...limits.map(bitLength)) - 1, 0);
    cubes.push({ first, freeBits, share: share * (2 ** freeBits / Number(max - min + 1n)) });
    first += 1n << BigInt(freeBits);
  }
  return cubes;
}

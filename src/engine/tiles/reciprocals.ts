// The tables of 1/size from which split rows get their relative errors. `Split` in assembly/sweeps/split-tables.ts has their layout.
import { sum } from "../../support/arrays.js";
import type { Cuts } from "./cuts.js";

/** From 8 values of x out, six terms give 1/size to 17^−6, which is 4e-8. */
const SERIES_TERMS = 6;
const NEAR_COUNT = 8;

export interface Reciprocals {
  /** For each group. */
  readonly weights: readonly Float64Array[];
  readonly nearCount: number;
  readonly series: readonly [coefficients: Float64Array, powers: Float64Array, near: Float64Array];
}

/** The shards of a tile come one after the other, and share these. */
let latest: { key: string; reciprocals: Reciprocals } | undefined;

export function reciprocalsOf(firstSize: number, cuts: Cuts): Reciprocals {
  const key = JSON.stringify([firstSize, cuts]);
  if (latest?.key !== key) latest = { key, reciprocals: computeReciprocals(firstSize, cuts) };
  return latest.reciprocals;
}

function computeReciprocals(firstSize: number, { groups, lowBits }: Cuts): Reciprocals {
  const [highCount, lowCount] = [2 ** (sum(groups.map(({ bits }) => bits)) - lowBits), 2 ** lowBits];
  const nearCount = Math.max(0, Math.min(highCount, Math.ceil(NEAR_COUNT - firstSize / lowCount)));
  const [highs, lows, near] = [highCount, lowCount, nearCount * lowCount].map((count) => new Float64Array(count));
  for (let column = firstSize === 0 ? 1 : 0; column < highCount * lowCount; column++) {
    const reciprocal = 1 / (firstSize + column);
    highs[column >> lowBits] += reciprocal;
    lows[column & (lowCount - 1)] += reciprocal;
    if (column < near.length) near[column] = reciprocal;
  }
  const weights = groups.map(({ firstBit, bits }) => {
    const [side, shift] = firstBit < lowBits ? [lows, firstBit] : [highs, firstBit - lowBits];
    const totals = new Float64Array(2 ** bits);
    side.forEach((weight, index) => (totals[(index >> shift) % totals.length] += weight));
    return totals;
  });

  const middle = (lowCount - 1) / 2;
  const terms = (count: number, term: (index: number, power: number) => number): Float64Array =>
    new Float64Array(count * SERIES_TERMS).map((_, at) => term(Math.floor(at / SERIES_TERMS), at % SERIES_TERMS));
  const coefficients = terms(highCount, (x, k) =>
    x < nearCount ? 0 : (firstSize + x * lowCount + middle) ** (-1 - k),
  );
  return { weights, nearCount, series: [coefficients, terms(lowCount, (y, k) => (middle - y) ** k), near] };
}

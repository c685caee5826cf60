import { sum } from "../support/arrays.js";

/** Spearman's coefficient. It is NaN if either list has only one value. */
export function rankCorrelation(left: readonly number[], right: readonly number[]): number {
  const [x, y] = [centredRanks(left), centredRanks(right)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** Twice each rank's distance from the middle, where equal values share the mean of their ranks. */
function centredRanks(values: readonly number[]): number[] {
  return values.map((value) => sum(values.map((other) => Math.sign(value - other))));
}

function dot(x: readonly number[], y: readonly number[]): number {
  return sum(x.map((value, index) => value * y[index]));
}

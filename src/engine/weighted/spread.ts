// The variance of weighted errors. Taken as mse − bias², it would cancel to nothing under a large bias, so errors are
// measured from a pivot that lies among them. Sets are joined by the pairwise update of Chan, Golub and LeVeque.
import { BLOCK_INPUTS } from "../programs/program.js";
import type { Columns, ExactValues } from "./columns.js";

export interface Spread {
  readonly weight: number;
  /** The mean error is `pivot` + `offset`, which keeps the digits that a double would lose. */
  readonly pivot: bigint;
  readonly offset: number;
  /** Σw · (error − mean)². */
  readonly squares: number;
}

export const NO_SPREAD: Spread = { weight: 0, pivot: 0n, offset: 0, squares: 0 };

/** The difference of two rounded errors keeps too few digits if it is under this share of them. */
const CLOSE = 2 ** -8;

export function varianceOf({ weight, squares }: Spread): number {
  return squares === 0 ? 0 : squares / weight;
}

/** The pivot is the error of the heaviest input, which cannot be many deviations from the mean. */
export function spreadOf(columns: Columns, exact: ExactValues): Spread {
  const [weights, errors] = [columns.view("weight"), columns.view("error")];
  let heaviest = 0;
  for (let lane = 1; lane < BLOCK_INPUTS; lane++) if (weights[lane] > weights[heaviest]) heaviest = lane;
  if (weights[heaviest] === 0) return NO_SPREAD;

  const [pivot, rounded] = [exact.error(heaviest), errors[heaviest]];
  const close = Math.abs(rounded) < 2 ** 52 ? 0 : CLOSE * Math.abs(rounded);
  let weight = 0;
  let sum = 0;
  let squares = 0;
  for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
    let deviation = errors[lane] - rounded;
    if (Math.abs(deviation) < close) deviation = Number(exact.error(lane) - pivot);
    weight += weights[lane];
    sum += weights[lane] * deviation;
    squares += weights[lane] * deviation * deviation;
  }
  const offset = sum / weight;
  return { weight, pivot, offset, squares: Math.max(squares - sum * offset, 0) };
}

export function mergeSpreads(x: Spread, y: Spread): Spread {
  const [heavy, light] = y.weight > x.weight ? [y, x] : [x, y];
  if (light.weight === 0) return heavy;
  const weight = x.weight + y.weight;
  const gap = Number(light.pivot - heavy.pivot) + (light.offset - heavy.offset);
  const move = gap * (light.weight / weight);
  const squares = x.squares + y.squares + gap * move * heavy.weight;
  return { weight, pivot: heavy.pivot, offset: heavy.offset + move, squares };
}

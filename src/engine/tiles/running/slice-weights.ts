// The weights of a tile's columns, slice by slice. Where they are close to a polynomial along a slice, as those of a
// normal distribution are, the kernels need not visit it: see assembly/sweeps/split/series.ts.
import { EMPTY_SLICE, FIT_BYTES, HOLED_SLICE, ROUGH_SLICE, SERIES_FROM, SERIES_TERMS, SMOOTH_SLICE } from "#abi/core";
import { range } from "../../../support/arrays.js";

export interface SliceWeights {
  readonly kinds: Uint8Array;
  readonly totals: Float64Array;
  /** A smooth slice's weights are `shape` times its polynomial. */
  readonly shape: Float64Array;
  readonly fits: Float64Array;
}

const FIT_DOUBLES = FIT_BYTES / 8;
/** A polynomial must give each weight to within this share of it. */
const TOLERANCE = 1e-11;
/** The terms that its product with the series for 1/size drops must be under this share. */
const DROPPED = 3e-7;
/** A shape with steeper steps would have its light inputs lost in the rounding of its heavy ones. */
const STEEPEST_SHAPE = 1e6;

/** Without `weights`, all are 1. Unless `mayFit`, only slices in which all are 1 count as smooth. */
export function sliceWeightsOf(
  weights: Float64Array | undefined,
  slices: number,
  length: number,
  mayFit: boolean,
): SliceWeights {
  const kinds = new Uint8Array(slices).fill(SMOOTH_SLICE);
  const totals = new Float64Array(slices).fill(length);
  const fits = new Float64Array(slices * FIT_DOUBLES);
  const ones = new Float64Array(length).fill(1);
  for (let x = 0; x < slices; x++) fits[FIT_DOUBLES * x + 1] = 1;
  if (!weights) return { kinds, totals, shape: ones, fits };

  const sliceAt = (x: number): Float64Array => weights.subarray(x * length, (x + 1) * length);
  let heaviest = 0;
  for (let x = 0; x < slices; x++) {
    const { total, least, most } = summaryOf(sliceAt(x));
    totals[x] = total;
    if (least !== 1 || most !== 1 || mayFit)
      kinds[x] = most === 0 ? EMPTY_SLICE : least === 0 ? HOLED_SLICE : ROUGH_SLICE;
    if (total > totals[heaviest]) heaviest = x;
  }
  if (!mayFit) return { kinds, totals, shape: ones, fits };

  // Independent bits give every slice the same steps, which no polynomial follows.
  const fit = fitterFor(length);
  const { least, most } = summaryOf(sliceAt(heaviest));
  const hasSteps = most < STEEPEST_SHAPE * least && !fit(sliceAt(heaviest), ones);
  const shape = hasSteps ? sliceAt(heaviest).map((weight) => weight / most) : ones;
  kinds.forEach((kind, x) => {
    const polynomial = kind === ROUGH_SLICE && fit(sliceAt(x), shape);
    if (!polynomial) return;
    kinds[x] = SMOOTH_SLICE;
    fits.set(polynomial, FIT_DOUBLES * x + 1);
  });
  return { kinds, totals, shape, fits };
}

function summaryOf(weights: Float64Array): { total: number; least: number; most: number } {
  let [total, least, most] = [0, Infinity, 0];
  for (let y = 0; y < weights.length; y++) {
    total += weights[y];
    if (weights[y] < least) least = weights[y];
    if (weights[y] > most) most = weights[y];
  }
  return { total, least, most };
}

type Fitter = (weights: Float64Array, shape: Float64Array) => Float64Array | undefined;

/** Interpolates weights/shape near the Chebyshev nodes, in u from −1 to 1, and checks the result on every input. */
function fitterFor(length: number): Fitter {
  const middle = (length - 1) / 2;
  const nodeAt = (index: number): number => Math.round(middle * (1 - Math.cos((Math.PI * index) / (SERIES_TERMS - 1))));
  const nodes = [...new Set(range(SERIES_TERMS).map(nodeAt))];
  const us = nodes.map((y) => y / middle - 1);
  return (weights, shape) => {
    // Newton's divided differences, multiplied out into powers of u.
    const terms = new Float64Array(SERIES_TERMS);
    nodes.forEach((y, index) => (terms[index] = weights[y] / shape[y]));
    for (let order = 1; order < nodes.length; order++) {
      for (let k = nodes.length - 1; k >= order; k--) terms[k] = (terms[k] - terms[k - 1]) / (us[k] - us[k - order]);
    }
    for (let index = nodes.length - 2; index >= 0; index--) {
      for (let k = index; k < nodes.length - 1; k++) terms[k] -= us[index] * terms[k + 1];
    }
    const dropped = terms.reduce((total, term, k) => total + Math.abs(term) * SERIES_FROM ** (k - SERIES_TERMS), 0);
    return dropped <= DROPPED * terms[0] && isClose(terms, weights, shape) ? terms : undefined;
  };
}

function isClose(terms: Float64Array, weights: Float64Array, shape: Float64Array): boolean {
  const scale = 2 / (weights.length - 1);
  for (let y = 0; y < weights.length; y++) {
    let value = 0;
    for (let k = SERIES_TERMS - 1; k >= 0; k--) value = value * (y * scale - 1) + terms[k];
    if (!(Math.abs(value * shape[y] - weights[y]) <= TOLERANCE * weights[y])) return false;
  }
  return true;
}

import { checkLimit } from "../formats/limits.js";
import { InexactError } from "../support/errors.js";
import { gridOf, largestMagnitude, type Grid } from "./grid.js";

export const MOST_WEIGHTS = 4096;

export function checkKernel(rows: readonly (readonly number[])[]): Grid {
  const isRow = (row: readonly number[]): boolean =>
    row?.length > 0 && row.length === rows[0].length && row.every?.(Number.isFinite);
  if (!(rows?.length > 0 && rows.every?.(isRow)))
    throw new InexactError("option", "a kernel is one or more rows of numbers, all of one length");
  checkLimit("the kernel", rows.length * rows[0].length, MOST_WEIGHTS, "weights");
  const kernel = gridOf(rows);
  if (largestMagnitude(kernel.values) === 0) throw new InexactError("option", "every weight of the kernel is 0");
  return kernel;
}

/** The most fraction bits that `values` can have within a magnitude of `bits` bits. It is negative for large values. */
export function fractionBitsFor(values: ArrayLike<number>, bits: number): number {
  return Math.floor(Math.log2((2 ** bits - 1) / (largestMagnitude(values) || 1)));
}

/** The taps of a plant, which an adaptive filter's weights must be able to reach. */
export function plantOf(rows: readonly (readonly number[])[]): Float64Array {
  const taps = tapsOf(rows);
  const largest = largestMagnitude(taps);
  if (largest <= 1) return taps;
  throw new InexactError(
    "option",
    `an adaptive filter's weights lie within ±1, so scale the plant's taps down; got one of size ${largest}`,
  );
}

/** A filter's taps, from one row or one column. */
export function tapsOf(rows: readonly (readonly number[])[]): Float64Array {
  const { width, height, values } = checkKernel(rows);
  if (width === 1 || height === 1) return values;
  throw new InexactError("option", `a filter's taps are one row or one column; got ${height} rows of ${width}`);
}

// Statistics of a block whose inputs have weights. A column is 2048 doubles, one for each input.
import { BLOCK_INPUTS } from "../block/block";
import { addToF64, maxOfF64s, sumOfF64s } from "../block/vectors";

export const COLUMN_BYTES: usize = 8 * BLOCK_INPUTS;

// Where each column starts.
export const WEIGHT = 0;
export const RELATIVE_WEIGHT = COLUMN_BYTES;
export const SIZE = 2 * COLUMN_BYTES;
export const DISTANCE = 3 * COLUMN_BYTES;
export const WRONG = 4 * COLUMN_BYTES;
export const ERROR = 5 * COLUMN_BYTES;
export const SQUARE = 6 * COLUMN_BYTES;
export const RELATIVE = 7 * COLUMN_BYTES;
export const FLIPS = 8 * COLUMN_BYTES;

/** Sets a column to `scale` times itself, plus 2048 lanes of 32 bits. */
export function shiftInLanes(column: usize, lanes: usize, scale: f64): void {
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const low = f64x2.convert_low_i32x4_u(v128.load64_zero(lanes + (at >> 1)));
    v128.store(column + at, f64x2.add(f64x2.mul(v128.load(column + at), f64x2.splat(scale)), low));
  }
}

/**
 * Makes the other columns from the weights, sizes and distances, and clears the weight of an input that is left out.
 * An input's byte of `flags` has bit 0 set if it is counted, and bit 1 if its error is negative.
 */
export function deriveColumns(columns: usize, flags: usize, offset: f64, floor: f64): void {
  const zero = f64x2.splat(0);
  const ones = f64x2.splat(1);
  for (let at = columns; at < columns + COLUMN_BYTES; at += 16, flags += 2) {
    const flag = i8x16.swizzle(v128.load16_splat(flags), i64x2(0, 0x0101010101010101));
    const weight = v128.and(v128.load(at, WEIGHT), i8x16.shr_s(i8x16.shl(flag, 7), 7));
    const distance = v128.load(at, DISTANCE);
    const divisor = f64x2.pmax(f64x2.add(v128.load(at, SIZE), f64x2.splat(offset)), f64x2.splat(floor));
    const hasRelative = f64x2.ne(divisor, zero);
    v128.store(at, weight, WEIGHT);
    v128.store(at, v128.and(weight, hasRelative), RELATIVE_WEIGHT);
    v128.store(at, f64x2.pmin(distance, ones), WRONG);
    v128.store(at, v128.or(distance, i64x2.shl(i64x2.shr_u(flag, 1), 63)), ERROR);
    v128.store(at, f64x2.mul(distance, distance), SQUARE);
    v128.store(at, v128.and(f64x2.div(distance, divisor), hasRelative), RELATIVE);
  }
}

/** Adds Σw, Σw², Σwx, Σw²x and Σw²x² to five doubles, and raises the next two to the largest wx and x. */
export function addMoments(moments: usize, weights: usize, values: usize): void {
  const zero = f64x2.splat(0);
  let weight = zero;
  let squaredWeight = zero;
  let sum = zero;
  let cross = zero;
  let squares = zero;
  let largestTerm = zero;
  let largest = zero;
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const w = v128.load(weights + at);
    const x = v128.load(values + at);
    const term = f64x2.mul(w, x);
    weight = f64x2.add(weight, w);
    squaredWeight = f64x2.add(squaredWeight, f64x2.mul(w, w));
    sum = f64x2.add(sum, term);
    cross = f64x2.add(cross, f64x2.mul(w, term));
    squares = f64x2.add(squares, f64x2.mul(term, term));
    largestTerm = f64x2.pmax(largestTerm, term);
    largest = f64x2.pmax(largest, x);
  }
  addToF64(moments, sumOfF64s(weight));
  addToF64(moments + 8, sumOfF64s(squaredWeight));
  addToF64(moments + 16, sumOfF64s(sum));
  addToF64(moments + 24, sumOfF64s(cross));
  addToF64(moments + 32, sumOfF64s(squares));
  store<f64>(moments + 40, max(load<f64>(moments + 40), maxOfF64s(largestTerm)));
  store<f64>(moments + 48, max(load<f64>(moments + 48), maxOfF64s(largest)));
}

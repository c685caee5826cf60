// A truth table is an i16 for each row, eight to a vector.
import { PLANE_BYTES } from "../block/block";
import { maxOfF64s, sumOfF64s } from "../block/vectors";

const SCORE_BYTES = 48;

/** Adds `weight` to each of a block's 2048 rows on which the plane is 1. The sums must fit an i16. */
export function addWeightedPlane(rows: usize, plane: usize, weight: i32): void {
  const weights = i16x8.splat(<i16>weight);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    let bits = v128.load(plane + at);
    for (let bit = 0; bit < 8; bit++, rows += 32, bits = i8x16.shr_u(bits, 1)) {
      const ones = v128.and(bits, i8x16.splat(1));
      v128.store(rows, i16x8.add(v128.load(rows), i16x8.mul(i16x8.extend_low_i8x16_u(ones), weights)));
      v128.store(rows, i16x8.add(v128.load(rows, 16), i16x8.mul(i16x8.extend_high_i8x16_u(ones), weights)), 16);
    }
  }
}

function scoreTable(score: usize, table: usize, exact: usize, chances: usize, rows: usize): void {
  const zero = f64x2.splat(0);
  let rate = zero;
  let absolute = zero;
  let signed = zero;
  let squared = zero;
  let worst = zero;
  let wrongRows = 0;
  for (let row: usize = 0; row < rows; row += 8) {
    let errors = i16x8.sub(v128.load(table + 2 * row), v128.load(exact + 2 * row));
    if (!v128.any_true(errors)) continue;
    wrongRows += popcnt(i16x8.bitmask(i16x8.ne(errors, zero)));
    for (let pair = row; pair < row + 8; pair += 2, errors = i32x4.shuffle(errors, errors, 1, 2, 3, 0)) {
      const error = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_s(errors));
      const chance = v128.load(chances + 8 * pair);
      const weighted = f64x2.mul(error, chance);
      rate = f64x2.add(rate, v128.and(chance, f64x2.ne(error, zero)));
      absolute = f64x2.add(absolute, f64x2.abs(weighted));
      signed = f64x2.add(signed, weighted);
      squared = f64x2.add(squared, f64x2.mul(weighted, error));
      worst = f64x2.pmax(worst, v128.and(f64x2.abs(error), f64x2.gt(chance, zero)));
    }
  }
  store<f64>(score, sumOfF64s(rate));
  store<f64>(score, sumOfF64s(absolute), 8);
  store<f64>(score, sumOfF64s(signed), 16);
  store<f64>(score, sumOfF64s(squared), 24);
  store<f64>(score, maxOfF64s(worst), 32);
  store<f64>(score, wrongRows, 40);
}

/**
 * Holds `count` consecutive tables of `rows` rows, a multiple of 8, against one exact table, with an f64 probability
 * for each row. Each gets six f64s: er, med, bias, mse, wce and the number of wrong rows. Errors must fit an i16.
 */
export function scoreTables(
  scores: usize,
  tables: usize,
  exact: usize,
  chances: usize,
  rows: usize,
  count: usize,
): void {
  for (let index: usize = 0; index < count; index++)
    scoreTable(scores + index * SCORE_BYTES, tables + 2 * rows * index, exact, chances, rows);
}

// What the sweeps over rows share. In a row, one operand has a fixed magnitude, the `factor`, and the other counts up:
// its magnitude is `firstSize` + column. The error is the circuit's word, read from `lowest` up, less their product.
import { addToU64 } from "./vectors";

/** src/engine/tiles/totals.ts reads these fields in this order. The three sums have 128 bits, in two's complement. */
@unmanaged
export class Totals {
  absolute: u64 = 0;
  absoluteHigh: u64 = 0;
  signed: u64 = 0;
  signedHigh: u64 = 0;
  squared: u64 = 0;
  squaredHigh: u64 = 0;
  wrong: i64 = 0;
  worstDistance: i64 = 0;
  worstRow: i64 = 0;
  worstColumn: i64 = 0;
  relativeSum: f64 = 0;
  worstRelative: f64 = 0;

  addSums(absolute: i64, signed: i64): void {
    addTo128(changetype<usize>(this) + offsetof<Totals>("absolute"), absolute, absolute >> 63);
    addTo128(changetype<usize>(this) + offsetof<Totals>("signed"), signed, signed >> 63);
  }

  addToSquared(x: i64, y: i64): void {
    addProductTo128(changetype<usize>(this) + offsetof<Totals>("squared"), x, y);
  }

  addSquares(sum: u64): void {
    addTo128(changetype<usize>(this) + offsetof<Totals>("squared"), sum, 0);
  }

  /** Adds x · y to the signed sum, and `direction` times it to the absolute one. */
  addOneSigned(x: i64, y: i64, direction: i64): void {
    addProductTo128(changetype<usize>(this) + offsetof<Totals>("signed"), x, y);
    addProductTo128(changetype<usize>(this) + offsetof<Totals>("absolute"), x, y * direction);
  }

  setWorst(distance: i64, row: i32, column: i32): void {
    this.worstDistance = distance;
    this.worstRow = row;
    this.worstColumn = column;
  }

  /** Adds one input, but for its relative error. */
  addOne(error: i64, row: i32, column: i32): void {
    if (error == 0) return;
    this.wrong++;
    this.addSums(abs(error), error);
    this.addToSquared(error, error);
    if (abs(error) > this.worstDistance) this.setWorst(abs(error), row, column);
  }
}

function addTo128(at: usize, low: u64, high: u64): void {
  const sum = load<u64>(at) + low;
  store<u64>(at, sum);
  addToU64(at + 8, high + u64(sum < low));
}

function addProductTo128(at: usize, x: i64, y: i64): void {
  const xLow = x & 0xffffffff;
  const yLow = y & 0xffffffff;
  const first = (x >> 32) * yLow + i64(u64(xLow * yLow) >> 32);
  const second = xLow * (y >> 32) + (first & 0xffffffff);
  addTo128(at, x * y, (x >> 32) * (y >> 32) + (first >> 32) + (second >> 32));
}

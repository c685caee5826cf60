// What the sweeps over rows share. In a row, one operand has a fixed magnitude, the `factor`, and the other counts up:
// its magnitude is `firstSize` + column. The error is the circuit's word, read from `lowest` up, less their product.
import { addToU64 } from "../block/vectors";

/** The three sums have 128 bits, in two's complement. */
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
    this.addShiftedSums(absolute, signed, 0);
  }

  /** Adds the values times 2^`shift`, as do the two methods after it. */
  addShiftedSums(absolute: i64, signed: i64, shift: i32): void {
    addTo128(changetype<usize>(this) + offsetof<Totals>("absolute"), absolute, absolute >> 63, shift);
    addTo128(changetype<usize>(this) + offsetof<Totals>("signed"), signed, signed >> 63, shift);
  }

  addShiftedSquares(sum: i64, shift: i32): void {
    const squared = changetype<usize>(this) + offsetof<Totals>("squared");
    if (shift < 64) addTo128(squared, sum, sum >> 63, shift);
    else addToU64(squared + 8, sum << i64(shift - 64));
  }

  addProductToSquares(x: i64, y: i64, shift: i32): void {
    const xLow = x & 0xffffffff;
    const yLow = y & 0xffffffff;
    const first = (x >> 32) * yLow + i64(u64(xLow * yLow) >> 32);
    const second = xLow * (y >> 32) + (first & 0xffffffff);
    const high = (x >> 32) * (y >> 32) + (first >> 32) + (second >> 32);
    addTo128(changetype<usize>(this) + offsetof<Totals>("squared"), x * y, high, shift);
  }

  addSquares(sum: u64): void {
    addTo128(changetype<usize>(this) + offsetof<Totals>("squared"), sum, 0, 0);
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
    this.addProductToSquares(error, error, 0);
    if (abs(error) > this.worstDistance) this.setWorst(abs(error), row, column);
  }
}

/** `shift` is below 64. */
function addTo128(at: usize, low: u64, high: u64, shift: u64): void {
  const sum = load<u64>(at) + (low << shift);
  store<u64>(at, sum);
  addToU64(at + 8, ((high << shift) | ((low >> 1) >> (63 - shift))) + u64(sum < low << shift));
}

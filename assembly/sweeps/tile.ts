// What the kernels know of a tile: rows of inputs, in each of which the exact result is factor · (first + ramp[column]).
// A slice is a stretch of neighbouring columns: column = x · (the slice's length) + y.
import { Totals } from "./totals";

/** The most columns in a slice. */
export const MAX_SLICE: i32 = 2048;

/** What becomes of an exact result outside the range that fits. To reduce is to wrap, but is no overflow. */
export const FIT_REDUCE: i32 = 0;
export const FIT_WRAP: i32 = 1;
export const FIT_SKIP: i32 = 2;
export const FIT_COUNT: i32 = 3;

/** The weights of a slice's columns: all 0; close to a polynomial in y; all above 0; or any. */
export const EMPTY_SLICE: u8 = 0;
export const SMOOTH_SLICE: u8 = 1;
export const ROUGH_SLICE: u8 = 2;
export const HOLED_SLICE: u8 = 3;

/** What is asked, and the ranges in which results live. All values are integers below 2^49, held exactly in doubles. */
@unmanaged
export class Question {
  /** The design's result is known modulo `period`, and lies in the period that starts at `lowest`. */
  readonly lowest: f64 = 0;
  readonly period: f64 = 0;
  /** The same for the exact results that fit. */
  readonly leastFit: f64 = 0;
  readonly fitPeriod: f64 = 0;
  /** A relative error is |error| / max(|exact| + `offset`, `floor`). */
  readonly offset: f64 = 0;
  readonly floor: f64 = 0;
  readonly fitRule: i32 = 0;
  /** Without weights, each input counts 0 or 1, and the sums are exact integers. */
  readonly isWeighted: bool = false;
  readonly needsSquares: bool = false;
  readonly needsRelative: bool = false;
  readonly needsBitErrors: bool = false;
  readonly needsMagnitudes: bool = false;
  /** The bins of the histogram on each side of 0. */
  readonly halfBins: i32 = 0;
  /** Relative errors in rising order, as doubles. */
  readonly limits: usize = 0;
  readonly limitCount: i32 = 0;

  get needsBreakdown(): bool {
    return this.halfBins > 0 || this.limitCount > 0 || this.needsBitErrors;
  }

  /** Whether any figure depends on |exact| input by input. */
  get needsSizes(): bool {
    return this.needsRelative || this.limitCount > 0 || this.needsMagnitudes;
  }

  holds(leastResult: f64, mostResult: f64): bool {
    return leastResult >= this.lowest && mostResult < this.lowest + this.period;
  }

  fits(leastExact: f64, mostExact: f64): bool {
    return leastExact >= this.leastFit && mostExact < this.leastFit + this.fitPeriod;
  }
}

@unmanaged
export class Tile {
  readonly question!: Question;
  readonly totals!: Totals;
  /** `factor` and `first` in row 0, and for each bit of a row's number two doubles: what it adds to each. */
  readonly baseFactor: f64 = 0;
  readonly baseFirst: f64 = 0;
  readonly rowSteps: usize = 0;
  /** A row's errors recur in this many rows, whose |factor| is `rowPeriod` apart. */
  readonly rowCopies: i32 = 0;
  readonly rowPeriod: f64 = 0;
  /** For each slice: its kind in a byte, and its total weight in a double. */
  readonly sliceKinds: usize = 0;
  readonly sliceWeights: usize = 0;
  /** A double for each column. Where all are 1, the stride is 0 and one slice of them serves for all. */
  readonly columnWeights: usize = 0;
  readonly weightStride: usize = 0;
  /** Whether every column has a weight of 1. */
  readonly isFull: bool = false;

  row: i32 = 0;
  factor: f64 = 0;
  first: f64 = 0;
  rowWeight: f64 = 0;
  /** The least |factor| above 0, and Σ 1/|factor|, over the row and its copies. Both are 0 if there is no such factor. */
  leastFactor: f64 = 0;
  reciprocal: f64 = 0;

  kindOf(x: i32): u8 {
    return load<u8>(this.sliceKinds + x);
  }

  weightOf(x: i32): f64 {
    return load<f64>(this.sliceWeights + 8 * x);
  }

  startRow(row: i32, weight: f64): void {
    let both = f64x2(this.baseFactor, this.baseFirst);
    for (let bits = row; bits != 0; bits &= bits - 1) both = f64x2.add(both, v128.load(this.rowSteps + 16 * ctz(bits)));
    this.row = row;
    this.rowWeight = weight;
    this.factor = f64x2.extract_lane(both, 0);
    this.first = f64x2.extract_lane(both, 1);

    const size = abs(this.factor);
    let reciprocal: f64 = 0;
    for (let copy = size > 0 ? 0 : 1; copy < this.rowCopies; copy++) reciprocal += 1 / (size + copy * this.rowPeriod);
    this.reciprocal = reciprocal;
    this.leastFactor = size > 0 || this.rowCopies == 1 ? size : this.rowPeriod;
  }
}

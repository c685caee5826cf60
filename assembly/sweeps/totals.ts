import { addToF64, addToU64, bitLengthOf } from "../block/vectors";

/** A row of `Totals.magnitudes`: the weight of all inputs and of wrong ones, and Σ weight · relative error. */
export const MAGNITUDE_BYTES: usize = 24;

/** The figures of the inputs swept so far. Without weights, an input's weight is 1. */
@unmanaged
export class Totals {
  /** Σ |error|, Σ error and Σ error² without weights: 128 bits each, in two's complement. */
  absolute: u64 = 0;
  absoluteHigh: i64 = 0;
  signed: u64 = 0;
  signedHigh: i64 = 0;
  squared: u64 = 0;
  squaredHigh: i64 = 0;

  /** With weights: Σ weight · |error|, and the fields of a `Spread` in src/engine/weighted/spread.ts. */
  weightedAbsolute: f64 = 0;
  spreadWeight: f64 = 0;
  pivot: f64 = 0;
  offset: f64 = 0;
  spreadSquares: f64 = 0;

  /** Numbers of inputs. */
  count: f64 = 0;
  overflows: f64 = 0;
  /** The weight of all inputs, of the wrong ones, and of those whose exact result is not 0. */
  weight: f64 = 0;
  wrong: f64 = 0;
  nonzero: f64 = 0;
  relativeSum: f64 = 0;
  worstRelative: f64 = 0;
  largestExact: f64 = 0;
  worstDistance: f64 = 0;
  worstRow: i32 = 0;
  worstColumn: i32 = 0;

  /** The histogram's bins are 2^`binShift` wide. breakdowns.ts has the layout of the four tables. */
  binShift: i32 = 0;
  readonly bins: usize = 0;
  readonly within: usize = 0;
  readonly flips: usize = 0;
  /** A row for each bit length of |exact|. */
  readonly magnitudes: usize = 0;

  addSums(absolute: i64, signed: i64): void {
    addTo128(changetype<usize>(this) + offsetof<Totals>("absolute"), absolute, absolute >> 63);
    addTo128(changetype<usize>(this) + offsetof<Totals>("signed"), signed, signed >> 63);
  }

  addRepeatedSums(absolute: i64, signed: i64, times: i64): void {
    addProduct(changetype<usize>(this) + offsetof<Totals>("absolute"), absolute, times, 0);
    addProduct(changetype<usize>(this) + offsetof<Totals>("signed"), signed, times, 0);
  }

  /** Adds `sum` · 2^`shift`. */
  addSquares(sum: i64, shift: u64): void {
    addShifted(changetype<usize>(this) + offsetof<Totals>("squared"), sum, sum >> 63, shift);
  }

  /** Adds x · y · 2^`shift`. */
  addProductToSquares(x: i64, y: i64, shift: u64): void {
    addProduct(changetype<usize>(this) + offsetof<Totals>("squared"), x, y, shift);
  }

  /** Adds inputs from their Σ weight · (error − `pivot`) and Σ weight · (error − `pivot`)², as `mergeSpreads` does. */
  addSpread(weight: f64, pivot: f64, sum: f64, squares: f64): void {
    if (weight == 0) return;
    const offset = sum / weight;
    const total = this.spreadWeight + weight;
    const gap = pivot - this.pivot + (offset - this.offset);
    this.spreadSquares += max(squares - sum * offset, 0) + gap * gap * this.spreadWeight * (weight / total);
    if (weight > this.spreadWeight) {
      this.pivot = pivot;
      this.offset = offset - gap * (this.spreadWeight / total);
    } else this.offset += gap * (weight / total);
    this.spreadWeight = total;
  }

  addCounts(count: f64, weight: f64, wrong: f64, nonzero: f64, relative: f64): void {
    this.count += count;
    this.weight += weight;
    this.wrong += wrong;
    this.nonzero += nonzero;
    this.relativeSum += relative;
  }

  /** Adds inputs whose |exact| has as many bits as `size`. */
  addToMagnitude(size: f64, weight: f64, wrong: f64, relative: f64): void {
    const row = this.magnitudes + MAGNITUDE_BYTES * bitLengthOf(size);
    addToF64(row, weight);
    addToF64(row + 8, wrong);
    addToF64(row + 16, relative);
  }

  noteExacts(least: f64, most: f64): void {
    if (most > this.largestExact) this.largestExact = most;
    if (-least > this.largestExact) this.largestExact = -least;
  }

  setWorst(distance: f64, row: i32, column: i32): void {
    this.worstDistance = distance;
    this.worstRow = row;
    this.worstColumn = column;
  }
}

function addTo128(at: usize, low: u64, high: u64): void {
  const sum = load<u64>(at) + low;
  store<u64>(at, sum);
  addToU64(at + 8, high + u64(sum < low));
}

/** `shift` is below 64. */
function addShifted(at: usize, low: u64, high: u64, shift: u64): void {
  addTo128(at, low << shift, (high << shift) | ((low >> 1) >> (63 - shift)));
}

function addProduct(at: usize, x: i64, y: i64, shift: u64): void {
  const xLow = x & 0xffffffff;
  const yLow = y & 0xffffffff;
  const first = (x >> 32) * yLow + i64(u64(xLow * yLow) >> 32);
  const second = xLow * (y >> 32) + (first & 0xffffffff);
  addShifted(at, x * y, (x >> 32) * (y >> 32) + (first >> 32) + (second >> 32), shift);
}

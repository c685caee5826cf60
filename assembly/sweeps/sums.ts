// Exact sums of integers below 2^50 that are held in doubles.
import { Totals } from "./totals";
import { bitLengthOf, powerOfTwo, toInteger } from "../block/vectors";

/** An entry is upper · 2^`half` + lower, so that each of the three products fits a double. */
@unmanaged
export class Sums {
  sum: i64 = 0;
  absolute: i64 = 0;
  upperSquares: i64 = 0;
  crossProducts: i64 = 0;
  lowerSquares: i64 = 0;
  half: i32 = 0;

  /** Adds Σ entry², where each entry occurs `times` times. */
  addSquaresTo(totals: Totals, times: i64): void {
    totals.addProductToSquares(this.upperSquares, times, 2 * this.half);
    totals.addProductToSquares(this.crossProducts, times, this.half + 1);
    totals.addProductToSquares(this.lowerSquares, times, 0);
  }
}

function exactSum(lanes: v128, scale: f64): i64 {
  return toInteger(f64x2.extract_lane(lanes, 0) * scale) + toInteger(f64x2.extract_lane(lanes, 1) * scale);
}

/** Sums up `count` entries of at most `largest` in size, in chains that are short enough to stay below 2^51. */
export function summarise(sums: Sums, entries: usize, count: i32, largest: f64): void {
  const half = (bitLengthOf(largest) + 1) >> 1;
  const rounder = f64x2.splat(1.5 * powerOfTwo(52 + half));
  const chainBytes: usize = 8 << min(11, 51 - 2 * half);
  const end = entries + 8 * count;
  // A 0 stands in for the neighbour that an odd count would bring in.
  const neighbour = load<f64>(end);
  store<f64>(end, 0);
  sums.half = half;
  sums.sum = sums.absolute = sums.upperSquares = sums.crossProducts = sums.lowerSquares = 0;
  for (let at = entries; at < end;) {
    let sum = f64x2.splat(0);
    let absolute = sum;
    let upperSquares = sum;
    let crossProducts = sum;
    let lowerSquares = sum;
    for (const chainEnd = min(end, at + chainBytes); at < chainEnd; at += 16) {
      const entry = v128.load(at);
      const upper = f64x2.sub(f64x2.add(entry, rounder), rounder);
      const lower = f64x2.sub(entry, upper);
      sum = f64x2.add(sum, entry);
      absolute = f64x2.add(absolute, f64x2.abs(entry));
      upperSquares = f64x2.add(upperSquares, f64x2.mul(upper, upper));
      crossProducts = f64x2.add(crossProducts, f64x2.mul(upper, lower));
      lowerSquares = f64x2.add(lowerSquares, f64x2.mul(lower, lower));
    }
    sums.sum += exactSum(sum, 1);
    sums.absolute += exactSum(absolute, 1);
    sums.upperSquares += exactSum(upperSquares, powerOfTwo(-2 * half));
    sums.crossProducts += exactSum(crossProducts, powerOfTwo(-half));
    sums.lowerSquares += exactSum(lowerSquares, 1);
  }
  store<f64>(end, neighbour);
}

// Sums over a slice without visiting it. With u from −1 to 1 along the low ramp, a size is centre + reach · u, and
//
//     1/size = (1 + t·u + t²·u² + …) / centre,   where t = −reach/centre.
//
// So Σ (high + low)/size follows from the moments Σ u^k and Σ low · u^k, which all slices of a row share. Weights go the
// same way, as shape[y] times a polynomial in u: `powers` has shape[y] · u^k for each y, and `fits` the polynomials.
import { Split } from "./split";
import { doubleAt } from "../../block/vectors";

export const SERIES_TERMS: i32 = 8;
export const SERIES_BYTES: usize = 8 * SERIES_TERMS;
/** The least centre/reach at which the series is used. It then gives 1/size to within 9^−8, which is 2.4e-8. */
export const SERIES_FROM: f64 = 9;
/** A slice's polynomial has a 0 before it and after it. */
export const FIT_BYTES: usize = SERIES_BYTES + 16;

/** The moments of some lows are Σ powers[y][k], then Σ low · powers[y][k], then Σ low and their count as integers. */
export const MOMENTS_BYTES: usize = 2 * SERIES_BYTES + 16;
export const LOW_SUM: usize = 2 * SERIES_BYTES;
export const LOW_COUNT: usize = LOW_SUM + 8;

/** Of all the lows of the row, times its sign. */
export const allMoments = memory.data(i32(MOMENTS_BYTES), 16);

/** With weights, u must be the one that the polynomials were fitted in. */
export function fillPowers(split: Split): void {
  const followsRamp = !split.tile.question.isWeighted;
  const middle = followsRamp ? split.middleOfLowRamp : 0.5 * (split.lowCount - 1);
  const reach = followsRamp ? split.reachOfLowRamp : middle;
  const scale = reach > 0 ? 1 / reach : 0;
  for (let y = 0, at = split.powers; y < split.lowCount; y++) {
    const u = ((followsRamp ? doubleAt(split.lowRamp, y) : f64(y)) - middle) * scale;
    const square = f64x2.splat(u * u);
    let pair = f64x2.mul(f64x2(1, u), v128.load64_splat(split.shape + 8 * y));
    for (const end = at + SERIES_BYTES; at < end; at += 16, pair = f64x2.mul(pair, square)) v128.store(at, pair);
  }
}

/** Writes Σ (`scale` · low + `shift`)^`degree` · powers[y][k], for a degree of 1 or 2. */
export function sumMoments(out: usize, split: Split, scale: f64, shift: f64, degree: i32): void {
  const lows = split.lows;
  const end = lows + 8 * split.lowCount;
  const powers = split.powers;
  if (degree == 1) inline.always(sumPowers(out, lows, end, powers, scale, shift, false));
  else inline.always(sumPowers(out, lows, end, powers, scale, shift, true));
}

function sumPowers(out: usize, at: usize, end: usize, powers: usize, scale: f64, shift: f64, isSquared: bool): void {
  const scales = f64x2.splat(scale);
  const shifts = f64x2.splat(shift);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (; at < end; at += 8, powers += SERIES_BYTES) {
    const low = f64x2.add(f64x2.mul(scales, v128.load64_splat(at)), shifts);
    const term = isSquared ? f64x2.mul(low, low) : low;
    sum0 = f64x2.add(sum0, f64x2.mul(term, v128.load(powers, 0)));
    sum1 = f64x2.add(sum1, f64x2.mul(term, v128.load(powers, 16)));
    sum2 = f64x2.add(sum2, f64x2.mul(term, v128.load(powers, 32)));
    sum3 = f64x2.add(sum3, f64x2.mul(term, v128.load(powers, 48)));
  }
  v128.store(out, sum0, 0);
  v128.store(out, sum1, 16);
  v128.store(out, sum2, 32);
  v128.store(out, sum3, 48);
}

/** Σ (high + low) · u^k for two values of k. */
export function errorMoments(high: v128, moments: usize): v128 {
  return f64x2.add(f64x2.mul(high, v128.load(moments)), v128.load(moments, SERIES_BYTES));
}

/** Two doubles that add up to Σ (high + low)/size over the lows that `moments` are of. */
export function sumOverSizes(high: f64, moments: usize, centre: f64, reach: f64): v128 {
  const reciprocal = 1 / centre;
  const t = -reach * reciprocal;
  const square = f64x2.splat(t * t);
  const highs = f64x2.splat(high);
  let sum = errorMoments(highs, moments + 48);
  sum = f64x2.add(f64x2.mul(sum, square), errorMoments(highs, moments + 32));
  sum = f64x2.add(f64x2.mul(sum, square), errorMoments(highs, moments + 16));
  sum = f64x2.add(f64x2.mul(sum, square), errorMoments(highs, moments));
  return f64x2.mul(sum, f64x2(reciprocal, reciprocal * t));
}

// Inputs without weights are first added as if `sign` · error were always above 0. This makes up for those where it is
// not: Σ |error| is Σ error less twice the negative errors.
import { listKeys, prefixAt, search } from "./prefixes";
import { LOW_COUNT, LOW_SUM, MOMENTS_BYTES, SERIES_FROM, sumOverSizes } from "./series";
import { INDEX_BITS, indexOf } from "./sort";
import { Run, Split } from "./split";
import { doubleAt, sumOfF64s, toInteger } from "../../block/vectors";

/** Corrects Σ |error| for a run. Returns how many of its inputs are right, and Σ error/size over the negative ones. */
export function correctForContrary(split: Split, run: Run, leastHigh: f64): v128 {
  const totals = split.tile.totals;
  const first = split.keys;
  const limit = -split.leastSignedLow;
  const end = first + 8 * listKeys(first, split.highs + 8 * run.from, run.to - run.from, split.sign, leastHigh, limit);
  const least = toInteger(leastHigh);
  const values = split.values;
  const distinct = split.distinct;
  const needsSizes = split.tile.question.needsRelative || split.tile.question.needsMagnitudes;
  const highRamp = split.highRamp + 8 * run.from;
  const scale = run.scale;
  const base = run.base + scale * split.middleOfLowRamp;
  const reach = scale * split.reachOfLowRamp;
  const nearest = SERIES_FROM * abs(reach);
  let right: i64 = 0;
  let negatives: i64 = 0;
  let relative = f64x2.splat(0);
  for (let at = first; at < end; at += 8) {
    const high = least + i64(load<u64>(at) >> INDEX_BITS);
    const found = inline.always(search(values, distinct, -high));
    const prefix = prefixAt(split, found);
    const count = load<i64>(prefix, LOW_COUNT);
    right += select<i64>(load<i64>(prefix, MOMENTS_BYTES + LOW_COUNT) - count, 0, load<i64>(found) == -high);
    negatives += load<i64>(prefix, LOW_SUM) + high * count;
    // One slice adds less than 2^61.
    if (negatives < -(i64(1) << 61)) {
      totals.addRepeatedSums(negatives, 0, -2);
      negatives = 0;
    }
    if (!needsSizes) continue;

    const centre = base + scale * doubleAt(highRamp, indexOf(at));
    if (centre >= nearest)
      relative = f64x2.add(relative, inline.always(sumOverSizes(f64(high), prefix, centre, reach)));
    else if (count > 0)
      relative = f64x2.add(
        relative,
        sumNearZero(split, run, doubleAt(split.highs, run.from + indexOf(at)), run.from + indexOf(at)),
      );
  }
  totals.addRepeatedSums(negatives, 0, -2);
  return f64x2(f64(right), sumOfF64s(relative));
}

/** Σ error/size over the negative errors of a slice that is too near to size 0 for the series. */
export function sumNearZero(split: Split, run: Run, highOfX: f64, x: i32): v128 {
  const zero = f64x2.splat(0);
  const sign = f64x2.splat(split.sign);
  const high = f64x2.splat(highOfX);
  const scale = f64x2.splat(run.scale);
  const base = f64x2.splat(run.base + run.scale * doubleAt(split.highRamp, x));
  let sum = zero;
  for (let at = split.lows, end = at + 8 * split.lowCount, ramp = split.lowRamp; at < end; at += 16, ramp += 16) {
    const negatives = f64x2.pmin(f64x2.mul(sign, f64x2.add(high, v128.load(at))), zero);
    const sizes = f64x2.add(base, f64x2.mul(scale, v128.load(ramp)));
    sum = f64x2.add(sum, v128.andnot(f64x2.div(negatives, sizes), f64x2.eq(sizes, zero)));
  }
  return sum;
}

// A run whose weights are smooth. Each sum over a slice is its polynomial's dot product with moments of the lows.
import { prefixAt, search } from "./prefixes";
import { allMoments, errorMoments, FIT_BYTES, LOW_COUNT, MOMENTS_BYTES, SERIES_BYTES, sumMoments } from "./series";
import { Run, Split } from "./split";
import { doubleAt, sumOfF64s, toInteger } from "../../block/vectors";

/** The moments of low − `lowPivot`, and of its square. */
const centred = memory.data(i32(2 * SERIES_BYTES), 16);
let lowPivot: f64 = 0;

export function startWeightedRow(split: Split): void {
  lowPivot = nearest((split.sign * load<f64>(allMoments, SERIES_BYTES)) / load<f64>(allMoments));
  sumMoments(centred, split, 1, -lowPivot, 1);
  sumMoments(centred + SERIES_BYTES, split, 1, -lowPivot, 2);
}

function fitOf(split: Split, x: i32): usize {
  return split.fits + FIT_BYTES * x + 8;
}

function dotPair(fit: usize, moments: usize): v128 {
  return f64x2.mul(v128.load(fit), v128.load(moments));
}

/** Two doubles that add up to the dot product. */
function dot(fit: usize, moments: usize): v128 {
  const lower = f64x2.add(dotPair(fit, moments), dotPair(fit + 16, moments + 16));
  return f64x2.add(lower, f64x2.add(dotPair(fit + 32, moments + 32), dotPair(fit + 48, moments + 48)));
}

/** Σ |error| · u^k for two values of k: that of all errors, less twice that of the negative ones. */
function distanceMoments(high: v128, prefix: usize, offset: usize): v128 {
  const negative = errorMoments(high, prefix + offset);
  return f64x2.sub(errorMoments(high, allMoments + offset), f64x2.add(negative, negative));
}

/** Two terms of the polynomial times 1 + t·u. */
function tilted(fit: usize, t: v128): v128 {
  return f64x2.add(v128.load(fit), f64x2.mul(t, v128.load(fit - 8)));
}

export function tallyWeightedRun(split: Split, run: Run): void {
  const tile = split.tile;
  const question = tile.question;
  const usesSeries = question.needsRelative || question.needsMagnitudes;
  const sign = split.sign;
  const leastLow = split.leastSignedLow;
  const base = run.base + run.scale * split.middleOfLowRamp;
  const reach = run.scale * split.reachOfLowRamp;
  const values = split.values;
  const distinct = split.distinct;
  let weight: f64 = 0;
  let mayBeWrong: f64 = 0;
  let right = f64x2.splat(0);
  let absolute = right;
  let relative = right;
  for (let x = run.from; x < run.to; x++) {
    const high = sign * doubleAt(split.highs, x);
    const fit = fitOf(split, x);
    let prefix = split.prefixes;
    weight += tile.weightOf(x);
    if (high + leastLow <= 0) {
      const found = inline.always(search(values, distinct, toInteger(-high)));
      prefix = prefixAt(split, found);
      if (load<i64>(found) == toInteger(-high)) {
        const next = prefix + MOMENTS_BYTES;
        // A slice without an error must add exactly nothing.
        if (load<i64>(next, LOW_COUNT) - load<i64>(prefix, LOW_COUNT) == split.lowCount) continue;
        right = f64x2.add(right, f64x2.sub(inline.always(dot(fit, next)), inline.always(dot(fit, prefix))));
      }
    }
    mayBeWrong += tile.weightOf(x);

    const highs = f64x2.splat(high);
    const moments0 = inline.always(distanceMoments(highs, prefix, 0));
    const moments1 = inline.always(distanceMoments(highs, prefix, 16));
    const moments2 = inline.always(distanceMoments(highs, prefix, 32));
    const moments3 = inline.always(distanceMoments(highs, prefix, 48));
    const lower = f64x2.add(f64x2.mul(v128.load(fit), moments0), f64x2.mul(v128.load(fit, 16), moments1));
    const upper = f64x2.add(f64x2.mul(v128.load(fit, 32), moments2), f64x2.mul(v128.load(fit, 48), moments3));
    absolute = f64x2.add(absolute, f64x2.add(lower, upper));
    if (!usesSeries) continue;

    // The polynomial times the series 1 + t·u + t²·u² + …, two terms at a time.
    const reciprocal = 1 / (base + run.scale * doubleAt(split.highRamp, x));
    const t = f64x2.splat(-reach * reciprocal);
    const square = f64x2.mul(t, t);
    const terms0 = tilted(fit, t);
    const terms1 = f64x2.add(tilted(fit + 16, t), f64x2.mul(square, terms0));
    const terms2 = f64x2.add(tilted(fit + 32, t), f64x2.mul(square, terms1));
    const terms3 = f64x2.add(tilted(fit + 48, t), f64x2.mul(square, terms2));
    const first = f64x2.add(f64x2.mul(terms0, moments0), f64x2.mul(terms1, moments1));
    const second = f64x2.add(f64x2.mul(terms2, moments2), f64x2.mul(terms3, moments3));
    relative = f64x2.add(relative, f64x2.mul(f64x2.add(first, second), f64x2.splat(reciprocal)));
  }

  const scale = tile.rowWeight;
  const wrong = scale * max(mayBeWrong - sumOfF64s(right), 0);
  const count = f64(run.to - run.from) * f64(split.lowCount);
  tile.totals.weightedAbsolute += scale * sumOfF64s(absolute);
  tile.totals.addCounts(count, scale * weight, wrong, scale * weight, scale * sumOfF64s(relative));
  if (question.needsMagnitudes)
    tile.totals.addToMagnitude(run.size, scale * weight, wrong, scale * sumOfF64s(relative));
  addSpread(split, run, weight);
}

/** The highs are measured from their own mean, as the lows are, so that a large bias cannot swamp the squares. */
function addSpread(split: Split, run: Run, weight: f64): void {
  const tile = split.tile;
  let total: f64 = 0;
  for (let x = run.from; x < run.to; x++) total += tile.weightOf(x) * doubleAt(split.highs, x);
  const highPivot = nearest(total / weight);

  let ofHighs = f64x2.splat(0);
  let sum = ofHighs;
  let squares = ofHighs;
  for (let x = run.from; x < run.to; x++) {
    const high = doubleAt(split.highs, x) - highPivot;
    const weighted = tile.weightOf(x) * high;
    const fit = fitOf(split, x);
    const lows = inline.always(dot(fit, centred));
    const lowSquares = inline.always(dot(fit, centred + SERIES_BYTES));
    ofHighs = f64x2.add(ofHighs, f64x2(weighted, weighted * high));
    sum = f64x2.add(sum, lows);
    squares = f64x2.add(squares, f64x2.add(lowSquares, f64x2.mul(f64x2.splat(2 * high), lows)));
  }
  const scale = tile.rowWeight;
  tile.totals.addSpread(
    scale * weight,
    highPivot + lowPivot,
    scale * (f64x2.extract_lane(ofHighs, 0) + sumOfF64s(sum)),
    scale * (f64x2.extract_lane(ofHighs, 1) + sumOfF64s(squares)),
  );
}

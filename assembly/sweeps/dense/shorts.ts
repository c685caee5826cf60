// The statistics of a slice on 16-bit lanes, where the mixed word is that narrow. With s for the word's shift,
//
//     error = 2^s · (mixed + upper + a constant of the slice) + lower,   |lower| < 2^s ≤ 2^11,
//
// and the inner word gives `upper` and `lower` once for each row. So only the sum in brackets is made for each input,
// and one dot product does the work of eight multiplications. `lower` leans the way that most errors do, so the sum in
// brackets alone tells which errors go against that.
import { Dense, found, innerErrors, SLICE, SliceReciprocals, SLICES_IN_BLOCK } from "./dense";
import { powersOfU } from "./reciprocals";
import { BLOCK_INPUTS } from "../../block/block";
import { zipHighBytes, zipHighShorts, zipLowBytes, zipLowShorts } from "../../block/transpose";
import {
  smaller,
  sumOfF64s,
  toInteger,
  maxOfU32s,
  sumOfF32s,
  sumOfI32s,
  sumOfSignedI32s,
  sumOfU32s,
  upperHalf,
} from "../../block/vectors";

export const SHORT_BITS: i32 = 16;
export const MAX_LOWER_BITS: i32 = 11;
/** Past this size or this range of the sums in brackets, two could pass 2^15, or a lane's 64 squares 2^32. */
const SHORT_RANGE = 16380;

const SLICE_BYTES: usize = 2 * SLICE;
const uppers = memory.data(2 * SLICE * SLICES_IN_BLOCK, 16);
const lowers = memory.data(2 * SLICE * SLICES_IN_BLOCK, 16);
/** The sums in brackets of the slice in hand. */
const totals = memory.data(2 * SLICE, 16);
/** The vectors that the loops use, since V8 would make them anew in each round. */
const constants = memory.data(48, 16);

/** What the inner word gives for one slice of every block. */
@unmanaged
class InnerSlice {
  /** Σ lower · u^k, for k of 1 and 2, and of 3 and 4. */
  lowerMoments: v128 = f64x2.splat(0);
  upperMoments: v128 = f64x2.splat(0);
  /** What was taken out of the uppers to start them at 0, as in `innerErrors`. */
  base: i32 = 0;
  lowerSum: i32 = 0;
  lowerSquares: i32 = 0;
  mostUpper: i32 = 0;
}

const innerSlices = memory.data(offsetof<InnerSlice>() * SLICES_IN_BLOCK, 16);

function innerSliceOf(x: i32): InnerSlice {
  return changetype<InnerSlice>(innerSlices + offsetof<InnerSlice>() * (x & 7));
}

function leastOfI32s(lanes: v128): i32 {
  const pairs = i32x4.min_s(lanes, upperHalf(lanes));
  return min(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
}

/** Cuts the inner errors of a row into uppers and lowers. An upper that does not fit is left at the most that does. */
export function startShorts(dense: Dense): void {
  const laneShift = dense.laneShift;
  const shift = dense.design.mixedShift;
  const lean = i32x4.splat(dense.leansNegative ? (1 << shift) - 1 : 0);
  const mask = i32x4.splat((1 << shift) - 1);
  const mostThatFits = i32x4.splat(0xffff);
  for (let x = 0; x < SLICES_IN_BLOCK; x++) {
    const first = innerErrors + 4 * SLICE * x;
    const origin = load<i32>(first) & (-1 << (shift + laneShift));
    const origins = i32x4.sub(i32x4.splat(origin), i32x4.shl(lean, laneShift));
    let least = i32x4.splat(i32.MAX_VALUE);
    for (let at = first; at < first + 4 * SLICE; at += 16)
      least = i32x4.min_s(least, i32x4.sub(v128.load(at), origins));
    const leastUpper = leastOfI32s(least) >> (shift + laneShift);
    const leastUppers = i32x4.splat(leastUpper);

    let sums = i32x4.splat(0);
    let squares = sums;
    let most = sums;
    for (let at = first, out = SLICE_BYTES * x; at < first + 4 * SLICE; at += 32, out += 16) {
      const even = i32x4.shr_s(i32x4.sub(v128.load(at), origins), laneShift);
      const odd = i32x4.shr_s(i32x4.sub(v128.load(at, 16), origins), laneShift);
      const evenUppers = i32x4.min_u(i32x4.sub(i32x4.shr_s(even, shift), leastUppers), mostThatFits);
      const oddUppers = i32x4.min_u(i32x4.sub(i32x4.shr_s(odd, shift), leastUppers), mostThatFits);
      const lower = i16x8.narrow_i32x4_s(i32x4.sub(v128.and(even, mask), lean), i32x4.sub(v128.and(odd, mask), lean));
      v128.store(out, i16x8.narrow_i32x4_u(evenUppers, oddUppers), uppers);
      v128.store(out, lower, lowers);
      most = i32x4.max_u(most, i32x4.max_u(evenUppers, oddUppers));
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(lower));
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(lower, lower));
    }
    const inner = innerSliceOf(x);
    inner.base = origin + (leastUpper << (shift + laneShift));
    inner.mostUpper = maxOfU32s(most);
    inner.lowerSum = sumOfI32s(sums);
    inner.lowerSquares = sumOfI32s(squares);
    inner.lowerMoments = momentsOfLowers(x, powersOfU);
    inner.upperMoments = momentsOfLowers(x, powersOfU + 2 * SLICE_BYTES);
  }
  v128.store(constants, i16x8.splat(1));
}

/** The dot products with two tables, which come one after the other. */
function momentsOfLowers(x: i32, powers: usize): v128 {
  let first = i32x4.splat(0);
  let second = first;
  for (let at = lowers + SLICE_BYTES * x, end = at + SLICE_BYTES; at < end; at += 32, powers += 32) {
    const even = v128.load(at);
    const odd = v128.load(at, 16);
    const firstDots = dots(even, v128.load(powers), odd, v128.load(powers, 16));
    const secondDots = dots(even, v128.load(powers, SLICE_BYTES), odd, v128.load(powers, SLICE_BYTES + 16));
    first = f32x4.add(first, f32x4.convert_i32x4_s(firstDots));
    second = f32x4.add(second, f32x4.convert_i32x4_s(secondDots));
  }
  return f64x2(sumOfF32s(first), sumOfF32s(second));
}

/** The least of `lows` in the low half of the result, and the least of `highs` in its high half. */
function leastOfU16s(lows: v128, highs: v128): u32 {
  const octets = i16x8.min_u(zipLowShorts(lows, highs), zipHighShorts(lows, highs));
  const quads = i16x8.min_u(octets, upperHalf(octets));
  return i32x4.extract_lane(i16x8.min_u(quads, i64x2.shr_u(quads, 32)), 0);
}

function dots(x: v128, y: v128, otherX: v128, otherY: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(x, y), i32x4.dot_i16x8_s(otherX, otherY));
}

/** What one pass over a slice leaves: five vectors, in this order. */
const passed = memory.data(5 * 16, 16);

/** The hot loop. It writes `totals`, and sums them, their squares and their products with the lowers and the ripples. */
function pass(mixed: usize, inner: usize, ripples: usize): void {
  const ones = v128.load(constants);
  const levels = v128.load(constants, 16);
  let least = i16x8.splat(-1);
  let most = i16x8.splat(0);
  let sums = most;
  let squares = most;
  let crossProducts = most;
  let rippled = most;
  for (let out = totals; out < totals + SLICE_BYTES; out += 32, inner += 32, ripples += 32, mixed += 128) {
    const lowBytes = v128.load(mixed);
    const highBytes = v128.load(mixed, BLOCK_INPUTS);
    const evenSum = i16x8.add_sat_u(zipLowBytes(lowBytes, highBytes), v128.load(inner, uppers));
    const oddSum = i16x8.add_sat_u(zipHighBytes(lowBytes, highBytes), v128.load(inner, uppers + 16));
    least = i16x8.min_u(least, i16x8.min_u(evenSum, oddSum));
    most = i16x8.max_u(most, i16x8.max_u(evenSum, oddSum));
    const even = i16x8.sub(evenSum, levels);
    const odd = i16x8.sub(oddSum, levels);
    v128.store(out, even);
    v128.store(out, odd, 16);
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(even, odd), ones));
    squares = i32x4.add(squares, dots(even, even, odd, odd));
    crossProducts = i32x4.add(crossProducts, dots(even, v128.load(inner, lowers), odd, v128.load(inner, lowers + 16)));
    rippled = f32x4.add(rippled, f32x4.convert_i32x4_s(dots(even, v128.load(ripples), odd, v128.load(ripples, 16))));
  }
  store<u32>(passed, leastOfU16s(least, v128.not(most)));
  v128.store(passed, sums, 16);
  v128.store(passed, squares, 32);
  v128.store(passed, crossProducts, 48);
  v128.store(passed, rippled, 64);
}

/**
 * Adds slices of one block to the totals and to `found`. Returns a mask of those that it leaves, because their errors
 * spread too far, may lie outside the given bounds, or may set a record.
 */
export function tallyInShorts(
  dense: Dense,
  first: i32,
  end: i32,
  blockExact: i32,
  leastAllowed: f64,
  mostAllowed: f64,
): i32 {
  const tile = dense.tile;
  const design = dense.design;
  const isRelative = dense.reciprocals != 0 && tile.reciprocal > 0;
  if (isRelative && !dense.reciprocalsOf(first).isFine) return (1 << (end - first)) - 1;
  const leastSize = tile.leastFactor * (tile.first + f64(SLICE * first));
  const record = smaller(
    tile.totals.worstDistance,
    isRelative ? floor(tile.totals.worstRelative * leastSize) : Infinity,
  );
  const laneShift = dense.laneShift;
  const shift = design.mixedShift;
  const lean = dense.leansNegative ? (1 << shift) - 1 : 0;
  // The bounds on the sums in brackets that keep every error within those and the records.
  const lowest = -((toInteger(smaller(-leastAllowed, record)) - lean) >> shift);
  const highest = ((toInteger(smaller(mostAllowed, record)) + 1 + lean) >> shift) - 1;

  let left = 0;
  let signed: i64 = 0;
  let absolute: i64 = 0;
  let upperSquares: i64 = 0;
  let lowerSquares: i64 = 0;
  for (let x = first; x < end; x++) {
    const inner = innerSliceOf(x);
    // The error is about 0 where mixed + upper is `level`. What the lanes cannot take of it is left as the `rest`.
    const level = -(
      i64(inner.base + ((load<i32>(design.outerOf(x)) - blockExact) << laneShift)) >>
      (shift + laneShift)
    );
    const taken = i32(min(max(level, 0), min(dense.mostMixed + inner.mostUpper, 0xffff)));
    const rest = i64(taken) - level;
    const ripples = dense.ripples + SLICE_BYTES * x;
    v128.store(constants, i16x8.splat(i16(taken)), 16);
    pass(design.mixedOf(x), SLICE_BYTES * (x & 7), ripples);

    const least = i32(load<u16>(passed)) - taken;
    const most = 0xffff - i32(load<u16>(passed, 2)) - taken;
    const isTooWide = load<u16>(passed, 2) == 0 || max(most, 0) - min(least, 0) > SHORT_RANGE || abs(rest) >> 24 != 0;
    if (isTooWide || least + rest < lowest || most + rest > highest) {
      left |= 1 << (x - first);
      continue;
    }

    // The squares have wrapped. About the middle of the range they cannot, and moving them there works modulo 2^32.
    const middle = (least + most) >> 1;
    const middles = i32x4.splat(middle);
    const sums = v128.load(passed, 16);
    const centred = i32x4.sub(sums, i32x4.shl(middles, 6));
    const centredSum = i64(sumOfI32s(centred));
    const centredSquares = sumOfU32s(i32x4.sub(v128.load(passed, 32), i32x4.mul(middles, i32x4.add(sums, centred))));
    const centre = middle + rest;
    upperSquares += centredSquares + centre * (2 * centredSum + SLICE * centre);
    lowerSquares +=
      ((sumOfSignedI32s(v128.load(passed, 48)) + rest * inner.lowerSum) << (shift + 1)) + inner.lowerSquares;
    const upperSum = (centredSum + SLICE * centre) << shift;
    signed += upperSum + inner.lowerSum;

    // Next to 0, a lower that leans the other way would cancel most of its sum, and with it the digits.
    const isPositive = least + rest >= (lean == 0 ? 0 : 2);
    const isNegative = most + rest <= (lean == 0 && shift > 0 ? -2 : 0);
    const reciprocals = dense.reciprocalsOf(x);
    if (isPositive || isNegative) {
      const series = f64x2.add(
        f64x2.mul(reciprocals.lowerTerms, inner.lowerMoments),
        f64x2.mul(reciprocals.upperTerms, inner.upperMoments),
      );
      const rippled = (sumOfF32s(v128.load(passed, 64)) + f64(rest) * reciprocals.rippleSum) * f64(1 << shift);
      const ofLowers = reciprocals.constantTerm * f64(inner.lowerSum) + sumOfF64s(series);
      absolute += abs(upperSum + inner.lowerSum);
      found.relative += abs(reciprocals.mean * f64(upperSum) + reciprocals.unit * rippled + ofLowers);
    } else absolute += sumDistances(x, reciprocals, ripples, i32(rest), shift, lean != 0);
    found.wrong += SLICE - (least + rest <= 0 && most + rest >= 0 ? countRight(x) : 0);
  }
  tile.totals.addSums(absolute, signed);
  tile.totals.addSquares(upperSquares, 2 * shift);
  tile.totals.addSquares(lowerSquares, 0);
  return left;
}

function countRight(x: i32): i32 {
  const zero = i16x8.splat(0);
  let right = zero;
  for (let at: usize = 0, lower = lowers + SLICE_BYTES * (x & 7); at < SLICE_BYTES; at += 32) {
    const even = i16x8.eq(v128.or(v128.load(at, totals), v128.load(lower + at)), zero);
    const odd = i16x8.eq(v128.or(v128.load(at, totals + 16), v128.load(lower + at, 16)), zero);
    right = i16x8.sub(right, i16x8.add(even, odd));
  }
  return sumOfI32s(i32x4.extadd_pairwise_i16x8_s(right));
}

/** For a slice that comes near 0, so that its `rest` is small. Returns Σ |error|, and adds to `found.relative`. */
function sumDistances(
  x: i32,
  reciprocals: SliceReciprocals,
  ripples: usize,
  rest: i32,
  shift: i32,
  leansNegative: bool,
): i64 {
  // A sum of 0 goes the way that the lowers lean.
  v128.store(constants, i16x8.splat(i16(leansNegative)), 16);
  v128.store(constants, i16x8.splat(i16(rest)), 32);
  const ones = v128.load(constants);
  const positiveFrom = v128.load(constants, 16);
  const rests = v128.load(constants, 32);
  let sums = i32x4.splat(0);
  let lowerSums = sums;
  let rippled = sums;
  let evenRippledLowers = sums;
  let oddRippledLowers = sums;
  for (
    let at = totals, inner = lowers + SLICE_BYTES * (x & 7);
    at < totals + SLICE_BYTES;
    at += 32, inner += 32, ripples += 32
  ) {
    const evenSum = i16x8.add(v128.load(at), rests);
    const oddSum = i16x8.add(v128.load(at, 16), rests);
    const isEvenNegative = i16x8.gt_s(positiveFrom, evenSum);
    const isOddNegative = i16x8.gt_s(positiveFrom, oddSum);
    const even = i16x8.abs(evenSum);
    const odd = i16x8.abs(oddSum);
    const evenLower = i16x8.sub(v128.xor(v128.load(inner), isEvenNegative), isEvenNegative);
    const oddLower = i16x8.sub(v128.xor(v128.load(inner, 16), isOddNegative), isOddNegative);
    const evenRipple = v128.load(ripples);
    const oddRipple = v128.load(ripples, 16);
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(even, odd), ones));
    lowerSums = i32x4.add(lowerSums, i32x4.dot_i16x8_s(i16x8.add(evenLower, oddLower), ones));
    rippled = f32x4.add(rippled, f32x4.convert_i32x4_s(dots(even, evenRipple, odd, oddRipple)));
    evenRippledLowers = i32x4.add(evenRippledLowers, i32x4.dot_i16x8_s(evenLower, evenRipple));
    oddRippledLowers = i32x4.add(oddRippledLowers, i32x4.dot_i16x8_s(oddLower, oddRipple));
  }
  const absolute = (i64(sumOfI32s(sums)) << shift) + sumOfI32s(lowerSums);
  const ofLowers = f64(sumOfSignedI32s(evenRippledLowers) + sumOfSignedI32s(oddRippledLowers));
  found.relative +=
    reciprocals.mean * f64(absolute) + reciprocals.unit * (f64(1 << shift) * sumOfF32s(rippled) + ofLowers);
  return absolute;
}

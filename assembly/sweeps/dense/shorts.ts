// The statistics of a slice on 16-bit lanes, where the mixed word is that narrow. With s for the word's shift,
//
//     error = 2^s · (mixed + upper + a constant of the slice) + lower,   |lower| < 2^s ≤ 2^11,
//
// and the inner word gives `upper` and `lower` once for each row. So only the sum in brackets is made for each input,
// and one dot product does the work of eight multiplications. `lower` leans the way that most errors do, so the sum in
// brackets alone tells which errors go against that.
import { Dense, innerErrors, SLICE, SLICES_IN_BLOCK } from "./dense";
import { BLOCK_INPUTS } from "../../block/block";
import { zipHighBytes, zipLowBytes } from "../../block/transpose";
import { larger, maxOfU32s, sumOfF32s, sumOfI32s, sumOfSignedI32s, sumOfU32s, upperHalf } from "../../block/vectors";

export const SHORT_BITS: i32 = 16;
export const MAX_LOWER_BITS: i32 = 11;
/** Over a wider range of the sums in brackets, a lane's 64 squares could pass 2^32. */
export const SHORT_RANGE: i32 = 16380;

const SLICE_BYTES: usize = 2 * SLICE;
const uppers = memory.data(2 * SLICE * SLICES_IN_BLOCK, 16);
const lowers = memory.data(2 * SLICE * SLICES_IN_BLOCK, 16);
/** The sums in brackets of the slice in hand. */
const totals = memory.data(2 * SLICE, 16);
/** The vectors that the loops use, since V8 would make them anew in each round. */
const constants = memory.data(32, 16);

/** What the inner word gives for one slice of every block. */
@unmanaged
class InnerSlice {
  /** Σ lower in each of four lanes. */
  laneSums: v128 = i32x4.splat(0);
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
    inner.laneSums = sums;
    inner.lowerSum = sumOfI32s(sums);
    inner.lowerSquares = sumOfI32s(squares);
  }
  v128.store(constants, i16x8.splat(1));
}

function leastOfU16s(lanes: v128): i32 {
  const quads = i16x8.min_u(lanes, upperHalf(lanes));
  const pairs = i16x8.min_u(quads, i64x2.shr_u(quads, 32));
  return i16x8.extract_lane_u(i16x8.min_u(pairs, i32x4.shr_u(pairs, 16)), 0);
}

function dots(x: v128, y: v128, otherX: v128, otherY: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(x, y), i32x4.dot_i16x8_s(otherX, otherY));
}

function floatDots(x: v128, y: v128, otherX: v128, otherY: v128): v128 {
  const first = f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(x, y));
  return f32x4.add(first, f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(otherX, otherY)));
}

/**
 * Returns how many inputs are wrong and their Σ |error| / column's size. It does nothing and returns −1 if the errors
 * spread too far, may lie outside the given bounds, or may set a record.
 */
export function tallyInShorts(dense: Dense, x: i32, outerError: i32, leastAllowed: f64, mostAllowed: f64): v128 {
  const tile = dense.tile;
  const reciprocals = dense.reciprocalsOf(x);
  const isRelative = dense.reciprocals != 0 && tile.reciprocal > 0;
  if (isRelative && !reciprocals.isFine) return f64x2.splat(-1);
  const inner = innerSliceOf(x);
  const shift = dense.design.mixedShift;
  // The error is about 0 where mixed + upper is `level`. What the lanes cannot take of it is left as the `rest`.
  const level = -(i64(inner.base + outerError) >> (shift + dense.laneShift));
  const taken = i32(min(max(level, 0), min(dense.mostMixed + inner.mostUpper, 0xffff)));
  v128.store(constants, i16x8.splat(i16(taken)), 16);

  const ones = v128.load(constants);
  const levels = v128.load(constants, 16);
  const firstLower = SLICE_BYTES * (x & 7);
  const firstRipple = dense.ripples + SLICE_BYTES * x;
  let least = i16x8.splat(-1);
  let most = i16x8.splat(0);
  let sums = most;
  let squares = most;
  let crossProducts = most;
  let rippled = most;
  let evenRippledLowers = most;
  let oddRippledLowers = most;
  for (let at: usize = 0, mixed = dense.design.mixedOf(x); at < SLICE_BYTES; at += 32, mixed += 128) {
    const lowBytes = v128.load(mixed);
    const highBytes = v128.load(mixed, BLOCK_INPUTS);
    const evenSum = i16x8.add_sat_u(zipLowBytes(lowBytes, highBytes), v128.load(firstLower + at, uppers));
    const oddSum = i16x8.add_sat_u(zipHighBytes(lowBytes, highBytes), v128.load(firstLower + at, uppers + 16));
    least = i16x8.min_u(least, i16x8.min_u(evenSum, oddSum));
    most = i16x8.max_u(most, i16x8.max_u(evenSum, oddSum));
    const even = i16x8.sub(evenSum, levels);
    const odd = i16x8.sub(oddSum, levels);
    v128.store(at, even, totals);
    v128.store(at, odd, totals + 16);

    const evenLower = v128.load(firstLower + at, lowers);
    const oddLower = v128.load(firstLower + at, lowers + 16);
    const evenRipple = v128.load(firstRipple + at);
    const oddRipple = v128.load(firstRipple + at, 16);
    sums = i32x4.add(sums, dots(even, ones, odd, ones));
    squares = i32x4.add(squares, dots(even, even, odd, odd));
    crossProducts = i32x4.add(crossProducts, dots(even, evenLower, odd, oddLower));
    rippled = f32x4.add(rippled, floatDots(even, evenRipple, odd, oddRipple));
    evenRippledLowers = i32x4.add(evenRippledLowers, i32x4.dot_i16x8_s(evenLower, evenRipple));
    oddRippledLowers = i32x4.add(oddRippledLowers, i32x4.dot_i16x8_s(oddLower, oddRipple));
  }

  const mostSum = 0xffff - leastOfU16s(v128.not(most));
  const leastTotal = leastOfU16s(least) - taken;
  const mostTotal = mostSum - taken;
  if (mostSum == 0xffff || mostTotal - leastTotal > SHORT_RANGE || leastTotal < -0x7fff || mostTotal > 0x7fff)
    return f64x2.splat(-1);
  const rest = i64(taken) - level;
  const lean: i64 = dense.leansNegative ? (1 << shift) - 1 : 0;
  const leastError = f64(((leastTotal + rest) << shift) - lean);
  const mostError = f64(((mostTotal + rest + 1) << shift) - 1 - lean);
  const largest = larger(mostError, -leastError);
  if (leastError < leastAllowed || mostError > mostAllowed || largest > tile.totals.worstDistance || abs(rest) >> 24)
    return f64x2.splat(-1);
  if (isRelative && largest > tile.totals.worstRelative * dense.leastSizeOf(x)) return f64x2.splat(-1);

  // The squares have wrapped. About the middle of the range they cannot, and moving them there works modulo 2^32.
  const middle = (leastTotal + mostTotal) >> 1;
  const middles = i32x4.splat(middle);
  const centred = i32x4.sub(sums, i32x4.splat(64 * middle));
  const centredSum = i64(sumOfI32s(centred));
  const centredSquares = sumOfU32s(i32x4.sub(squares, i32x4.mul(middles, i32x4.add(sums, centred))));
  const centredProducts = sumOfSignedI32s(i32x4.sub(crossProducts, i32x4.mul(middles, inner.laneSums)));
  const centre = middle + rest;
  tile.totals.addSquares(centredSquares + centre * (2 * centredSum + SLICE * centre), 2 * shift);
  tile.totals.addSquares(((centredProducts + centre * inner.lowerSum) << (shift + 1)) + inner.lowerSquares, 0);

  const unit = f64(1 << shift);
  const signed = ((centredSum + SLICE * centre) << shift) + inner.lowerSum;
  const rippledLowers = sumOfSignedI32s(evenRippledLowers) + sumOfSignedI32s(oddRippledLowers);
  let rippledSum = unit * (sumOfF32s(rippled) + f64(rest) * reciprocals.rippleSum) + f64(rippledLowers);
  let absolute = signed;
  const hasBothSigns = leastError < 0 && mostError > 0;
  const isNegative = hasBothSigns ? dense.leansNegative : mostError <= 0;
  if (hasBothSigns) {
    const contrary = sumContrary(dense, x);
    absolute -= 2 * i64(f64x2.extract_lane(contrary, 0));
    rippledSum -= 2 * f64x2.extract_lane(contrary, 1);
  }
  const relative = reciprocals.mean * f64(absolute) + reciprocals.unit * rippledSum;
  tile.totals.addSums(isNegative ? -absolute : absolute, signed);
  const right = leastError <= 0 && mostError >= 0 ? countRight(x) : 0;
  return f64x2(f64(SLICE - right), isNegative ? -relative : relative);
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

function contraryOf(sums: v128, leansNegative: bool): v128 {
  return leansNegative ? i16x8.gt_s(sums, i16x8.splat(0)) : i16x8.shr_s(sums, 15);
}

/** Σ error and Σ error · ripple over the errors that go against the lean. */
function sumContrary(dense: Dense, x: i32): v128 {
  const firstRipple = dense.ripples + SLICE_BYTES * x;
  const unit = f64(1 << dense.design.mixedShift);
  if (dense.leansNegative) return inline.always(sumAgainstLean(x, firstRipple, unit, true));
  return inline.always(sumAgainstLean(x, firstRipple, unit, false));
}

function sumAgainstLean(x: i32, firstRipple: usize, unit: f64, leansNegative: bool): v128 {
  const ones = v128.load(constants);
  const firstLower = lowers + SLICE_BYTES * (x & 7);
  let sums = i32x4.splat(0);
  let lowerSums = sums;
  let rippled = sums;
  let evenRippledLowers = sums;
  let oddRippledLowers = sums;
  for (let at: usize = 0; at < SLICE_BYTES; at += 32) {
    const isEvenContrary = inline.always(contraryOf(v128.load(at, totals), leansNegative));
    const isOddContrary = inline.always(contraryOf(v128.load(at, totals + 16), leansNegative));
    const even = v128.and(v128.load(at, totals), isEvenContrary);
    const odd = v128.and(v128.load(at, totals + 16), isOddContrary);
    const evenLower = v128.and(v128.load(firstLower + at), isEvenContrary);
    const oddLower = v128.and(v128.load(firstLower + at, 16), isOddContrary);
    const evenRipple = v128.load(firstRipple + at);
    const oddRipple = v128.load(firstRipple + at, 16);
    // Here 0 is within the range, so that two sums still fit a lane.
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(even, odd), ones));
    lowerSums = i32x4.add(lowerSums, i32x4.dot_i16x8_s(i16x8.add(evenLower, oddLower), ones));
    rippled = f32x4.add(rippled, f32x4.convert_i32x4_s(dots(even, evenRipple, odd, oddRipple)));
    evenRippledLowers = i32x4.add(evenRippledLowers, i32x4.dot_i16x8_s(evenLower, evenRipple));
    oddRippledLowers = i32x4.add(oddRippledLowers, i32x4.dot_i16x8_s(oddLower, oddRipple));
  }
  return f64x2(
    unit * f64(sumOfI32s(sums)) + f64(sumOfI32s(lowerSums)),
    unit * sumOfF32s(rippled) + f64(sumOfSignedI32s(evenRippledLowers) + sumOfSignedI32s(oddRippledLowers)),
  );
}

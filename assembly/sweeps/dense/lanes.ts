// The statistics of a slice on 32-bit lanes, whose errors are at the top of the lanes.
import { Dense, found, innerErrors, SLICE } from "./dense";
import { BLOCK_INPUTS } from "../../block/block";
import { zipHighBytes, zipHighShorts, zipLowBytes, zipLowShorts } from "../../block/transpose";
import { maxOfF32s, maxOfF64s, maxOfU32s, powerOfTwo, sumOfF32s, sumOfI32s, toInteger } from "../../block/vectors";

/** Below this, Σ error² in floats is within 2^31 of the truth. */
const SMALL: u32 = 1 << 21;
/** Below this, four errors add up in 32 bits, and 64 squares in 64. */
export const MAX_LANE_ERROR: u32 = 1 << 29;

const SLICE_BYTES = 4 * SLICE;
/** |error| in the order of the slice's columns. */
const distances = memory.data(SLICE_BYTES, 16);
/** V8 moves pure arithmetic into the loop that uses it, so a vector that is costly to make goes through memory. */
const outerLanes = memory.data(16, 16);

/** Adds a slice to the totals and to `found`. It does nothing and returns false if an |error| is past `limit`. */
export function tallyInLanes(dense: Dense, x: i32, outerError: i32, limit: f64): bool {
  v128.store(outerLanes, i32x4.splat(outerError));
  const outer = v128.load(outerLanes);
  const laneShift = dense.laneShift;
  const shift = dense.design.mixedShift + laneShift;
  const zero = i32x4.splat(0);
  let signed = zero;
  let signedHigh = zero;
  let absolute = zero;
  let absoluteHigh = zero;
  let wrong = zero;
  let largest = zero;
  let mixed = dense.design.mixedOf(x);
  let inner = innerErrors + SLICE_BYTES * (x & 7);
  for (let out = distances; out < distances + SLICE_BYTES; out += 64, mixed += 128, inner += 64) {
    const first = v128.load(mixed);
    const second = v128.load(mixed, BLOCK_INPUTS);
    const third = v128.load(mixed, 2 * BLOCK_INPUTS);
    const fourth = v128.load(mixed, 3 * BLOCK_INPUTS);
    let lower = zipLowBytes(first, second);
    let upper = zipLowBytes(third, fourth);
    const e0 = i32x4.add(i32x4.add(i32x4.shl(zipLowShorts(lower, upper), shift), v128.load(inner, 0)), outer);
    const e1 = i32x4.add(i32x4.add(i32x4.shl(zipHighShorts(lower, upper), shift), v128.load(inner, 16)), outer);
    lower = zipHighBytes(first, second);
    upper = zipHighBytes(third, fourth);
    const e2 = i32x4.add(i32x4.add(i32x4.shl(zipLowShorts(lower, upper), shift), v128.load(inner, 32)), outer);
    const e3 = i32x4.add(i32x4.add(i32x4.shl(zipHighShorts(lower, upper), shift), v128.load(inner, 48)), outer);
    const errors = i32x4.add(i32x4.add(e0, e1), i32x4.add(e2, e3));
    signed = i32x4.add(signed, errors);
    signedHigh = i32x4.add(signedHigh, i32x4.shr_s(errors, 16));

    const d0 = i32x4.abs(e0);
    const d1 = i32x4.abs(e1);
    const d2 = i32x4.abs(e2);
    const d3 = i32x4.abs(e3);
    v128.store(out, d0, 0);
    v128.store(out, d1, 16);
    v128.store(out, d2, 32);
    v128.store(out, d3, 48);
    const sum = i32x4.add(i32x4.add(d0, d1), i32x4.add(d2, d3));
    absolute = i32x4.add(absolute, sum);
    absoluteHigh = i32x4.add(absoluteHigh, i32x4.shr_u(sum, 16));
    largest = i32x4.max_u(largest, i32x4.max_u(i32x4.max_u(d0, d1), i32x4.max_u(d2, d3)));
    // Narrowing saturates, and so keeps apart what is 0 from what is not.
    const bytes = i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(d0, d1), i16x8.narrow_i32x4_s(d2, d3));
    wrong = i8x16.sub(wrong, i8x16.gt_s(bytes, zero));
  }

  const inLanes = maxOfU32s(largest);
  const distance = f64(inLanes >> laneShift);
  if (inLanes >= MAX_LANE_ERROR || distance > limit) return false;
  if (inLanes == 0) return true;
  const tile = dense.tile;
  tile.totals.addSums(
    completed(sumOfI32s(absolute), i64(sumOfI32s(absoluteHigh)) << 16) >> laneShift,
    completed(sumOfI32s(signed), i64(sumOfI32s(signedHigh)) << 16) >> laneShift,
  );
  if (distance > tile.totals.worstDistance) tile.totals.setWorst(distance, tile.row, SLICE * x + indexOfLane(inLanes));
  if (tile.question.needsSquares && inLanes < SMALL) tile.totals.addSquares(smallSquares() >> (2 * laneShift), 0);
  else if (tile.question.needsSquares) addLargeSquares(dense);
  found.wrong += sumOfI32s(i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(wrong)));
  if (dense.reciprocals != 0 && tile.reciprocal > 0) found.relative += sumOverSizes(dense, x);
  return true;
}

/** The integer that is within 2^31 of `estimate` and ends in the 32 bits of `wrapped`. */
function completed(wrapped: i32, estimate: i64): i64 {
  return estimate + i64(wrapped - i32(estimate));
}

function indexOfLane(distance: u32): i32 {
  let index = 0;
  while (load<u32>(distances + 4 * index) != distance) index++;
  return index;
}

function floatsAt(at: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load(at));
}

function floatSquares(first: v128, second: v128): v128 {
  const x = f32x4.convert_i32x4_s(first);
  const y = f32x4.convert_i32x4_s(second);
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

function wrappedSquares(first: v128, second: v128): v128 {
  return i32x4.add(i32x4.mul(first, first), i32x4.mul(second, second));
}

function smallSquares(): i64 {
  let estimate = f32x4.splat(0);
  let wrapped = estimate;
  for (let at = distances; at < distances + SLICE_BYTES; at += 64) {
    const d0 = v128.load(at, 0);
    const d1 = v128.load(at, 16);
    const d2 = v128.load(at, 32);
    const d3 = v128.load(at, 48);
    estimate = f32x4.add(estimate, f32x4.add(inline.always(floatSquares(d0, d1)), inline.always(floatSquares(d2, d3))));
    wrapped = i32x4.add(
      wrapped,
      i32x4.add(inline.always(wrappedSquares(d0, d1)), inline.always(wrappedSquares(d2, d3))),
    );
  }
  return completed(sumOfI32s(wrapped), toInteger(sumOfF32s(estimate)));
}

function longSquares(at: usize): v128 {
  const lanes = v128.load(at);
  return i64x2.add(i64x2.extmul_low_i32x4_u(lanes, lanes), i64x2.extmul_high_i32x4_u(lanes, lanes));
}

function addLargeSquares(dense: Dense): void {
  let first = i64x2.splat(0);
  let second = first;
  for (let at = distances; at < distances + SLICE_BYTES; at += 64) {
    first = i64x2.add(first, i64x2.add(inline.always(longSquares(at)), inline.always(longSquares(at + 16))));
    second = i64x2.add(second, i64x2.add(inline.always(longSquares(at + 32)), inline.always(longSquares(at + 48))));
  }
  // Each of the four sums is below 2^64. They are added up in halves, so that nothing overflows.
  first = i64x2.shr_u(first, 2 * dense.laneShift);
  second = i64x2.shr_u(second, 2 * dense.laneShift);
  const low = i64x2.splat(0xffffffff);
  const lows = i64x2.add(v128.and(first, low), v128.and(second, low));
  const highs = i64x2.add(i64x2.shr_u(first, 32), i64x2.shr_u(second, 32));
  dense.tile.totals.addSquares(i64x2.extract_lane(lows, 0) + i64x2.extract_lane(lows, 1), 0);
  dense.tile.totals.addSquares(i64x2.extract_lane(highs, 0) + i64x2.extract_lane(highs, 1), 32);
}

/** A term is rounded 3 times and a sum 9 times more, so the total is within 12 · 2^−24 of the truth. */
function sumOverSizes(dense: Dense, x: i32): f64 {
  let reciprocals = dense.reciprocals + SLICE_BYTES * x;
  let first = f32x4.splat(0);
  let second = first;
  let largest = first;
  for (let at = distances; at < distances + SLICE_BYTES; at += 64, reciprocals += 64) {
    const r0 = f32x4.mul(floatsAt(at), v128.load(reciprocals, 0));
    const r1 = f32x4.mul(floatsAt(at + 16), v128.load(reciprocals, 16));
    const r2 = f32x4.mul(floatsAt(at + 32), v128.load(reciprocals, 32));
    const r3 = f32x4.mul(floatsAt(at + 48), v128.load(reciprocals, 48));
    // The two sums take turns, which halves their chains.
    const sum = f32x4.add(first, f32x4.add(f32x4.add(r0, r1), f32x4.add(r2, r3)));
    first = second;
    second = sum;
    // Floats that are not negative are in the order of their bits.
    largest = i32x4.max_s(largest, i32x4.max_s(i32x4.max_s(r0, r1), i32x4.max_s(r2, r3)));
  }
  const unit = powerOfTwo(-dense.laneShift);
  // Floats only say whether the record can fall; doubles then give the value.
  if (f64(maxOfF32s(largest)) * unit * (1 + 1e-6) > dense.tile.totals.worstRelative * dense.tile.leastFactor)
    raiseWorstRelative(dense, x, unit);
  return (sumOfF32s(first) + sumOfF32s(second)) * unit;
}

function raiseWorstRelative(dense: Dense, x: i32, unit: f64): void {
  const tile = dense.tile;
  const firstSize = tile.first + f64(SLICE * x);
  const stride = f64x2.splat(2 * tile.leastFactor);
  const zero = f64x2.splat(0);
  let sizes = f64x2.mul(f64x2.splat(tile.leastFactor), f64x2(firstSize, firstSize + 1));
  let largest = zero;
  for (let at = distances; at < distances + SLICE_BYTES; at += 8, sizes = f64x2.add(sizes, stride)) {
    const relative = f64x2.div(f64x2.convert_low_i32x4_s(v128.load64_zero(at)), sizes);
    largest = f64x2.pmax(largest, v128.andnot(relative, f64x2.eq(sizes, zero)));
  }
  // The column of size 0 has no relative error, but its next copy does.
  const hasCopyOfZero = firstSize == 0 && dense.columnCopies > 1;
  const atZero = hasCopyOfZero ? f64(load<u32>(distances)) / (tile.leastFactor * dense.columnPeriod) : 0;
  tile.totals.worstRelative = max(tile.totals.worstRelative, unit * max(maxOfF64s(largest), atZero));
}

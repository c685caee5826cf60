// The statistics of a dense row, slice by slice. V8 moves pure arithmetic into the loop that uses it, so a vector that
// is costly to make is handed to the loops through memory.
import { BLOCK_INPUTS } from "../block/block";
import { Dense, SLICE, SLICE_BYTES } from "./dense-row";
import { Totals } from "./totals";
import { zipHighBytes, zipHighShorts, zipLowBytes, zipLowShorts } from "../block/transpose";
import {
  maxOfF32s,
  maxOfF64s,
  maxOfU32s,
  sumOfF32s,
  sumOfF64s,
  sumOfI32s,
  sumOfU64s,
  toInteger,
} from "../block/vectors";

/** Below this, Σ error² in floats is within 2^31 of the truth. */
const SMALL: u32 = 1 << 21;
/** Below this, four errors add up in 32 bits, and 64 squares in 64. */
const LARGE: u32 = 1 << 29;

/** |error| in the order of the slice's columns. */
const distances = memory.data(SLICE_BYTES, 16);
const outerLanes = memory.data(16, 16);

/** Adds one block of the row, once the mixed bytes hold its words. */
export function tallyDenseBlock(totalsAt: usize, denseAt: usize, block: i32): void {
  const dense = changetype<Dense>(denseAt);
  const step = toInteger(dense.factor * dense.scale);
  for (let slice = 0; slice < 8; slice++) {
    const column = (8 * block + slice) * SLICE;
    const firstExact = step * (toInteger(dense.firstSize) + column);
    const outerLane = (block >> 4) * 128 + 16 * slice + (block & 15);
    v128.store(outerLanes, i32x4.splat(load<i32>(dense.outer + 4 * outerLane) - i32(firstExact)));
    const roomBelow = firstExact - toInteger(dense.lowest);
    const roomAbove = 0xffffffff - roomBelow - step * (SLICE - 1);
    if (!tallySlice(changetype<Totals>(totalsAt), dense, column, min(min(roomBelow, roomAbove), LARGE - 1)))
      tallyWrappingSlice(changetype<Totals>(totalsAt), dense, column, u32(roomBelow), u32(step));
  }
}

/** The errors of four columns, one quarter of the sixteen at `mixed` and `inner`. */
function errorsAt(mixed: usize, inner: usize, outer: v128, quarter: i32): v128 {
  const first = v128.load(mixed);
  const second = v128.load(mixed, BLOCK_INPUTS);
  const third = v128.load(mixed, 2 * BLOCK_INPUTS);
  const fourth = v128.load(mixed, 3 * BLOCK_INPUTS);
  const lower = quarter < 2 ? zipLowBytes(first, second) : zipHighBytes(first, second);
  const upper = quarter < 2 ? zipLowBytes(third, fourth) : zipHighBytes(third, fourth);
  const word = quarter & 1 ? zipHighShorts(lower, upper) : zipLowShorts(lower, upper);
  return i32x4.add(i32x4.add(word, v128.load(inner + 16 * quarter)), outer);
}

/** A lane is the true error if that leaves the result within its port. Gives up if one is over `limit`. */
function tallySlice(totals: Totals, dense: Dense, column: i32, limit: i64): bool {
  const outer = v128.load(outerLanes);
  const zero = i32x4.splat(0);
  let signed = zero;
  let signedHigh = zero;
  let absolute = zero;
  let absoluteHigh = zero;
  let wrong = zero;
  let largest = zero;
  let mixed = dense.mixed + ((column >> 4) & 0x70);
  let inner = dense.inner + 4 * ((column >> 4) & 0x70);
  for (let out = distances; out < distances + SLICE_BYTES; out += 64, mixed += 128, inner += 512) {
    const first = v128.load(mixed);
    const second = v128.load(mixed, BLOCK_INPUTS);
    const third = v128.load(mixed, 2 * BLOCK_INPUTS);
    const fourth = v128.load(mixed, 3 * BLOCK_INPUTS);
    let lower = zipLowBytes(first, second);
    let upper = zipLowBytes(third, fourth);
    const e0 = i32x4.add(i32x4.add(zipLowShorts(lower, upper), v128.load(inner, 0)), outer);
    const e1 = i32x4.add(i32x4.add(zipHighShorts(lower, upper), v128.load(inner, 16)), outer);
    lower = zipHighBytes(first, second);
    upper = zipHighBytes(third, fourth);
    const e2 = i32x4.add(i32x4.add(zipLowShorts(lower, upper), v128.load(inner, 32)), outer);
    const e3 = i32x4.add(i32x4.add(zipHighShorts(lower, upper), v128.load(inner, 48)), outer);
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

  const distance = maxOfU32s(largest);
  if (i64(distance) > limit) return false;
  if (distance == 0) return true;
  totals.wrong += sumOfI32s(i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(wrong)));
  totals.addSums(
    completed(sumOfI32s(absolute), i64(sumOfI32s(absoluteHigh)) << 16),
    completed(sumOfI32s(signed), i64(sumOfI32s(signedHigh)) << 16),
  );
  noteWorst(totals, dense, column, distance);
  if (dense.needsSquares && distance < SMALL) totals.addSquares(smallSquares());
  else if (dense.needsSquares) addLargeSquares(totals);
  if (dense.needsRelative && dense.weight > 0) addRelative(totals, dense, column);
  return true;
}

/** The integer that is within 2^31 of `estimate` and ends in the 32 bits of `wrapped`. */
function completed(wrapped: i32, estimate: i64): i64 {
  return estimate + i64(wrapped - i32(estimate));
}

function noteWorst(totals: Totals, dense: Dense, column: i32, distance: u32): void {
  if (i64(distance) <= totals.worstDistance) return;
  let index = 0;
  while (load<u32>(distances + 4 * index) != distance) index++;
  totals.setWorst(distance, dense.row, column + index);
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

function smallSquares(): u64 {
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

function addLargeSquares(totals: Totals): void {
  let first = i64x2.splat(0);
  let second = first;
  for (let at = distances; at < distances + SLICE_BYTES; at += 64) {
    first = i64x2.add(first, i64x2.add(inline.always(longSquares(at)), inline.always(longSquares(at + 16))));
    second = i64x2.add(second, i64x2.add(inline.always(longSquares(at + 32)), inline.always(longSquares(at + 48))));
  }
  totals.addSquares(i64x2.extract_lane(first, 0));
  totals.addSquares(i64x2.extract_lane(first, 1));
  totals.addSquares(i64x2.extract_lane(second, 0));
  totals.addSquares(i64x2.extract_lane(second, 1));
}

/** A term is rounded 3 times and a sum 9 times more, so the total is within 12 · 2^−24 of the truth. */
function addRelative(totals: Totals, dense: Dense, column: i32): void {
  let reciprocals = dense.reciprocals + 4 * column;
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
  totals.relativeSum += (sumOfF32s(first) + sumOfF32s(second)) * dense.weight;
  // Floats only say whether the record can fall; doubles then give the value.
  if (f64(maxOfF32s(largest)) * (1 + 1e-6) > totals.worstRelative * dense.leastFactor)
    raiseWorstRelative(totals, dense, column);
}

function doublesAt(index: i32): v128 {
  return f64x2.convert_low_i32x4_u(v128.load64_zero(distances + 4 * index));
}

function raiseWorstRelative(totals: Totals, dense: Dense, column: i32): void {
  const firstSize = dense.firstSize + f64(column);
  const stride = f64x2.splat(2 * dense.leastFactor);
  const zero = f64x2.splat(0);
  let exact = f64x2.mul(f64x2.splat(dense.leastFactor), f64x2(firstSize, firstSize + 1));
  let largest = zero;
  for (let index = 0; index < SLICE; index += 2, exact = f64x2.add(exact, stride))
    largest = f64x2.pmax(largest, v128.andnot(f64x2.div(doublesAt(index), exact), f64x2.eq(exact, zero)));
  const atZero =
    firstSize == 0 && dense.sizeForZero > 0 ? f64(load<u32>(distances)) / (dense.leastFactor * dense.sizeForZero) : 0;
  totals.worstRelative = max(totals.worstRelative, max(maxOfF64s(largest), atZero));
}

function widened(lanes: v128): v128 {
  return i64x2.add(v128.and(lanes, i64x2.splat(0xffffffff)), i64x2.shr_u(lanes, 32));
}

/** For any errors, by way of the result itself. `firstExact` counts from the least result up. */
function tallyWrappingSlice(totals: Totals, dense: Dense, column: i32, firstExact: u32, step: u32): void {
  const outer = v128.load(outerLanes);
  const stride = i32x4.splat(4 * step);
  const first = (column >> 4) & 0x70;
  let exact = i32x4.add(i32x4.splat(firstExact), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
  let absolute = i64x2.splat(0);
  let shortfall = absolute;
  let squares = absolute;
  let highSquares = absolute;
  let right = absolute;
  let largest = absolute;
  for (let index = 0; index < SLICE; index += 4, exact = i32x4.add(exact, stride)) {
    const lane = first + 8 * (index & ~15);
    const actual = i32x4.add(exact, errorsAt(dense.mixed + lane, dense.inner + 4 * lane, outer, (index >> 2) & 3));
    const greater = i32x4.max_u(actual, exact);
    const distance = i32x4.sub(greater, i32x4.min_u(actual, exact));
    v128.store(distances + 4 * index, distance);
    absolute = i64x2.add(absolute, widened(distance));
    shortfall = i64x2.add(shortfall, widened(i32x4.sub(greater, actual)));
    right = i32x4.sub(right, i32x4.eq(actual, exact));
    largest = i32x4.max_u(largest, distance);
    const low = i64x2.extmul_low_i32x4_u(distance, distance);
    const high = i64x2.extmul_high_i32x4_u(distance, distance);
    squares = i64x2.add(squares, i64x2.add(low, high));
    highSquares = i64x2.add(highSquares, i64x2.add(i64x2.shr_u(low, 32), i64x2.shr_u(high, 32)));
  }
  totals.wrong += SLICE - sumOfI32s(right);
  totals.addSums(sumOfU64s(absolute), sumOfU64s(absolute) - 2 * sumOfU64s(shortfall));
  totals.addSquares(sumOfU64s(squares) - (sumOfU64s(highSquares) << 32));
  totals.addShiftedSquares(sumOfU64s(highSquares), 32);
  noteWorst(totals, dense, column, maxOfU32s(largest));
  if (!dense.needsRelative || dense.weight == 0) return;

  const reciprocals = dense.reciprocals + 4 * column;
  let relative = f64x2.splat(0);
  let largestRelative = relative;
  for (let index = 0; index < SLICE; index += 2) {
    const term = f64x2.mul(doublesAt(index), f64x2.promote_low_f32x4(v128.load64_zero(reciprocals + 4 * index)));
    relative = f64x2.add(relative, term);
    largestRelative = f64x2.pmax(largestRelative, term);
  }
  totals.relativeSum += sumOfF64s(relative) * dense.weight;
  if (maxOfF64s(largestRelative) * (1 + 1e-6) > totals.worstRelative * dense.leastFactor)
    raiseWorstRelative(totals, dense, column);
}

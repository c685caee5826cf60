// A row whose error does not split: in each block it is Mixed[lane] + Inner[lane] + Outer[x], modulo 2^32, in 32-bit
// lanes. A slice is the 256 columns of one x. Column 256·r + 16·v + m of a block is its lane 128·v + 16·r + m, so that
// the eight slices are the eight bits of a plane's byte, and a wire that depends on x alone is one byte, repeated.
import { LANE_BYTES, PLANE_BYTES } from "./block";
import { Totals } from "./totals";
import { maxOfF32s, maxOfU32s, sumOfF32s, sumOfF64s, sumOfI32s } from "./vectors";

const SLICE = 256;
const SLICE_BYTES = 4 * SLICE;

/** Below this, Σ |error| fits 32 bits, and Σ error² in floats is within 2^31 of the truth. */
const SMALL: u32 = 1 << 21;

/** src/engine/tiles/dense.ts writes these fields in this order. Errors and sizes are in units of 1/`scale`. */
@unmanaged
export class Dense {
  firstSize: f64 = 0;
  /** The least and the greatest result. */
  lowest: f64 = 0;
  highest: f64 = 0;
  scale: f64 = 0;
  /** Where copies of the columns repeat their errors, the size that stands in for 0; otherwise 0. */
  sizeForZero: f64 = 0;
  needsSquares: i32 = 0;
  needsRelative: i32 = 0;
  mixed: usize = 0;
  inner: usize = 0;
  outer: usize = 0;
  /** A float for each column: Σ 1/size over it and its copies. */
  reciprocals: usize = 0;

  row: i32 = 0;
  factor: f64 = 0;
  /** The least factor above 0, and Σ 1/factor, over the row and its copies. Both are 0 if there is no such factor. */
  leastFactor: f64 = 0;
  weight: f64 = 0;
}

const errors = memory.data(SLICE_BYTES, 16);
const distances = memory.data(SLICE_BYTES, 16);

/** Fills `count` consecutive planes, each with one byte of a listed plane. */
export function spreadBytes(out: usize, planeList: usize, count: usize, byte: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const bits = v128.load8_splat(load<u32>(planeList + 4 * index) + byte);
    for (const end = out + PLANE_BYTES; out < end; out += 64) {
      v128.store(out, bits, 0);
      v128.store(out, bits, 16);
      v128.store(out, bits, 32);
      v128.store(out, bits, 48);
    }
  }
}

/** Writes Σ 1/size for `count` columns from `firstSize` up, over `copies` of them that are `period` apart. */
export function writeReciprocals(out: usize, firstSize: f64, count: i32, copies: i32, period: f64): void {
  const zero = f64x2.splat(0);
  for (let column = 0; column < count; column += 2) {
    let size = f64x2.add(f64x2.splat(firstSize + f64(column)), f64x2(0, 1));
    let sum = zero;
    for (let copy = 0; copy < copies; copy++, size = f64x2.add(size, f64x2.splat(period)))
      sum = f64x2.add(sum, v128.andnot(f64x2.div(f64x2.splat(1), size), f64x2.eq(size, zero)));
    v128.store64_lane(out + 4 * column, f32x4.demote_f64x2_zero(sum), 0);
  }
}

/** Starts a row, once the inner lanes hold the circuit's words: takes the exact product's share out of them. */
export function startDenseRow(denseAt: usize, row: i32, factor: f64, leastFactor: f64, weight: f64): void {
  const dense = changetype<Dense>(denseAt);
  dense.row = row;
  dense.factor = factor;
  dense.leastFactor = leastFactor;
  dense.weight = weight;
  const step = i32(i64(factor * dense.scale));
  const stride = i32x4.splat(4 * step);
  for (let at = 0; at < i32(LANE_BYTES); at += 64) {
    let products = i32x4.mul(i32x4.add(i32x4.splat((at >> 9) * 16), i32x4(0, 1, 2, 3)), i32x4.splat(step));
    for (let lane = dense.inner + at; lane < dense.inner + at + 64; lane += 16, products = i32x4.add(products, stride))
      v128.store(lane, i32x4.sub(v128.load(lane), products));
  }
}

/** Adds one block of the row, once the mixed lanes hold its words. */
export function tallyDenseBlock(totalsAt: usize, denseAt: usize, block: i32): void {
  for (let slice = 0; slice < 8; slice++)
    tallySlice(changetype<Totals>(totalsAt), changetype<Dense>(denseAt), block, slice);
}

function errorAt(mixed: usize, inner: usize, outer: v128, out: usize): v128 {
  const error = i32x4.add(i32x4.add(v128.load(mixed), v128.load(inner)), outer);
  v128.store(errors + out, error);
  return error;
}

function tallySlice(totals: Totals, dense: Dense, block: i32, slice: i32): void {
  const column = (8 * block + slice) * SLICE;
  const step = dense.factor * dense.scale;
  const firstExact = step * (dense.firstSize + f64(column));
  const outerLane = (block >> 4) * 128 + 16 * slice + (block & 15);
  const outer = i32x4.splat(load<i32>(dense.outer + 4 * outerLane) - i32(i64(firstExact)));

  const zero = i32x4.splat(0);
  let signed = zero;
  let absolute = zero;
  let squares = zero;
  let zeros = zero;
  let largest = zero;
  let mixed = dense.mixed + 64 * slice;
  let inner = dense.inner + 64 * slice;
  for (let at: usize = 0; at < <usize>SLICE_BYTES; at += 64, mixed += 512, inner += 512) {
    const e0 = inline.always(errorAt(mixed, inner, outer, at));
    const e1 = inline.always(errorAt(mixed + 16, inner + 16, outer, at + 16));
    signed = i32x4.add(signed, i32x4.add(e0, e1));
    zeros = i32x4.add(zeros, i32x4.add(i32x4.eq(e0, zero), i32x4.eq(e1, zero)));
    const d0 = i32x4.abs(e0);
    const d1 = i32x4.abs(e1);
    v128.store(distances + at, d0, 0);
    v128.store(distances + at, d1, 16);
    absolute = i32x4.add(absolute, i32x4.add(d0, d1));
    squares = i32x4.add(squares, i32x4.add(i32x4.mul(d0, d0), i32x4.mul(d1, d1)));
    largest = i32x4.max_u(largest, i32x4.max_u(d0, d1));

    const e2 = inline.always(errorAt(mixed + 32, inner + 32, outer, at + 32));
    const e3 = inline.always(errorAt(mixed + 48, inner + 48, outer, at + 48));
    signed = i32x4.add(signed, i32x4.add(e2, e3));
    zeros = i32x4.add(zeros, i32x4.add(i32x4.eq(e2, zero), i32x4.eq(e3, zero)));
    const d2 = i32x4.abs(e2);
    const d3 = i32x4.abs(e3);
    v128.store(distances + at, d2, 32);
    v128.store(distances + at, d3, 48);
    absolute = i32x4.add(absolute, i32x4.add(d2, d3));
    squares = i32x4.add(squares, i32x4.add(i32x4.mul(d2, d2), i32x4.mul(d3, d3)));
    largest = i32x4.max_u(largest, i32x4.max_u(d2, d3));
  }

  // A lane is the true error if the result that it implies is one that the circuit can give.
  const distance = maxOfU32s(largest);
  if (firstExact - f64(distance) < dense.lowest || firstExact + step * (SLICE - 1) + f64(distance) > dense.highest)
    return tallyOneByOne(totals, dense, column);
  if (distance == 0) return;

  totals.wrong += SLICE + sumOfI32s(zeros);
  if (i64(distance) > totals.worstDistance) totals.setWorst(distance, dense.row, column + indexOf(distance));
  if (distance < SMALL) totals.addSums(sumOfI32s(absolute), sumOfI32s(signed));
  else addLargeSums(totals, sumOfI32s(absolute), sumOfI32s(signed));
  if (dense.needsSquares) addSquares(totals, sumOfI32s(squares), distance < SMALL ? smallSquares() : largeSquares());
  if (dense.needsRelative && dense.weight > 0) addRelative(totals, dense, column);
}

function indexOf(distance: u32): i32 {
  let index = 0;
  while (load<u32>(distances + 4 * index) != distance) index++;
  return index;
}

/** The integer that is within 2^31 of `estimate` and ends in the 32 bits of `wrapped`. */
function completed(wrapped: i32, estimate: i64): i64 {
  return estimate + i64(wrapped - i32(estimate));
}

function addLargeSums(totals: Totals, wrappedAbsolute: i32, wrappedSigned: i32): void {
  // The upper halves of the lanes are estimate enough.
  let absolute = i32x4.splat(0);
  let signed = absolute;
  for (let at = 0; at < SLICE_BYTES; at += 32) {
    const distancePair = i16x8.avgr_u(v128.load(distances + at), v128.load(distances + at, 16));
    absolute = i32x4.add(absolute, i32x4.shr_u(distancePair, 15));
    signed = i32x4.add(signed, i32x4.shr_s(v128.load(errors + at), 16));
    signed = i32x4.add(signed, i32x4.shr_s(v128.load(errors + at, 16), 16));
  }
  totals.addSums(
    completed(wrappedAbsolute, i64(sumOfI32s(absolute)) << 16),
    completed(wrappedSigned, i64(sumOfI32s(signed)) << 16),
  );
}

function floatsAt(at: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load(distances + at));
}

function squareOfFloats(at: usize): v128 {
  const floats = floatsAt(at);
  return f32x4.mul(floats, floats);
}

function smallSquares(): f64 {
  let sum = f32x4.splat(0);
  for (let at = 0; at < SLICE_BYTES; at += 64) {
    const first = f32x4.add(inline.always(squareOfFloats(at)), inline.always(squareOfFloats(at + 16)));
    const second = f32x4.add(inline.always(squareOfFloats(at + 32)), inline.always(squareOfFloats(at + 48)));
    sum = f32x4.add(sum, f32x4.add(first, second));
  }
  return sumOfF32s(sum);
}

function squareOfDoubles(at: usize): v128 {
  const doubles = f64x2.convert_low_i32x4_s(v128.load64_zero(distances + at));
  return f64x2.mul(doubles, doubles);
}

function largeSquares(): f64 {
  let sum = f64x2.splat(0);
  for (let at = 0; at < SLICE_BYTES; at += 32) {
    const first = f64x2.add(inline.always(squareOfDoubles(at)), inline.always(squareOfDoubles(at + 8)));
    const second = f64x2.add(inline.always(squareOfDoubles(at + 16)), inline.always(squareOfDoubles(at + 24)));
    sum = f64x2.add(sum, f64x2.add(first, second));
  }
  return sumOfF64s(sum);
}

/** The estimate may pass 2^63, so it goes in as a multiple of 2^16, and the rest after it. */
function addSquares(totals: Totals, wrapped: i32, estimate: f64): void {
  const upper = i64(estimate / 65536);
  totals.addShiftedToSquared(upper, wrapped - i32(upper << 16));
}

function relativeAt(at: usize, reciprocals: usize): v128 {
  return f32x4.mul(floatsAt(at), v128.load(reciprocals + at));
}

/** A term is rounded 3 times and a sum 9 times more, so the total is within 12 · 2^−24 of the truth. */
function addRelative(totals: Totals, dense: Dense, column: i32): void {
  const reciprocals = dense.reciprocals + 4 * column;
  let total: f64 = 0;
  let largest = f32x4.splat(0);
  for (let half = 0; half < SLICE_BYTES; half += SLICE_BYTES / 2) {
    let sum = f32x4.splat(0);
    for (let at = half; at < half + SLICE_BYTES / 2; at += 64) {
      const r0 = inline.always(relativeAt(at, reciprocals));
      const r1 = inline.always(relativeAt(at + 16, reciprocals));
      const r2 = inline.always(relativeAt(at + 32, reciprocals));
      const r3 = inline.always(relativeAt(at + 48, reciprocals));
      sum = f32x4.add(sum, f32x4.add(f32x4.add(r0, r1), f32x4.add(r2, r3)));
      // Floats that are not negative are in the order of their bits.
      largest = i32x4.max_s(largest, i32x4.max_s(i32x4.max_s(r0, r1), i32x4.max_s(r2, r3)));
    }
    total += sumOfF32s(sum);
  }
  totals.relativeSum += total * dense.weight;
  // Floats only say whether the record can fall; doubles then give the value.
  if (f64(maxOfF32s(largest)) * (1 + 1e-6) <= totals.worstRelative * dense.leastFactor) return;
  for (let index = 0; index < SLICE; index++)
    raiseWorstRelative(totals, dense, f64(load<u32>(distances + 4 * index)), column + index);
}

function raiseWorstRelative(totals: Totals, dense: Dense, distance: f64, column: i32): void {
  const size = dense.firstSize + f64(column);
  const exact = dense.leastFactor * (size > 0 ? size : dense.sizeForZero);
  if (exact > 0 && distance >= totals.worstRelative * exact)
    totals.worstRelative = max(totals.worstRelative, distance / exact);
}

/** For a slice in which a lane may be 2^32 away from the error. */
function tallyOneByOne(totals: Totals, dense: Dense, column: i32): void {
  const step = i64(dense.factor * dense.scale);
  let aboveLowest = step * i64(dense.firstSize + f64(column)) - i64(dense.lowest);
  let relative: f64 = 0;
  for (let index = 0; index < SLICE; index++, aboveLowest += step) {
    const error = ((aboveLowest + i64(load<i32>(errors + 4 * index))) & 0xffffffff) - aboveLowest;
    totals.addOne(error, dense.row, column + index);
    relative += f64(abs(error)) * f64(load<f32>(dense.reciprocals + 4 * (column + index)));
    raiseWorstRelative(totals, dense, f64(abs(error)), column + index);
  }
  totals.relativeSum += relative * dense.weight;
}

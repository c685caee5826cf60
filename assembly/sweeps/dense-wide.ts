// A dense row whose results have 33 to 48 bits. It is laid out as in dense-row.ts, but a slice's errors are 64-bit
// integers, which doubles also hold exactly.
import { BLOCK_INPUTS } from "../block/block";
import { SLICE } from "./dense-row";
import { wordAt } from "../statistics/statistics";
import { Totals } from "./totals";
import { zipHighShorts, zipLowBytes, zipLowShorts } from "../block/transpose";
import { maxOfF64s, sumOfF64s, sumOfU64s, toInteger } from "../block/vectors";

const SLICE_BYTES = 8 * SLICE;
/** 1.5 · 2^52. Added to it, an integer below 2^51 in size is the low bits of a double. */
const BIAS: f64 = 6755399441055744.0;
const TWO_TO_64: f64 = 18446744073709551616.0;

/** A dense row whose results need 64-bit lanes. */
@unmanaged
export class WideRow {
  readonly firstSize: f64 = 0;
  /** The least result. */
  readonly lowest: f64 = 0;
  readonly bits: i32 = 0;
  /** Six rows of 2048 bytes. */
  readonly mixed: usize = 0;
  readonly inner: usize = 0;
  readonly outer: usize = 0;

  row: i32 = 0;
  factor: f64 = 0;
}

/** A block's inner words and a slice's errors, in the order of their columns. */
const innerWords = memory.data(8 * SLICE_BYTES, 16);
const errors = memory.data(SLICE_BYTES, 16);
/** The vectors that the loops add and mask with, since V8 would make them anew in each round. */
const constants = memory.data(48, 16);

/** Starts a row, once the inner and outer lanes hold the circuit's words. */
export function startWideRow(rowAt: usize, row: i32, factor: f64): void {
  const wide = changetype<WideRow>(rowAt);
  wide.row = row;
  wide.factor = factor;
  for (let column = 0; column < i32(BLOCK_INPUTS); column++) {
    const lane = 8 * (column & 0xf0) + ((column >> 4) & 0x70) + (column & 15);
    store<u64>(innerWords + 8 * column, wordAt(wide.inner + 4 * lane));
  }
}

/** Adds one block of the row, once the mixed bytes hold its words. */
export function tallyWideBlock(totalsAt: usize, rowAt: usize, block: i32): void {
  const totals = changetype<Totals>(totalsAt);
  const wide = changetype<WideRow>(rowAt);
  for (let slice = 0; slice < 8; slice++) {
    const column = (8 * block + slice) * SLICE;
    const signed = writeErrors(wide, block, slice);
    if (wide.firstSize == 0 && column == 0) inline.always(tallyErrors(totals, wide, column, signed, true));
    else inline.always(tallyErrors(totals, wide, column, signed, false));
  }
}

/** Stores the errors of four columns from the halves of their mixed words, and returns two sums of them. */
function writeFour(out: usize, inner: usize, lows: v128, highs: v128, exact: v128, nextExact: v128): v128 {
  const outer = v128.load(constants);
  const mask = v128.load(constants, 16);
  const firstWords = i64x2.add(i32x4.shuffle(lows, highs, 0, 4, 1, 5), v128.load(inner));
  const secondWords = i64x2.add(i32x4.shuffle(lows, highs, 2, 6, 3, 7), v128.load(inner, 16));
  const first = i64x2.sub(v128.and(i64x2.add(firstWords, outer), mask), exact);
  const second = i64x2.sub(v128.and(i64x2.add(secondWords, outer), mask), nextExact);
  v128.store(out, first);
  v128.store(out, second, 16);
  return i64x2.add(first, second);
}

/** Returns their sum. Results and exact products both count from the least result up, where nothing wraps. */
function writeErrors(wide: WideRow, block: i32, slice: i32): i64 {
  const step = toInteger(wide.factor);
  const lowest = toInteger(wide.lowest);
  const firstExact = step * (toInteger(wide.firstSize) + (8 * block + slice) * SLICE) - lowest;
  const outerLane = (block >> 4) * 128 + 16 * slice + (block & 15);
  v128.store(constants, i64x2.splat(wordAt(wide.outer + 4 * outerLane) - lowest));
  v128.store(constants, i64x2.splat((i64(1) << wide.bits) - 1), 16);
  v128.store(constants, i64x2.splat(2 * step), 32);

  const stride = v128.load(constants, 32);
  const zero = i64x2.splat(0);
  let exact = i64x2(firstExact, firstExact + step);
  let sums = zero;
  let mixed = wide.mixed + 16 * slice;
  let inner = innerWords + slice * SLICE_BYTES;
  for (let out = errors; out < errors + SLICE_BYTES; mixed += 128) {
    for (let half = 0; half < 16; half += 8, out += 64, inner += 64) {
      const low = zipLowBytes(v128.load64_zero(mixed + half), v128.load64_zero(mixed + half, BLOCK_INPUTS));
      const middle = zipLowBytes(
        v128.load64_zero(mixed + half, 2 * BLOCK_INPUTS),
        v128.load64_zero(mixed + half, 3 * BLOCK_INPUTS),
      );
      const high = zipLowBytes(
        v128.load64_zero(mixed + half, 4 * BLOCK_INPUTS),
        v128.load64_zero(mixed + half, 5 * BLOCK_INPUTS),
      );
      const second = i64x2.add(exact, stride);
      const third = i64x2.add(second, stride);
      const fourth = i64x2.add(third, stride);
      const firstFour = inline.always(
        writeFour(out, inner, zipLowShorts(low, middle), zipLowShorts(high, zero), exact, second),
      );
      const lastFour = inline.always(
        writeFour(out + 32, inner + 32, zipHighShorts(low, middle), zipHighShorts(high, zero), third, fourth),
      );
      sums = i64x2.add(sums, i64x2.add(firstFour, lastFour));
      exact = i64x2.add(fourth, stride);
    }
  }
  return sumOfU64s(sums);
}

function tallyErrors(totals: Totals, wide: WideRow, column: i32, signed: i64, hasZeroSize: bool): void {
  v128.store(constants, f64x2.splat(BIAS));
  v128.store(constants, f64x2.splat(2), 16);
  v128.store(constants, i64x2.splat(i64.MAX_VALUE), 32);
  const bias = v128.load(constants);
  const two = v128.load(constants, 16);
  const allButSign = v128.load(constants, 32);
  const zero = f64x2.splat(0);
  const firstSize = wide.firstSize + f64(column);
  let size = f64x2(firstSize, firstSize + 1);
  let biasedAbsolute = zero;
  let squares = zero;
  let wrappedSquares: i64 = 0;
  let right = zero;
  let largest = zero;
  let quotients = zero;
  let largestQuotient = zero;
  for (let at = errors; at < errors + SLICE_BYTES; at += 16, size = f64x2.add(size, two)) {
    const pair = v128.load(at);
    const distance = v128.and(f64x2.sub(i64x2.add(pair, bias), bias), allButSign);
    biasedAbsolute = i64x2.add(biasedAbsolute, f64x2.add(distance, bias));
    squares = f64x2.add(squares, f64x2.mul(distance, distance));
    wrappedSquares += load<i64>(at) * load<i64>(at) + load<i64>(at, 8) * load<i64>(at, 8);
    right = i64x2.sub(right, i64x2.eq(pair, zero));
    largest = f64x2.pmax(distance, largest);
    let quotient = f64x2.div(distance, size);
    if (hasZeroSize) quotient = v128.andnot(quotient, f64x2.eq(size, zero));
    quotients = f64x2.add(quotients, quotient);
    largestQuotient = f64x2.pmax(quotient, largestQuotient);
  }

  totals.wrong += SLICE - sumOfU64s(right);
  totals.addSums(sumOfU64s(biasedAbsolute) - SLICE * reinterpret<i64>(BIAS), signed);
  addSquares(totals, wrappedSquares, sumOfF64s(squares));
  noteWorst(totals, wide, column, toInteger(maxOfF64s(largest)));
  if (wide.factor == 0) return;
  totals.relativeSum += sumOfF64s(quotients) / wide.factor;
  totals.worstRelative = max(totals.worstRelative, maxOfF64s(largestQuotient) / wide.factor);
}

/** A slice's squares sum to under 2^104 in 130 roundings, so `estimate` is within 2^59, and the low 64 bits settle it. */
function addSquares(totals: Totals, wrapped: i64, estimate: f64): void {
  const high = floor(estimate / TWO_TO_64);
  const low = u64(estimate - high * TWO_TO_64);
  totals.addShiftedSquares(toInteger(high), 64);
  totals.addSquares(low);
  totals.addShiftedSquares(wrapped - low, 0);
}

function noteWorst(totals: Totals, wide: WideRow, column: i32, distance: i64): void {
  if (distance <= totals.worstDistance) return;
  let index = 0;
  while (abs(load<i64>(errors + 8 * index)) != distance) index++;
  totals.setWorst(distance, wide.row, column + index);
}

// A slice of a dense row in doubles, which hold results of up to 48 bits.
import { Dense, DenseWord, SLICE } from "./dense";
import { excessOf } from "../each-input";
import { slice } from "../slice";
import { BLOCK_INPUTS, LANE_BYTES } from "../../block/block";
import { zipHighBytes, zipHighShorts, zipLowBytes, zipLowShorts } from "../../block/transpose";
import { larger, maxOfF64s, minOfF64s, powerOfTwo, smaller } from "../../block/vectors";
import { pairAt } from "../../statistics/statistics";

const errors = memory.data(8 * SLICE, 16);
const exacts = memory.data(8 * SLICE, 16);
/** The mixed word in the order of the columns, as lanes. */
const mixed = memory.data(i32(LANE_BYTES) + 4 * SLICE, 16);

/** Takes slice `x` in hand, with its bounds unless the reference is a netlist. */
export function viewInDoubles(dense: Dense, x: i32): void {
  const tile = dense.tile;
  slice.moveTo(tile, x);
  slice.length = SLICE;
  slice.errors = errors;
  slice.error = 0;
  const reference = dense.reference;
  if (reference) {
    readWord(exacts, reference, x);
    slice.ramp = exacts;
    slice.factor = 1;
    slice.exact = 0;
  } else {
    slice.ramp = dense.ramp;
    slice.factor = tile.factor;
    slice.exact = tile.factor * (tile.first + dense.step * f64(SLICE * x));
    const lastExact = slice.exact + tile.factor * dense.step * (SLICE - 1);
    slice.leastExact = smaller(slice.exact, lastExact);
    slice.mostExact = larger(slice.exact, lastExact);
  }
  readWord(errors, dense.design, x);
  subtractExacts();
}

function subtractExacts(): void {
  const factor = f64x2.splat(slice.factor);
  const exact = f64x2.splat(slice.exact);
  const ramp = slice.ramp;
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  for (let at: usize = 0; at < 8 * SLICE; at += 16) {
    const pair = f64x2.sub(v128.load(at, errors), f64x2.add(exact, f64x2.mul(factor, v128.load(ramp + at))));
    v128.store(at, pair, errors);
    least = f64x2.pmin(least, pair);
    most = f64x2.pmax(most, pair);
  }
  slice.leastError = minOfF64s(least);
  slice.mostError = maxOfF64s(most);
}

/** Interleaves four rows of bytes into the 32-bit lanes of a slice. */
function zipRows(out: usize, rows: usize): void {
  for (const end = out + 4 * SLICE; out < end; out += 64, rows += 128) {
    const first = v128.load(rows);
    const second = v128.load(rows, BLOCK_INPUTS);
    const third = v128.load(rows, 2 * BLOCK_INPUTS);
    const fourth = v128.load(rows, 3 * BLOCK_INPUTS);
    v128.store(out, zipLowShorts(zipLowBytes(first, second), zipLowBytes(third, fourth)), 0);
    v128.store(out, zipHighShorts(zipLowBytes(first, second), zipLowBytes(third, fourth)), 16);
    v128.store(out, zipLowShorts(zipHighBytes(first, second), zipHighBytes(third, fourth)), 32);
    v128.store(out, zipHighShorts(zipHighBytes(first, second), zipHighBytes(third, fourth)), 48);
  }
}

function readWord(out: usize, word: DenseWord, x: i32): void {
  zipRows(mixed, word.mixedOf(x));
  if (word.bits <= 32) return readNarrowWord(out, word, x);
  zipRows(mixed + LANE_BYTES, word.mixedOf(x) + 4 * BLOCK_INPUTS);
  const unit = f64x2.splat(powerOfTwo(word.mixedShift));
  const outer = f64x2.splat(f64x2.extract_lane(pairAt(word.outerOf(x), true), 0));
  const inners = word.inner + 64 * (x & 7);
  const lowest = word.lowest;
  const period = powerOfTwo(word.bits);
  for (let y = 0; y < SLICE; y += 2) {
    const inner = inline.always(pairAt(inners + 32 * (y & 0xf0) + 4 * (y & 15), true));
    const sum = f64x2.add(f64x2.add(inner, outer), f64x2.mul(unit, inline.always(pairAt(mixed + 4 * y, true))));
    v128.store(out + 8 * y, f64x2.sub(sum, inline.always(excessOf(sum, lowest, period))));
  }
}

/** The middle of the period is taken out, so that the lanes can be read with a sign. */
function readNarrowWord(out: usize, word: DenseWord, x: i32): void {
  const middle = word.lowest + powerOfTwo(word.bits - 1);
  const middles = f64x2.splat(middle);
  const outer = i32x4.splat(load<i32>(word.outerOf(x)) - i32(i64(middle)));
  const mixedShift = word.mixedShift;
  const spare = 32 - word.bits;
  const inner = word.inner + 64 * (x & 7);
  for (let y = 0; y < SLICE; y += 4, out += 32) {
    const fixed = i32x4.add(outer, v128.load(inner + 32 * (y & 0xf0) + 4 * (y & 15)));
    const sum = i32x4.add(fixed, i32x4.shl(v128.load(mixed + 4 * y), mixedShift));
    const lanes = i32x4.shr_s(i32x4.shl(sum, spare), spare);
    v128.store(out, f64x2.add(f64x2.convert_low_i32x4_s(lanes), middles));
    v128.store(out, f64x2.add(f64x2.convert_low_i32x4_s(i64x2.shuffle(lanes, lanes, 1, 1)), middles), 16);
  }
}

// Sums a block's errors by cell of the operand plane. The columns are those of moments.ts.
import { BLOCK_INPUTS, LANE_BYTES } from "../block/block";
import { DISTANCE, ERROR, RELATIVE, RELATIVE_WEIGHT, WEIGHT, WRONG } from "./moments";

/** Seven doubles, in the order of src/engine/scoring/error-map.ts. */
const CELL_BYTES: usize = 56;

/** Appends `count` bits of each lane, from bit `low`, to the number of its cell. */
export function appendCellBits(cellOf: usize, lanes: usize, low: i32, count: i32): void {
  const mask = i32x4.splat((1 << count) - 1);
  for (let at: usize = 0; at < LANE_BYTES; at += 16) {
    const bits = v128.and(i32x4.shr_u(v128.load(lanes + at), low), mask);
    v128.store(cellOf + at, v128.or(i32x4.shl(v128.load(cellOf + at), count), bits));
  }
}

/** Adds the doubles at `first` and `second` to the two at `sums`. */
function addPair(sums: usize, first: usize, second: usize): void {
  v128.store(sums, f64x2.add(v128.load(sums), v128.load64_lane(second, v128.load64_zero(first), 1)));
}

/** Adds each input to its cell. The weights must be 1, or 0 on an input that is left out. */
export function addToCells(cells: usize, cellOf: usize, columns: usize): void {
  for (let input: usize = 0; input < BLOCK_INPUTS; input++) {
    const cell = cells + CELL_BYTES * load<u32>(cellOf + 4 * input);
    const at = columns + 8 * input;
    addPair(cell, at + WEIGHT, at + RELATIVE_WEIGHT);
    addPair(cell + 16, at + WRONG, at + DISTANCE);
    addPair(cell + 32, at + ERROR, at + RELATIVE);
    v128.store64_lane(cell + 48, f64x2.pmax(v128.load64_zero(cell + 48), v128.load64_zero(at + DISTANCE)), 0);
  }
}

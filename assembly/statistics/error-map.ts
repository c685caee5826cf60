// Sums a block's errors by cell of the operand plane. The columns are those of moments.ts.
import { BLOCK_INPUTS, LANE_BYTES } from "../block/block";
import { DISTANCE, ERROR, RELATIVE, RELATIVE_WEIGHT, WEIGHT, WRONG } from "./moments";
import { addToF64 } from "../block/vectors";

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

/** Adds each input to its cell. The weights must be 1, or 0 on an input that is left out. */
export function addToCells(cells: usize, cellOf: usize, columns: usize): void {
  for (let input: usize = 0; input < BLOCK_INPUTS; input++) {
    const cell = cells + CELL_BYTES * load<u32>(cellOf + 4 * input);
    const at = columns + 8 * input;
    const distance = load<f64>(at + DISTANCE);
    addToF64(cell, load<f64>(at + WEIGHT));
    addToF64(cell + 8, load<f64>(at + RELATIVE_WEIGHT));
    addToF64(cell + 16, load<f64>(at + WRONG));
    addToF64(cell + 24, distance);
    addToF64(cell + 32, load<f64>(at + ERROR));
    addToF64(cell + 40, load<f64>(at + RELATIVE));
    if (distance > load<f64>(cell + 48)) store<f64>(cell + 48, distance);
  }
}

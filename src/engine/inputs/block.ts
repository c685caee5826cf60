// Inputs from any source come in one form, which loads into a program's planes or reads back as numbers.
import { range } from "../../support/arrays.js";
import type { WordShape } from "../comparison/comparison.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { BLOCK_INPUTS, LANE_BYTES, PLANE_BYTES } from "../programs/program.js";

/** Up to 32 neighbouring input bits, from bit `offset` of an input's number. */
export interface Field {
  readonly offset: number;
  readonly width: number;
}

/** Up to 2048 inputs, in order. A source reuses the arrays for its next block. */
export interface InputBlock {
  readonly count: number;
  /** They cover every input bit. A lane has no bit set above its field's width. */
  readonly fields: readonly (Field & { readonly lanes: Uint32Array })[];
  /** How much each input counts toward a mean. Absent where all count the same. */
  readonly weights?: Float64Array;
}

/** For each operand, its fields of `size` bits. */
export function fieldsOf(operands: readonly WordShape[], size = 32): Field[][] {
  let end = 0;
  return operands.map(({ width }) => {
    const start = end;
    end += width;
    return range(Math.ceil(width / size)).map((index) => ({
      offset: start + size * index,
      width: Math.min(size, width - size * index),
    }));
  });
}

/** The part of an operand that falls in the one of its 32-bit fields that has this index and width. */
export function fieldValue(operand: bigint, index: number, width: number): number {
  return Number(BigInt.asUintN(width, index === 0 ? operand : operand >> BigInt(32 * index)));
}

/** The number of one input of a block. */
export function inputAt({ fields }: InputBlock, lane: number): bigint {
  let input = 0n;
  for (const { offset, lanes } of fields) input |= BigInt(lanes[lane]) << BigInt(offset);
  return input;
}

/** The numbers of a block's inputs, in batches of `size`. */
export function* batchesOf(block: InputBlock, size: number): Generator<bigint[]> {
  for (let start = 0; start < block.count; start += size)
    yield range(start, Math.min(start + size, block.count)).map((lane) => inputAt(block, lane));
}

/** Returns what writes a block to `planes`, one for each input bit. Past its `count`, they hold anything. */
export function planeLoader(machine: Machine, planes: Pointer): (block: InputBlock) => void {
  const staged = machine.allocate(LANE_BYTES);
  const scratch = machine.allocate(2 * BLOCK_INPUTS + 32);
  return ({ fields }) => {
    for (const { offset, width, lanes } of fields) {
      machine.uint32s(staged, BLOCK_INPUTS).set(lanes);
      machine.kernels.lanesToPlanes(planes + offset * PLANE_BYTES, staged, width, scratch);
    }
  };
}

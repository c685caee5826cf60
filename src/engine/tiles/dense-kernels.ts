// The two sets of kernels that tally a dense row: on 32-bit lanes, and for wider results on 64-bit ones.
import { Dense, WideRow } from "#abi/core";
import type { Machine, Pointer } from "../../runtime/machine.js";
import type { Needs } from "../scoring/tally.js";
import { firstMagnitude, lengthOf, lowestResult, type ProductForm, type Tile } from "./tile.js";

/** Where the kernels find the three words whose sum is the result. */
export type Words = Readonly<Record<"mixed" | "inner" | "outer", Pointer>>;

export interface RowTally {
  readonly record: Pointer;
  start(row: number): void;
}

export const LANE_BITS = 32;

export const isWide = ({ bits }: ProductForm): boolean => bits > LANE_BITS;

/** A narrow word goes to the top of the lanes, where it wraps as the circuit does. */
export const shiftOf = ({ bits }: ProductForm): number => Math.max(0, LANE_BITS - bits);

export function narrowRowTally(machine: Machine, form: ProductForm, tile: Tile, words: Words, needs: Needs): RowTally {
  const { kernels } = machine;
  const { rows, columns } = tile;
  const [firstSize, scale] = [firstMagnitude(columns), 2 ** shiftOf(form)];
  const reciprocals = machine.allocate(4 * lengthOf(columns));
  kernels.writeReciprocals(reciprocals, firstSize, lengthOf(columns), columns.copies, columns.period);
  const record = machine.storeRecords(Dense, {
    firstSize,
    lowest: lowestResult(form, tile) * scale,
    scale,
    sizeForZero: columns.copies > 1 ? columns.period : 0,
    needsSquares: Number(needs.squares),
    needsRelative: Number(needs.relative),
    ...words,
    reciprocals,
  });
  return {
    record,
    start(row) {
      const factor = firstMagnitude(rows) + row;
      let weight = 0;
      for (let copy = factor > 0 ? 0 : 1; copy < rows.copies; copy++) weight += 1 / (factor + copy * rows.period);
      kernels.startDenseRow(record, row, factor, factor > 0 || rows.copies === 1 ? factor : rows.period, weight);
    },
  };
}

/** For a tile without copies. */
export function wideRowTally(machine: Machine, form: ProductForm, tile: Tile, words: Words): RowTally {
  const { kernels } = machine;
  const [firstSize, lowest] = [firstMagnitude(tile.columns), lowestResult(form, tile)];
  const record = machine.storeRecords(WideRow, { firstSize, lowest, bits: form.bits, ...words });
  return {
    record,
    start: (row) => kernels.startWideRow(record, row, firstMagnitude(tile.rows) + row),
  };
}

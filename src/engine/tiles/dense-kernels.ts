// The two sets of kernels that tally a dense row: on 32-bit lanes, and for wider results on 64-bit ones.
import type { Machine, Pointer } from "../../runtime/machine.js";
import type { Needs } from "../scoring/tally.js";
import { firstMagnitude, lengthOf, lowestResult, type ProductForm, type Tile } from "./tile.js";
import { storeRecord } from "./totals.js";

export interface RowKernels {
  writeReciprocals(out: Pointer, firstSize: number, count: number, copies: number, period: number): void;
  startDenseRow(record: Pointer, row: number, factor: number, leastFactor: number, weight: number): void;
  startWideRow(record: Pointer, row: number, factor: number): void;
}

/** Where the kernels find the three words whose sum is the result. */
export type Words = readonly [mixed: Pointer, inner: Pointer, outer: Pointer];

export interface RowTally {
  readonly record: Pointer;
  start(row: number): void;
}

export const LANE_BITS = 32;
const ROW_RECORD_BYTES = 32;

export const isWide = ({ bits }: ProductForm): boolean => bits > LANE_BITS;

/** A narrow word goes to the top of the lanes, where it wraps as the circuit does. */
export const shiftOf = ({ bits }: ProductForm): number => Math.max(0, LANE_BITS - bits);

export function narrowRowTally(
  machine: Machine<RowKernels>,
  form: ProductForm,
  tile: Tile,
  words: Words,
  needs: Needs,
): RowTally {
  const { kernels } = machine;
  const { rows, columns } = tile;
  const [firstSize, scale] = [firstMagnitude(columns), 2 ** shiftOf(form)];
  const reciprocals = machine.allocate(4 * lengthOf(columns));
  kernels.writeReciprocals(reciprocals, firstSize, lengthOf(columns), columns.copies, columns.period);
  const record = storeRecord(
    machine,
    [firstSize, lowestResult(form, tile) * scale, scale, columns.copies > 1 ? columns.period : 0],
    [Number(needs.squares), Number(needs.relative), ...words, reciprocals],
    ROW_RECORD_BYTES,
  );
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
export function wideRowTally(machine: Machine<RowKernels>, form: ProductForm, tile: Tile, words: Words): RowTally {
  const { kernels } = machine;
  const doubles = [firstMagnitude(tile.columns), lowestResult(form, tile)];
  const record = storeRecord(machine, doubles, [form.bits, ...words], ROW_RECORD_BYTES);
  return {
    record,
    start: (row) => kernels.startWideRow(record, row, firstMagnitude(tile.rows) + row),
  };
}

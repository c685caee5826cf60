import type { Machine, Pointer } from "../../runtime/machine.js";
import { emptyTally, type Tally } from "../scoring/tally.js";
import { copiesOf, firstMagnitude, inputAt, lastMagnitude, lengthOf, signOfProduct } from "./tile.js";
import type { ProductForm, Span, Tile } from "./tile.js";

/** The size of `Totals` in assembly/sweeps/totals.ts. */
export const TOTALS_BYTES = 96;

/** The tally of a tile and all its copies, from totals whose errors are 2^`shift` times too large. */
export function tallyOfTile(machine: Machine<unknown>, at: Pointer, form: ProductForm, tile: Tile, shift = 0): Tally {
  const words = machine.int64s(at, 10);
  const [wrong, worstDistance, worstRow, worstColumn] = words.subarray(6);
  const [relativeSum, worstRelative] = machine.float64s(at + 80, 2);
  const { rows, columns } = tile;
  const mirrors = tile.isMirrored ? 2 : 1;
  const copies = BigInt(copiesOf(tile));
  const sum = (index: number): bigint =>
    copies * ((words[2 * index + 1] << 64n) + BigInt.asUintN(64, words[2 * index]));
  const nonzero = (span: Span): bigint => BigInt(span.copies * lengthOf(span) - (firstMagnitude(span) === 0 ? 1 : 0));
  return {
    ...emptyTally(),
    count: copies << BigInt(rows.freeBits + columns.freeBits),
    wrong: copies * wrong,
    absolute: sum(0) >> BigInt(shift),
    signed: (BigInt(signOfProduct(tile)) * sum(1)) >> BigInt(shift),
    squared: sum(2) >> BigInt(2 * shift),
    worstDistance: worstDistance >> BigInt(shift),
    worstInput: inputAt(form, tile, Number(worstRow), Number(worstColumn)),
    largestExact: BigInt(lastMagnitude(rows)) * BigInt(lastMagnitude(columns)),
    nonzero: BigInt(mirrors) * nonzero(rows) * nonzero(columns),
    relativeSum: (mirrors * relativeSum) / 2 ** shift,
    worstRelative: worstRelative / 2 ** shift,
  };
}

/** Stores a kernel's record: its doubles, then its 32-bit fields, then `spareBytes` for the kernel's own. */
export function storeRecord(machine: Machine<unknown>, doubles: number[], integers: number[], spareBytes = 0): Pointer {
  const at = machine.allocate(8 * doubles.length + 4 * integers.length + spareBytes);
  machine.float64s(at, doubles.length).set(doubles);
  machine.int32s(at + 8 * doubles.length, integers.length).set(integers);
  return at;
}

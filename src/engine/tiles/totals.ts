import { Totals } from "#abi/core";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { emptyTally, type Tally } from "../scoring/tally.js";
import { copiesOf, firstMagnitude, inputAt, lastMagnitude, lengthOf, signOfProduct } from "./tile.js";
import type { ProductForm, Span, Tile } from "./tile.js";

/** The tally of a tile and all its copies, from totals whose errors are 2^`shift` times too large. */
export function tallyOfTile(machine: Machine<unknown>, at: Pointer, form: ProductForm, tile: Tile, shift = 0): Tally {
  const totals = machine.readRecord(Totals, at);
  const { wrong, worstDistance, worstRow, worstColumn, relativeSum, worstRelative } = totals;
  const { rows, columns } = tile;
  const mirrors = tile.isMirrored ? 2 : 1;
  const copies = BigInt(copiesOf(tile));
  const sum = (low: bigint, high: bigint): bigint => copies * BigInt.asIntN(128, (high << 64n) + low);
  const nonzero = (span: Span): bigint => BigInt(span.copies * lengthOf(span) - (firstMagnitude(span) === 0 ? 1 : 0));
  return {
    ...emptyTally(),
    count: copies << BigInt(rows.freeBits + columns.freeBits),
    wrong: copies * wrong,
    absolute: sum(totals.absolute, totals.absoluteHigh) >> BigInt(shift),
    signed: (BigInt(signOfProduct(tile)) * sum(totals.signed, totals.signedHigh)) >> BigInt(shift),
    squared: sum(totals.squared, totals.squaredHigh) >> BigInt(2 * shift),
    worstDistance: worstDistance >> BigInt(shift),
    worstInput: inputAt(form, tile, Number(worstRow), Number(worstColumn)),
    largestExact: BigInt(lastMagnitude(rows)) * BigInt(lastMagnitude(columns)),
    nonzero: BigInt(mirrors) * nonzero(rows) * nonzero(columns),
    relativeSum: (mirrors * relativeSum) / 2 ** shift,
    worstRelative: worstRelative / 2 ** shift,
  };
}

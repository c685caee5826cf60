// A multiplier's inputs are cut into tiles. In a tile the exact product is ± factor · size, where the factor (one for
// each row) and the size (one for each column) are the magnitudes of the two operands, and both count up.
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Netlist, Wire } from "../../circuit/netlist.js";
import type { WordShape } from "../comparison/comparison.js";

/** The values of an operand that share all but their low `freeBits`, and so their sign. */
export interface Span {
  readonly freeBits: number;
  /** The least of them, counted from 0 or, if `isNegative`, from −1 down. */
  readonly start: number;
  readonly isNegative: boolean;
  /** Where the error ignores the operand's top bits, the span stands for `copies` of itself, `period` apart. */
  readonly copies: number;
  readonly period: number;
}

export interface Tile {
  /** The operand that changes from column to column. */
  readonly swept: 0 | 1;
  readonly rows: Span;
  readonly columns: Span;
  /** The same errors recur with the operands swapped. */
  readonly isMirrored: boolean;
}

/** A multiplier's result word, modulo 2^`bits`: `constant` + Σ weight · wire over the gates that come before its adders. */
export interface ProductForm {
  readonly widths: readonly number[];
  readonly bits: number;
  readonly isSigned: boolean;
  readonly netlist: Netlist;
  readonly wires: readonly Wire[];
  readonly weights: readonly number[];
  readonly constant: number;
}

/** An operand's values from `least` up that differ in at most `freeBits` low bits, as one span for each sign. */
export function spansOf({ width, signed }: WordShape, least: number, freeBits: number): Span[] {
  const bits = Math.max(0, Math.min(freeBits, width - Number(signed)));
  const from = (value: number): Span => {
    const start = value < 0 ? -value - 2 ** bits : value;
    return { freeBits: bits, start, isNegative: value < 0, copies: 1, period: 0 };
  };
  return signed && freeBits >= width ? [from(0), from(-(2 ** bits))] : [from(least)];
}

/** How many times a tile's errors occur. */
export function copiesOf({ rows, columns, isMirrored }: Tile): number {
  return rows.copies * columns.copies * (isMirrored ? 2 : 1);
}

export function lengthOf({ freeBits }: Span): number {
  return 2 ** freeBits;
}

export function firstMagnitude({ start, isNegative }: Span): number {
  return isNegative ? start + 1 : start;
}

export function lastMagnitude(span: Span): number {
  return firstMagnitude(span) + (span.copies - 1) * span.period + lengthOf(span) - 1;
}

/** One of the equal parts of a span that have `freeBits` each. */
export function partOf(span: Span, freeBits: number, index: number): Span {
  return { ...span, freeBits, start: span.start + index * 2 ** freeBits };
}

export function halvesOf(span: Span): [lower: Span, upper: Span] {
  return [partOf(span, span.freeBits - 1, 0), partOf(span, span.freeBits - 1, 1)];
}

export function signOfProduct({ rows, columns }: Tile): 1 | -1 {
  return rows.isNegative === columns.isNegative ? 1 : -1;
}

/** The least value of the result word, seen with the product's sign taken out. */
export function lowestResult({ bits, isSigned }: ProductForm, tile: Tile): number {
  const lowest = isSigned ? -(2 ** (bits - 1)) : 0;
  return signOfProduct(tile) > 0 ? lowest : 1 - lowest - 2 ** bits;
}

/** The form's wires in `net` when `rowBits` and `columnBits` count through a tile. */
export function placeForm(net: Builder, form: ProductForm, tile: Tile, rowBits: Bus, columnBits: Bus): Wire[] {
  const operand = ({ start, isNegative, freeBits }: Span, free: Bus, index: number): Bus =>
    [...free, ...net.constant(start, form.widths[index]).slice(freeBits)].map((bit) =>
      isNegative ? net.not(bit) : bit,
    );
  const [fixed, swept] = [operand(tile.rows, rowBits, 1 - tile.swept), operand(tile.columns, columnBits, tile.swept)];
  const copied = net.copy(form.netlist, tile.swept === 1 ? [...fixed, ...swept] : [...swept, ...fixed]);
  return form.wires.map((wire) => copied[wire]);
}

/** The number of the input at a row and a column. */
export function inputAt({ widths }: ProductForm, tile: Tile, row: number, column: number): bigint {
  const valueOf = ({ start, isNegative }: Span, index: number): bigint =>
    isNegative ? ~BigInt(start + index) : BigInt(start + index);
  const values = [valueOf(tile.rows, row), valueOf(tile.columns, column)];
  const [a, b] = tile.swept === 1 ? values : values.reverse();
  return BigInt.asUintN(widths[0], a) | (BigInt.asUintN(widths[1], b) << BigInt(widths[0]));
}

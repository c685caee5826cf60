// A sweep's inputs are cut into tiles. In a tile, some input bits count the rows, some count the columns of each row,
// and the rest are fixed. A bit is named by its place in an input's number.
import { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { inputBits, type Comparison } from "../comparison/comparison.js";
import { rewritten, withWires, wordsOf, type TiledForm, type WordForm } from "./form.js";

export interface Tile {
  /** The input at row 0 and column 0. Counting toggles its bits, so a negative operand can count down from −1. */
  readonly origin: bigint;
  /** From the least significant. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Bits that the error ignores. The tile stands for a copy of itself at each of their values. */
  readonly copies: readonly number[];
  /** The same errors recur with the operands swapped. */
  readonly isMirrored: boolean;
  /** The first columns, which another tile covers. They are whole slices. */
  readonly skipped?: number;
  /** A form that holds in this tile alone, in place of the sweep's. */
  readonly form?: TiledForm;
}

export type Side = "rows" | "columns";

/** For each input bit: its operand, and its place in that. */
export function placesOf({ operands }: Comparison): { operand: number; place: number }[] {
  return operands.flatMap(({ width }, operand) => range(width).map((place) => ({ operand, place })));
}

export function maskOf(bits: readonly number[]): bigint {
  return bits.reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n);
}

/** How many times a tile's errors occur. */
export function repeatsOf({ copies, isMirrored }: Tile): number {
  return 2 ** (copies.length + Number(isMirrored));
}

export function turned<Some extends Tile>(tile: Some): Some {
  return { ...tile, rows: tile.columns, columns: tile.rows };
}

/** The two tiles in which `bit` is fixed: as it is in the origin, and toggled. */
export function halvesOf<Some extends Tile>(tile: Some, bit: number): [lower: Some, upper: Some] {
  const without = (bits: readonly number[]): number[] => bits.filter((other) => other !== bit);
  const lower = { ...tile, rows: without(tile.rows), columns: without(tile.columns) };
  return [lower, { ...lower, origin: tile.origin ^ maskOf([bit]) }];
}

/** All the tiles in which `bits` are fixed. */
export function apart<Some extends Tile>(tile: Some, bits: readonly number[]): Some[] {
  return bits.reduce((tiles, bit) => tiles.flatMap((some) => halvesOf(some, bit)), [tile]);
}

/** The tile with a form of its own. Its fixed bits may turn gates into adders, which the rewriting can then remove. */
export function rewrittenIn(form: TiledForm, tile: Tile): Tile {
  const net = new Builder();
  const inputs = net.input(inputBits(form.comparison));
  const fixed = net.constant(tile.origin, inputs.length);
  const copied = net.copy(
    form.netlist,
    inputs.map((wire, bit) => (tile.rows.includes(bit) || tile.columns.includes(bit) ? wire : fixed[bit])),
  );
  return { ...tile, form: rewritten(form, net, copied) };
}

/** The number of the input at a row and a column. */
export function inputAt({ origin, rows, columns }: Tile, row: number, column: number): bigint {
  const ones = (bits: readonly number[], value: number): number[] => bits.filter((_, place) => (value >> place) & 1);
  return origin ^ maskOf([...ones(rows, row), ...ones(columns, column)]);
}

/** The forms in `net`, when the wires `rows` and `columns` count through a tile. */
export function placeForm(net: Builder, general: TiledForm, tile: Tile, rows: Bus, columns: Bus): WordForm[] {
  const form = tile.form ?? general;
  const inputs = [...net.constant(tile.origin, inputBits(form.comparison))];
  tile.rows.forEach((bit, place) => (inputs[bit] = net.xor(inputs[bit], rows[place])));
  tile.columns.forEach((bit, place) => (inputs[bit] = net.xor(inputs[bit], columns[place])));
  const copied = net.copy(form.netlist, inputs);
  return wordsOf(form).map((word) => withWires(word, copied));
}

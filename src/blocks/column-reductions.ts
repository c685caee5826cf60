import { ZERO, type Wire } from "../circuit/netlist.js";
import { checkChoice } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { fullAdder, halfAdder, type Cell } from "./cell.js";
import type { Column, Slots } from "./column.js";
import type { Reduction } from "./matrix.js";
import { assignPins, signalProbabilities } from "./pin-assignment.js";

/** The heights 2, `next(2)`, … that lie below `height`, the largest first: the targets of a tree's stages. */
export function stageTargets(height: number, next: (target: number) => number): number[] {
  const targets: number[] = [];
  for (let target = 2; target < height; target = next(target)) targets.unshift(target);
  return targets;
}

/** Dadda's heights …, 9, 6, 4, 3, 2 below `height`. */
export const daddaTargets = (height: number): number[] => stageTargets(height, (target) => Math.floor(1.5 * target));

/** Brings a column down to `target` with as few exact adders as will do, or as near to it as its bits allow. */
export function placeAdders(column: Column, target: number, full: Cell = fullAdder): void {
  while (column.height > target) {
    const free = column.couts.length + column.bits.length;
    if (free < 2) return;
    const adder = column.height - target >= 2 && free >= 3 ? full : halfAdder;
    const couts = column.couts.splice(0, adder.pins.length);
    column.place(adder, [...couts, ...column.take(adder.pins.length - couts.length)]);
  }
}

/** Dadda's tree: as few adders as bring each stage down to the next of the heights …, 9, 6, 4, 3, 2. */
export const dadda: Reduction = (matrix, full = fullAdder) => {
  let rest = matrix.withConstant();
  for (const target of daddaTargets(rest.height)) rest = rest.stage((column) => placeAdders(column, target, full));
  return rest;
};

/** Waters and Swartzlander's tree: every full adder that fits, and a half adder only to keep Wallace's stages. */
export const reducedWallace: Reduction = (matrix, full = fullAdder) => {
  let rest = matrix.withConstant();
  for (let target = rest.height; target > 2;) {
    target -= Math.floor(target / 3);
    rest = rest.stage((column) => {
      column.placeMany(Math.floor(column.bits.length / 3), full);
      if (column.height > target) column.place(halfAdder);
    });
  }
  return rest;
};

/** Where a compressor goes. Columns count from 0 and stages from 1. */
export interface CellPlace {
  readonly stage: number;
  readonly column: number;
}

/** The options of `compressorTree`. */
export interface CompressorTreeOptions {
  /** Which outputs of a stage lead the new column, and so reach the first pins of the next. By default, `sums`. */
  readonly first?: "sums" | "carries";
  /**
   * Which of its bits each pin of a compressor takes. By default they come in the column's `order`. By `probability`,
   * they come in the order that gives that compressor the least mean error, for uniform operands.
   */
  readonly pins?: "order" | "probability";
}

/**
 * A tree whose stages come down to the heights …, 8, 4, 2, after Momeni et al. Each column takes as many of its
 * compressor as it has use for, then exact full and half adders.
 */
export function compressorTree(
  compressor: Cell | ((place: CellPlace) => Cell),
  { first = "sums", pins = "order" }: CompressorTreeOptions = {},
): Reduction {
  checkChoice("pins", pins, ["order", "probability"]);
  const compressorAt = typeof compressor === "function" ? compressor : () => compressor;
  const newColumn = ({ sums, carries, bits, couts }: Column): Slots =>
    (first === "sums" ? [sums, carries, bits, couts] : [carries, sums, bits, couts]).flat();

  return (matrix, full = fullAdder) => {
    let rest = matrix.withConstant();
    const chanceOf = pins === "probability" ? signalProbabilities(matrix.net) : undefined;
    for (let stage = 1; rest.height > 2; stage++) {
      // The chances of the next stage's bits are worked out from these.
      if (chanceOf) for (const wire of rest.columns.flat()) chanceOf(wire);
      const [target] = stageTargets(rest.height, (height) => 2 * height);
      rest = rest.stage((column) => {
        placeCompressors(column, target, compressorAt({ stage, column: column.index }), chanceOf);
        placeAdders(column, target, full);
        return newColumn(column);
      });
    }
    return rest;
  };
}

function placeCompressors(column: Column, target: number, cell: Cell, chanceOf?: (wire: Wire) => number): void {
  const dataPins = cell.pins.filter((pin) => pin !== "cin").length;
  const weights = Object.values(cell.outputs);
  const staying = weights.filter((weight) => weight === 1).length;
  if (dataPins <= staying || weights.length > cell.pins.length || cell.constant)
    throw new InexactError(
      "circuit",
      `cell ${cell.name} cannot serve in a compressor tree: it must shorten its column, have no more outputs than pins, and add no constant`,
    );
  while (column.height - target >= dataPins - staying && column.bits.length > staying) {
    const pins = cell.pins.map((pin) => (pin === "cin" ? column.couts : column.bits).shift() ?? ZERO);
    column.place(cell, chanceOf ? assignPins(cell, pins, chanceOf) : pins);
  }
}

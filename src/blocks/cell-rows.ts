import type { Builder } from "../circuit/builder.js";
import { ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { enableWord } from "./bitwise.js";
import { resize, shiftUp } from "./bus.js";
import { applyCell, fullAdder, type Cell } from "./cell.js";

/** The rows of a · b, each as wide as the product. */
export function productRows(net: Builder, a: Bus, b: Bus): Bus[] {
  return b.map((bit, row) => resize(shiftUp(enableWord(net, bit, a), row), a.length + b.length));
}

/**
 * A cell in every column of some rows of one width. A pin `cin…` takes the `cout…` of the column below, and each other
 * output becomes a row at its weight, in the order of the cell's outputs. What leaves the top column is lost.
 */
export function cellRow(net: Builder, cell: Cell, rows: readonly Bus[]): Bus[] {
  const width = rows[0].length;
  let below: Readonly<Record<string, Wire>> = {};
  const columns = range(width).map((column) => {
    const pins = cell.pins.map(
      (pin, row) => (pin.startsWith("cin") ? below[pin.replace("cin", "cout")] : rows[row]?.[column]) ?? ZERO,
    );
    if (pins.filter((wire) => wire !== ZERO).length > 1) net.chainCells.push(cell.name);
    return (below = applyCell(net, cell, pins));
  });
  return Object.entries(cell.outputs)
    .filter(([name]) => !name.startsWith("cout"))
    .map(([name, weight]) => {
      const bits = columns.map((outputs) => outputs[name]);
      return resize(shiftUp(bits, Math.log2(weight)), width);
    });
}

/** One stage of carry-save adders: rows go in threes from the first, and those left over pass. */
export function carrySaveRows(net: Builder, rows: readonly Bus[]): Bus[] {
  const groups = Math.floor(rows.length / 3);
  const added = range(groups).flatMap((group) => cellRow(net, fullAdder, rows.slice(3 * group, 3 * group + 3)));
  return [...added, ...rows.slice(3 * groups)];
}

/** The rows that are left at each stage of `carrySaveRows`, from `count` down to two. */
export function rowCounts(count: number): number[] {
  return count <= 2 ? [count] : [count, ...rowCounts(count - Math.floor(count / 3))];
}

import type { Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { fullAdder, halfAdder, type Cell } from "./cell.js";
import { bitsIn, type Slots } from "./column.js";
import type { BitMatrix, Reduction } from "./matrix.js";

/** The top column has no carry out, so the adder there is only its sum. */
const withoutCarry = (adder: Cell): Cell => ({ ...adder, name: "xor", outputs: { sum: 1 } });

/** Turns each of the first `groups` runs of `size` rows into a row of sums and a row of carries. */
function carrySaveStage(matrix: BitMatrix, groups: number, size: number, full: Cell): BitMatrix {
  let arriving: Slots = [];
  return matrix.stage((column) => {
    const outputs = range(groups).map((group): { sum?: Wire; carry?: Wire } => {
      const bits = bitsIn(column.rows.slice(group * size, (group + 1) * size));
      if (bits.length < 2) return { sum: bits[0] };
      const adder = bits.length === 2 ? halfAdder : full;
      return column.place(column.index === matrix.width - 1 ? withoutCarry(adder) : adder, bits);
    });
    const rows = outputs.flatMap(({ sum }, group) => [sum, arriving[group]]);
    arriving = outputs.map(({ carry }) => carry);
    return [...rows, ...column.rows.slice(groups * size)];
  });
}

function withoutEmptyRows(matrix: BitMatrix): BitMatrix {
  const used = matrix.rows.flatMap((row, index) => (bitsIn(row).length > 0 ? [index] : []));
  return matrix.rearrange((slots) => used.map((row) => slots[row]));
}

/** Slides the bits of the matrix's upper half down to the last rows. */
function settle(matrix: BitMatrix): BitMatrix {
  const rows = matrix.rows.length;
  return matrix.rearrange((slots, column) => {
    if (column < matrix.width / 2) return slots;
    const bits = bitsIn(slots);
    return [...range(rows - bits.length).map(() => undefined), ...bits];
  });
}

/** The carry-save array: half adders join the first two rows, and every later stage takes in one more. */
export const array: Reduction = (matrix, full = fullAdder) => {
  let rest = withoutEmptyRows(matrix.withConstant());
  for (let size = 2; rest.height > 2; size = 3) rest = carrySaveStage(rest, 1, size, full);
  return rest;
};

function wallaceTree(matrix: BitMatrix, full: Cell, afterStage: (matrix: BitMatrix) => BitMatrix): BitMatrix {
  let rest = withoutEmptyRows(matrix.withConstant());
  while (rest.height > 2) rest = afterStage(carrySaveStage(rest, Math.floor(rest.rows.length / 3), 3, full));
  return rest;
}

/** Wallace's tree: every stage adds the rows in threes. Its counts are those of Waters and Swartzlander. */
export const wallace: Reduction = (matrix, full = fullAdder) => wallaceTree(matrix, full, settle);

/** Wallace's tree with every bit kept in its row, which takes more half adders from 16 bits on. */
export const unsettledWallace: Reduction = (matrix, full = fullAdder) => wallaceTree(matrix, full, (rest) => rest);

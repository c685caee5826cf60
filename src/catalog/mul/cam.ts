import { fullAdder, orCell } from "../../blocks/cell.js";
import { bitsIn, type Column } from "../../blocks/column.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { atMostTwo, laggedCounter } from "../cell/guo.js";
import { GUO } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { eightBits } from "./widths.js";

/** For columns 1 to 9 of a layer, the rows of each cell's pair and of its third bit. */
// prettier-ignore
const LAYER = [[0, 1], [0, 1, 2], [0, 1, 2], [0, 1, 2], [0, 1, 2], [0, 1, 2], [1, 2, 0], [2, 3, 1], [2, 3]];

/** The second layer is the first, four rows down and four columns up. */
const LAYER_OFFSETS = [0, 4];

/** The exact first stage. In each new column the carries come last. */
function laggedStage(net: Builder, a: Bus, b: Bus): BitMatrix {
  return andProducts(net, a, b).stage((column) => {
    const slots = [...column.rows];
    for (const offset of LAYER_OFFSETS) {
      const place = column.index - 1 - offset;
      const bits = bitsIn((LAYER[place] ?? []).map((row) => slots.splice(row + offset, 1, undefined)[0]));
      const cell = place < LAYER.length - 1 ? laggedCounter : fullAdder;
      if (bits.length > 0) column.place(cell, [...bits, ...column.couts.splice(0, 1)]);
    }
    return [...slots, ...column.sums, ...column.carries].filter((wire) => wire !== net.zero);
  });
}

function capAtTwo(column: Column): void {
  if (column.height > 2) column.place(atMostTwo(column.height));
}

const addWithCarry = (matrix: BitMatrix, carry: Wire): Bus => matrix.add((net, x, y) => rippleAdder(net, x, y, carry));

export const cam1 = define({
  id: "mul/cam1",
  title: "FPGA multiplier from look-up-table compressors, the more accurate form",
  citation: GUO,
  fidelity: "reproduced",
  note: "The paper's figures need the carry C0 to count twice, so that 3 × 3 = 17. c0=once mends that, and errs less often.",
  parameters: { width: eightBits, c0: choice("how often the carry out of column 2 counts", ["twice", "once"]) },
  build: ({ width, c0 }) =>
    multiplier({ width }, (net, a, b) => {
      const matrix = laggedStage(net, a, b);
      const carry = matrix.columns[3][2];
      const counted = matrix.rearrange((slots) => slots.filter((wire) => c0 === "twice" || wire !== carry));
      return addWithCarry(counted.stage(capAtTwo), carry);
    }),
});

export const cam2 = define({
  id: "mul/cam2",
  title: "FPGA multiplier from look-up-table compressors, the smaller form",
  citation: GUO,
  fidelity: "reproduced",
  parameters: { width: eightBits },
  build: ({ width }) =>
    multiplier({ width }, (net, a, b) => {
      const matrix = laggedStage(net, a, b).stage((column) => {
        if (column.index >= 10) capAtTwo(column);
        else if (column.height > 1) column.place(orCell(column.height));
      });
      // The second output of column 10 is the adder's carry-in, one column up.
      const carry = matrix.columns[10][1];
      return addWithCarry(
        matrix.filter((column, row) => column !== 10 || row === 0),
        carry,
      );
    }),
});

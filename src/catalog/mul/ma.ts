import { fullAdder, halfAdder, type Cell } from "../../blocks/cell.js";
import { dadda, placeAdders, stageTargets } from "../../blocks/column-reductions.js";
import type { Column, Slots } from "../../blocks/column.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import { range } from "../../support/arrays.js";
import { MA_COMPRESSORS, maExact53 } from "../cell/ma.js";
import { cellOrTable } from "../cell/table.js";
import { MA } from "../citations.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** Places the approximate cells of each stage, from stage 0. Exact adders finish what it leaves above two rows. */
type Allocation = (matrix: BitMatrix, cellAt: (stage: number) => Cell) => BitMatrix;

/** The share of the columns at each end of a bottom-up tree that is exact: 9 at a width of 32. */
const EXACT_SHARE = 9 / 64;

/** Sums and carries by turns, then the bits that waited. */
function interleaved({ sums, carries, bits }: Column): Slots {
  const outputs = range(Math.max(sums.length, carries.length)).flatMap((cell) => [sums[cell], carries[cell]]);
  return [...outputs, ...bits];
}

/** Stages of as many 4:2 cells as have four bits each, until no column has four. */
const inFours =
  (placeOnRest: (column: Column) => void): Allocation =>
  (matrix, cellAt) => {
    let rest = matrix;
    for (let stage = 0; rest.height > 3; stage++) {
      rest = rest.stage((column) => {
        column.placeMany(column.bits.length >> 2, cellAt(stage));
        placeOnRest(column);
        return interleaved(column);
      });
    }
    return rest.stage((column) => {
      if (column.height > 2) column.place(column.bits.length === 3 ? fullAdder : halfAdder);
    });
  };

const conventional = inFours((column) => column.placeMany(Math.floor(column.bits.length / 3), fullAdder));

const tight = inFours(() => {});

const bottomUp: Allocation = (matrix, cellAt) => {
  const exactColumns = Math.round(EXACT_SHARE * matrix.width);
  const targets = stageTargets(matrix.height, (height) => 2 * height - 1);
  return targets.reduce((rest, stageTarget, stage) => {
    const isLast = stage === targets.length - 1;
    return rest.stage((column) => {
      const isLow = column.index < exactColumns;
      const isExact = isLow || column.index >= matrix.width - 1 - exactColumns;
      // The low columns run a stage ahead, or their couts would overfill the first approximate one.
      const target = isLow && !isLast ? targets[stage + 1] : stageTarget;
      column.bits.push(...column.couts.splice(0));
      while (!isLast && column.height - target >= 3 && column.bits.length >= 4) {
        if (isExact) column.place(maExact53, column.take(column.height - target >= 4 ? 5 : 4));
        else column.place(cellAt(stage));
      }
      placeAdders(column, target);
      return interleaved(column);
    });
  }, matrix);
};

const unlessFourToTwo = ({ pins, outputs }: Cell): string | undefined =>
  pins.length === 4 && Object.keys(outputs).length <= 2 ? undefined : "a table of 16 values from 0 to 3";

export const ma = define({
  id: "mul/ma",
  title: "Trees of Ma's approximate 4:2 compressors",
  citation: MA,
  fidelity: "close",
  note:
    "The dot diagrams are illegible, so the trees are a reading; at 32 bits their size is within 4% of the thesis's. " +
    "Other widths scale the exact columns. The tight tree is a reconstruction: the thesis gives it no algorithm.",
  parameters: {
    width: widthFrom(4, 1, 32),
    tree: named("the allocation of cells", { conventional, bottomup: bottomUp, tight }),
    cell: cellOrTable("the approximate cell", MA_COMPRESSORS, { brokenRule: unlessFourToTwo }),
    later: cellOrTable(
      "the cell from stage 2 on",
      { same: undefined, ...MA_COMPRESSORS },
      { brokenRule: unlessFourToTwo },
    ),
    adder: finalAdder("cla"),
  },
  build: ({ width, tree, cell, later = cell, adder }) =>
    multiplier({ width }, (net, a, b) =>
      tree(andProducts(net, a, b), (stage) => (stage === 0 ? cell : later))
        .reduce(dadda)
        .add(adder),
    ),
});

import { shiftUp } from "../../blocks/bus.js";
import { exactCompressor, fullAdder, halfAdder, type Cell } from "../../blocks/cell.js";
import type { ColumnRule } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { ZERO, type Bus } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { momeni1, momeni2 } from "../cell/momeni.js";
import { SURESH } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { multiplier } from "../shapes.js";

/** The one stage of a 4×4 block in which a carry runs from column 2 through two compressors. */
const chained =
  (third: Cell, fourth: Cell): ColumnRule =>
  (column) => {
    const { index, carries, couts } = column;
    if (index === 2) column.place(halfAdder);
    if (index === 3) column.place(third, [...column.take(3), ZERO, ...carries.splice(0)]);
    if (index === 4) column.place(fourth, [...column.take(3), ZERO, ...couts.splice(0)]);
    if (index === 5) column.place(fullAdder, [...column.take(2), ...couts.splice(0)]);
  };

const unchained: ColumnRule = (column) => {
  if (column.index === 2 || column.index === 5) column.place(halfAdder);
  if (column.index === 4) column.place(fullAdder);
  if (column.index === 3) {
    const [p30, p21, p12, p03] = column.take(4);
    column.place(momeni2, [p30, p12, p21, p03]);
  }
};

const exact = chained(exactCompressor, exactCompressor);
const halfExact = chained(momeni1, exactCompressor);
const BLOCKS = [exact, chained(momeni1, momeni1), unchained, halfExact, halfExact];

export const suresh = define({
  id: "mul/suresh",
  title: "Vedic multiplier of 4×4 Dadda blocks with Momeni's compressors",
  citation: SURESH,
  fidelity: "reconstruction",
  note:
    'The pin order was chosen to fit the printed outputs. The undefined "optimised" compressor is read as an exact ' +
    "one, which makes designs 3 and 4 the same circuit.",
  parameters: {
    width: choice("bits of each operand", [4, 8], 8),
    design: choice("the approximate block; 0 is exact", [0, 1, 2, 3, 4], 1),
    blocks: choice("approximate blocks of the four: the lowest, or all but the highest", [1, 3]),
  },
  build({ width, design, blocks }) {
    if (width === 4 && blocks !== 1)
      throw new InexactError("spec", `mul/suresh: blocks must be 1 when width=4; got ${blocks}`);
    const [lowest, middle] = [BLOCKS[design], blocks === 3 ? BLOCKS[design] : exact];
    return multiplier({ width }, (net, a, b) => {
      const block = (x: Bus, y: Bus, rule: ColumnRule): Bus => andProducts(net, x, y).stage(rule).add();
      if (width === 4) return block(a, b, lowest);
      const [[aLow, aHigh], [bLow, bHigh]] = [chunks(a, 4), chunks(b, 4)];
      const outer = [...block(aLow, bLow, lowest), ...block(aHigh, bHigh, exact)];
      const cross = rippleAdder(net, block(aHigh, bLow, middle), block(aLow, bHigh, middle));
      return rippleAdder(net, outer, shiftUp(cross, 4)).slice(0, 16);
    });
  },
});

import { exactCompressor } from "../../blocks/cell.js";
import { compressorTree } from "../../blocks/column-reductions.js";
import { partialProducts } from "../../blocks/partial-products.js";
import { akbari4 } from "../cell/akbari.js";
import { espositoCompressor } from "../cell/esposito.js";
import { lin42 } from "../cell/lin.js";
import { MA_COMPRESSORS } from "../cell/ma.js";
import { MOMENI, momeni1, momeni2 } from "../cell/momeni.js";
import { cellOrTable } from "../cell/table.js";
import { venkatachalam4 } from "../cell/venkatachalam.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, order, signed } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

const CELLS = [
  momeni2,
  momeni1,
  lin42,
  akbari4,
  venkatachalam4,
  espositoCompressor(4),
  ...Object.values(MA_COMPRESSORS),
  exactCompressor,
];

export const compressor = define({
  id: "mul/compressor",
  title: "Compressor tree of any cell, your own truth table included",
  citation: MOMENI,
  fidelity: "reconstruction",
  note: "The tree of mul/acm at any width, with exact 4:2 compressors wherever the cell does not go.",
  parameters: {
    width: widthFrom(2),
    cell: cellOrTable("the approximate cell", Object.fromEntries(CELLS.map((cell) => [cell.name, cell]))),
    columns: integer("low columns that take the cell", {
      min: 0,
      max: ({ width }) => 2 * width,
      default: ({ width }) => width,
    }),
    stage: integer("the one stage that takes the cell, from 1; or 0 for all", {
      min: 0,
      max: ({ width }) => Math.ceil(Math.log2(width)) - 1,
      default: 0,
    }),
    order,
    signed,
    adder: finalAdder("rca"),
  },
  build({ width, cell, columns, stage, order, signed, adder }) {
    const tree = compressorTree(
      (place) => (place.column < columns && (stage === 0 || place.stage === stage) ? cell : exactCompressor),
      { first: order },
    );
    return multiplier({ width, signed }, (net, a, b) => partialProducts(net, a, b, signed).reduce(tree).add(adder));
  },
});

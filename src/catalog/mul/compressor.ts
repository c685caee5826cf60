import { exactCompressor } from "../../blocks/cell.js";
import { compressorTree } from "../../blocks/column-reductions.js";
import { meanOfLowColumns, partialProducts } from "../../blocks/partial-products.js";
import { InexactError } from "../../support/errors.js";
import { COMPRESSOR_FAMILIES, COMPRESSORS } from "../cell/compressors.js";
import { MOMENI } from "../cell/momeni.js";
import { STROLLO, strollo2 } from "../cell/strollo.js";
import { cellOrTable } from "../cell/table.js";
import { SECOND_HAND } from "../citations.js";
import { define } from "../definition.js";
import { choice, integer, optional, type Earlier, type Parameter } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, order, signed } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

const aliases = Object.fromEntries(Object.entries(COMPRESSOR_FAMILIES).map(([family, [first]]) => [family, first]));

const largestProduct = ({ width }: Earlier): bigint => (1n << BigInt(2 * width)) - 1n;

const correction: Parameter<bigint | "mean"> = {
  about: "a constant that joins the partial products; mean is that of the truncated bits",
  range: (earlier) => `mean, or a whole number up to ${largestProduct(earlier)}`,
  values: () => ["0", "mean"],
  fallback: () => "0",
  parse(name, text, earlier) {
    if (text === "mean") return text;
    if (/^\d+$/.test(text) && BigInt(text) <= largestProduct(earlier)) return BigInt(text);
    throw new InexactError("spec", `${name} must be ${correction.range(earlier)}; got ${text}`);
  },
};

export const compressor = define({
  id: "mul/compressor",
  title: "Compressor tree of any cell, your own truth table or Verilog included",
  citation: MOMENI,
  fidelity: "reconstruction",
  note: "The tree of mul/acm at any width, with exact 4:2 compressors wherever no cell goes. Strollo's C-N is the default, and C-FULL has twice the columns.",
  parameters: {
    width: widthFrom(2),
    cell: cellOrTable("the approximate cell", COMPRESSORS, { aliases }),
    columns: integer("low columns that take the cell", {
      min: 0,
      max: ({ width }) => 2 * width,
      default: ({ width }) => width,
    }),
    stage: integer("the one stage that takes the cells, from 1; or 0 for all", {
      min: 0,
      max: ({ width }) => Math.ceil(Math.log2(width)) - 1,
      default: 0,
    }),
    order,
    signed,
    adder: finalAdder("rca"),
    pins: optional(
      choice("a cell's pins take their bits in the column's order, or by signal probability", ["order", "probability"]),
    ),
    truncate: optional(
      integer("low columns that are left out", { min: 0, max: ({ width }) => 2 * width - 2, default: 0 }),
    ),
    constant: optional(correction),
    upper: optional(
      cellOrTable("the cell above those columns", { exact42: exactCompressor, ...COMPRESSORS }, { aliases }),
    ),
    upto: optional(
      integer("the column at which the upper cell ends", {
        min: ({ columns }) => columns,
        max: ({ width }) => 2 * width,
        default: ({ width }) => 2 * width,
      }),
    ),
  },
  build({ width, cell, columns, stage, order, signed, adder, pins, truncate, constant, upper, upto }) {
    const tree = compressorTree(
      (place) => {
        if (place.column >= upto || (stage !== 0 && place.stage !== stage)) return exactCompressor;
        return place.column < columns ? cell : upper;
      },
      { first: order, pins },
    );
    const added = constant === "mean" ? (meanOfLowColumns(width, truncate, signed) + 2n) / 4n : constant;
    return multiplier({ width, signed }, (net, a, b) =>
      partialProducts(net, a, b, signed).truncate(truncate).plus(added).reduce(tree).add(adder),
    );
  },
});

export const strollo = define({
  id: "mul/strollo",
  title: "Strollo's multiplier C-N, with its compressor in the lower half",
  citation: STROLLO,
  fidelity: "reproduced",
  note: `${SECOND_HAND} They are for 8 bits and signed=1. It is mul/compressor with cell=strollo2 and pins=probability.`,
  parameters: { width: widthFrom(2, 1, 8), signed, adder: finalAdder("rca") },
  build({ width, signed, adder }) {
    const tree = compressorTree(({ column }) => (column < width ? strollo2 : exactCompressor), { pins: "probability" });
    return multiplier({ width, signed }, (net, a, b) => partialProducts(net, a, b, signed).reduce(tree).add(adder));
  },
});

import { dadda, placeAdders } from "../../blocks/column-reductions.js";
import { baughWooleyProducts } from "../../blocks/partial-products.js";
import { FOUR_INPUT_CELLS, THREE_INPUT_CELLS } from "../cell/sign-focused.js";
import { KRISHNA } from "../citations.js";
import { define } from "../definition.js";
import { choice, named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";

const DROPPED_COLUMNS = 7;
/** The mean of the dropped columns, rounded to 2^6 + 2^7. */
const COMPENSATION = 192;
/** Dadda's first height for eight rows. */
const FIRST_TARGET = 6;

export const krishna = define({
  id: "mul/krishna",
  title: "Truncated signed multiplier with sign-focused compressors",
  citation: KRISHNA,
  fidelity: "reconstruction",
  note:
    "The wiring could not be recovered, and no reading gives the paper's error figures. Its one approximate 4:2 " +
    "compressor is left out, since neither its table nor its place is given.",
  parameters: {
    width: choice("bits of each operand", [8]),
    cell3: named("the three-input cell of column 8", THREE_INPUT_CELLS),
    cell4: named("the four-input cell of column 7", FOUR_INPUT_CELLS),
    adder: finalAdder("rca"),
  },
  build: ({ width, cell3, cell4, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) =>
      baughWooleyProducts(net, a, b)
        .truncate(DROPPED_COLUMNS)
        .plus(COMPENSATION)
        // The inverted product a1·b7 is mostly 1, and becomes a constant.
        .filter((column, row) => column !== 8 || row !== 7)
        .plus(2 ** 8)
        // Each of the three cells takes over one constant 1.
        .stage((column) => {
          if (column.index === 7) column.place(cell4, column.bits.splice(-4).reverse());
          if (column.index === 8) for (const cell of [cell3, THREE_INPUT_CELLS.exact]) column.place(cell);
          placeAdders(column, FIRST_TARGET);
        })
        .reduce(dadda)
        .add(adder),
    ),
});

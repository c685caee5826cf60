import { shiftUp } from "../../blocks/bus.js";
import { placeAdders } from "../../blocks/column-reductions.js";
import { sumWords } from "../../blocks/exact-sums.js";
import { andProducts } from "../../blocks/partial-products.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { LIN, lin42 } from "../cell/lin.js";
import { define } from "../definition.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

const NIBBLE = 4;

/** Exact but for the counter on its tallest column, so that only 15 × 15 is wrong. */
function nibbleProduct(net: Builder, x: Bus, y: Bus): Bus {
  return andProducts(net, x, y)
    .stage((column) => {
      if (column.bits.length === NIBBLE) column.place(lin42);
      placeAdders(column, 2);
    })
    .add();
}

export const icm = define({
  id: "mul/icm",
  title: "Multiplier of 4×4 blocks with an inaccurate counter",
  citation: LIN,
  fidelity: "close",
  note: "It has no correction stage. The survey's error rate and mean error are 5% higher, for a cause that it does not give.",
  parameters: { width: widthFrom(NIBBLE, NIBBLE), adder: finalAdder("rca") },
  build: ({ width, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const products = chunks(b, NIBBLE).flatMap((y, j) =>
        chunks(a, NIBBLE).map((x, i) => shiftUp(nibbleProduct(net, x, y), NIBBLE * (i + j))),
      );
      return products.length === 1 ? products[0] : sumWords(net, products, 2 * width, adder);
    }),
});

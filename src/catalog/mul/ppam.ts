import { dadda } from "../../blocks/column-reductions.js";
import { andProducts } from "../../blocks/partial-products.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

export const ppam = define({
  id: "mul/ppam",
  title: "Multiplier with perforated partial products",
  citation:
    'G. Zervakis, K. Tsoumanis, S. Xydis, D. Soudris and K. Pekmestzi, "Design-Efficient Approximate Multiplication Circuits Through Partial Product Perforation", IEEE Trans. VLSI Systems 24(10), 2016',
  fidelity: "reconstruction",
  note: "The rows that are left go to a Dadda tree. It has not been checked against the paper's figures.",
  parameters: {
    width: widthFrom(1),
    j: integer("the first row left out", { min: 0, max: ({ width }) => width - 1, default: 1 }),
    k: integer("rows left out", { min: 0, max: ({ width, j }) => width - j, default: 3 }),
    adder: finalAdder("rca"),
  },
  build: ({ width, j, k, adder }) =>
    multiplier({ width }, (net, a, b) =>
      andProducts(net, a, b)
        .filter((_, row) => row < j || row >= j + k)
        .reduce(dadda)
        .add(adder),
    ),
});

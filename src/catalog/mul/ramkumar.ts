import { lookaheadAdder } from "../../blocks/adders.js";
import { dadda } from "../../blocks/column-reductions.js";
import { excessOneAdder } from "../../blocks/hybrid-adders.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import type { Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { RAMKUMAR } from "../citations.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";

export const ramkumar = define({
  id: "mul/ramkumar",
  title: "Dadda multiplier in two parts that are reduced side by side (exact)",
  citation: RAMKUMAR,
  fidelity: "reproduced",
  note: "The paper gives the hybrid adder's blocks at 8 and 16 bits. Other widths extend their pattern.",
  parameters: {
    width: widthFrom(2),
    final: named("the adder that joins the parts", { hybrid: excessOneAdder, cla: lookaheadAdder }),
  },
  build: ({ width, final }) =>
    multiplier({ width }, (net, a, b) => {
      const { columns } = andProducts(net, a, b);
      const sumOf = (part: readonly Bus[]): Bus => BitMatrix.fromColumns(net, part).reduce(dadda).add(lookaheadAdder);
      // No carry crosses between the parts, so the lower one needs columns to grow into.
      const overlap = range(Math.ceil(Math.log2(width))).map((): Bus => []);
      const low = sumOf([...columns.slice(0, width), ...overlap]);
      const high = sumOf(columns.slice(width));
      return [...low.slice(0, width), ...final(net, high, low.slice(width)).slice(0, width)];
    }),
});

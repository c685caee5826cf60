import { shiftUp } from "../../blocks/bus.js";
import { andProducts, partialProducts } from "../../blocks/partial-products.js";
import { array as carrySaveArray, wallace } from "../../blocks/row-reductions.js";
import { asDescribedIn, JIANG, MAHDIANI } from "../citations.js";
import { define } from "../definition.js";
import { integer, named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, signed } from "./tree-parameters.js";
import { clearedBits, widthFrom } from "./widths.js";

const width = widthFrom(1);
const adder = finalAdder("rca");

export const array = define({
  id: "mul/array",
  title: "Carry-save array multiplier (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width, signed, adder },
  build: ({ width, signed, adder }) =>
    multiplier({ width, signed }, (net, a, b) => partialProducts(net, a, b, signed).reduce(carrySaveArray).add(adder)),
});

export const bam = define({
  id: "mul/bam",
  title: "Broken-array multiplier",
  citation: asDescribedIn(JIANG, MAHDIANI),
  fidelity: "reproduced",
  parameters: {
    width,
    vbl: integer("vertical break: low columns left out", {
      min: 0,
      max: ({ width }) => 2 * width - 1,
      default: ({ width }) => width,
    }),
    hbl: integer("horizontal break: low rows left out", { min: 0, max: ({ width }) => width, default: 0 }),
    adder,
  },
  build: ({ width, vbl, hbl, adder }) =>
    multiplier({ width }, (net, a, b) =>
      andProducts(net, a, b)
        .filter((column, row) => column >= vbl && row >= hbl)
        .reduce(carrySaveArray)
        .add(adder),
    ),
});

export const trum = define({
  id: "mul/trum",
  title: "Multiplier of truncated operands",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: {
    width,
    k: clearedBits,
    tree: named("the reduction; it changes only the cost", { array: carrySaveArray, wallace }),
    adder,
  },
  build: ({ width, k, tree, adder }) =>
    multiplier({ width }, (net, a, b) =>
      shiftUp(andProducts(net, a.slice(k), b.slice(k)).reduce(tree).add(adder), 2 * k),
    ),
});

import { boothMatrix, boothProducts, boothRows } from "../../blocks/booth.js";
import { wallace } from "../../blocks/row-reductions.js";
import { approximateTriple } from "../../blocks/triplers.js";
import { recodingParameters } from "../add/triplers.js";
import { JIANG_RADIX_8 } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

const [width, adder] = [widthFrom(1), finalAdder("rca")];

export const booth8 = define({
  id: "mul/booth8",
  title: "Radix-8 Booth multiplier (exact)",
  citation: JIANG_RADIX_8,
  fidelity: "reproduced",
  parameters: { width, adder },
  build: ({ width, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) =>
      boothProducts(net, a, b, { radix: 8 }).reduce(wallace).add(adder),
    ),
});

export const abm = define({
  id: "mul/abm",
  title: "Radix-8 Booth multiplier with an approximate recoding adder",
  citation: JIANG_RADIX_8,
  fidelity: "reproduced",
  note: "It is b that is recoded. The fixed-width form, trunc = width − 1, adds 2^width: a constant published for width 16 alone.",
  parameters: {
    width,
    ...recodingParameters("recover"),
    trunc: integer("low columns left out", { min: 0, max: ({ width }) => width - 1, default: 0 }),
    adder,
  },
  build: ({ width, k, fix, trunc, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) => {
      const rows = boothRows(net, a, b, { radix: 8, tripled: approximateTriple(net, a, k, fix) });
      const compensation = trunc > 0 && trunc === width - 1 ? 1n << BigInt(width) : 0n;
      return boothMatrix(net, rows, 2 * width, trunc)
        .plus(compensation)
        .reduce(wallace)
        .add(adder);
    }),
});

import { dadda } from "../../blocks/column-reductions.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { partialProducts } from "../../blocks/partial-products.js";
import type { Adder } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { asDescribedIn, ESPOSITO, JIANG } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, signed } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** The product of two 2-bit digits x and y, from its partial products p = x0·y0, q = x1·y0, r = x0·y1, s = x1·y1. */
type DigitProduct = (net: Builder, p: Wire, q: Wire, r: Wire, s: Wire) => Bus;

const kulkarni: DigitProduct = (net, p, q, r, s) => [p, net.or(q, r), s];

const REHMAN_BLOCKS: Record<number, DigitProduct> = {
  2: (net, _p, q, r, s) => [net.and(q, r), net.xor(q, r), net.xor(s, net.and(q, r)), net.and(q, r)],
  3: (net, p, q, r, s) => [p, net.xor(q, r), net.xor(s, net.and(p, q, r, s))],
  4: (net, p, q, r, s) => [p, net.xor(q, r), s],
  5: (net, p, q, r, s) => [p, net.xor(q, r), net.nor(p, s)],
};

/** Replaces each square of four partial products by its block's result. */
function inDigits(products: BitMatrix, block: DigitProduct): BitMatrix {
  const { net, rows } = products;
  const bit = (i: number, j: number): Wire => rows[j][i + j] ?? net.zero;
  const starts = range(rows.length / 2).map((digit) => 2 * digit);
  const columns = range(products.width).map((): Wire[] => []);
  for (const j of starts) {
    for (const i of starts) {
      const word = block(net, bit(i, j), bit(i + 1, j), bit(i, j + 1), bit(i + 1, j + 1));
      word.forEach((wire, place) => columns[i + j + place].push(wire));
    }
  }
  return products.rearrange((_, column) => columns[column]);
}

const digitMultiplier = (values: { width: number; signed: boolean; adder: Adder }, block: DigitProduct): Circuit =>
  multiplier(values, (net, a, b) =>
    inDigits(partialProducts(net, a, b, values.signed), block)
      .reduce(dadda)
      .add(values.adder),
  );

const width = widthFrom(2, 2);
const adder = finalAdder("rca");

export const udm = define({
  id: "mul/udm",
  title: "Underdesigned multiplier: 2×2 blocks in which 3×3 is 7",
  citation: asDescribedIn(
    JIANG,
    'P. Kulkarni, P. Gupta and M. Ercegovac, "Trading Accuracy for Power with an Underdesigned Multiplier Architecture", VLSI Design, 2011',
  ),
  fidelity: "reproduced",
  note: "The signed form is that of Esposito et al.: the same blocks on Baugh-Wooley products.",
  parameters: { width, signed, adder },
  build: (values) => digitMultiplier(values, kulkarni),
});

export const rehman = define({
  id: "mul/rehman",
  title: "Multiplier of Rehman's approximate 2×2 blocks",
  citation: asDescribedIn(
    ESPOSITO,
    'S. Rehman, W. El-Harouni, M. Shafique, A. Kumar and J. Henkel, "Architectural-Space Exploration of Approximate Multipliers", ICCAD, 2016',
  ),
  fidelity: "reproduced",
  note: "The published number of effective bits differs for variant 5, and for variant 2 when signed.",
  parameters: { width, variant: choice("the block, AM2 to AM5", [2, 3, 4, 5]), signed, adder },
  build: (values) => digitMultiplier(values, REHMAN_BLOCKS[values.variant]),
});

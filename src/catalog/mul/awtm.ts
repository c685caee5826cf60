import { enableWord, orWords, selectWord } from "../../blocks/bitwise.js";
import { shiftUp } from "../../blocks/bus.js";
import { lowProduct } from "../../blocks/exact-sums.js";
import { leadingOne } from "../../blocks/leading-one.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import type { Adder } from "../../blocks/ripple.js";
import { wallace } from "../../blocks/row-reductions.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { BHARDWAJ } from "../citations.js";
import { define } from "../definition.js";
import { flag, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

type Product = (net: Builder, a: Bus, x: Bus, adder: Adder) => Bus;

/** Guesses the carry into the upper half from the column under it. */
function predictCarry(net: Builder, [c0, c1, ...rest]: Bus): Wire {
  return net.or(rest.length > 2 ? net.or(c0, c1) : net.and(c0, c1), ...rest);
}

const exact: Product = (net, a, x, adder) => andProducts(net, a, x).reduce(wallace).add(adder);

/** From the bottom: an exact quarter, a quarter of ones, and the upper half with a predicted carry. */
const block: Product = (net, a, x, adder) => {
  const [size, half] = [a.length, a.length / 2];
  const products = andProducts(net, a, x);
  const carry = predictCarry(net, products.columns[size - 1]);
  const upper = products
    .truncate(size)
    .plusRow(shiftUp([carry], size))
    .reduce(wallace)
    .add(adder);
  return [...lowProduct(net, a, x, half), ...net.constant(-1, half), ...upper.slice(size)];
};

/** The smallest block that holds both operands, or 0 if either is. */
const sizeAwareBlock: Product = (net, a, x, adder) => {
  const pairs = chunks(orWords(net, [a, x]), 2).map((pair) => net.or(...pair));
  const sizes = enableWord(net, net.and(net.or(...a), net.or(...x)), leadingOne(net, pairs));
  const blocks = pairs.map((_, pair) => block(net, a.slice(0, 2 * pair + 2), x.slice(0, 2 * pair + 2), adder));
  return selectWord(net, sizes, blocks);
};

/** The exact sum of four products of halves, given as low·low, low·high, high·low and high·high. */
function fromHalves(parts: readonly Product[]): Product {
  return (net, a, x, adder) => {
    const half = a.length / 2;
    const [[aLow, aHigh], [xLow, xHigh]] = [chunks(a, half), chunks(x, half)];
    const rows = [
      [...parts[0](net, aLow, xLow, adder), ...parts[3](net, aHigh, xHigh, adder)],
      shiftUp(parts[1](net, aLow, xHigh, adder), half),
      shiftUp(parts[2](net, aHigh, xLow, adder), half),
    ];
    return BitMatrix.fromRows(net, rows, 4 * half)
      .reduce(wallace)
      .add(adder);
  };
}

const registered =
  (product: Product): Product =>
  (net, ...operands) =>
    net.delay(product(net, ...operands));

const adder = finalAdder("rca");

export const awtmBlock = define({
  id: "mul/awtm-block",
  title: "Building block of the approximate Wallace tree multiplier",
  citation: BHARDWAJ,
  fidelity: "reproduced",
  note: "Checked at width 8. At widths 2 and 4 the paper leaves open which bits predict the carry.",
  parameters: { width: widthFrom(2, 2, 8), adder },
  build: ({ width, adder }) => multiplier({ width }, (net, a, b) => block(net, a, b, adder)),
});

export const awtm = define({
  id: "mul/awtm",
  title: "Approximate Wallace tree multiplier",
  citation: BHARDWAJ,
  fidelity: "reproduced",
  note: "Mode 4 meets the published figures, and modes 1 to 3 come close; at width 8 the largest products of modes 1 and 2 wrap around. aware=1 is a reconstruction: a block gives 0 for a zero operand, and else shrinks to the even size that holds both.",
  parameters: {
    width: widthFrom(4, 4),
    mode: integer("exact quarters of the top product; fewer than 4 need a width that 8 divides", {
      min: ({ width }) => (width % 8 === 0 ? 1 : 4),
      max: 4,
      default: 4,
    }),
    aware: flag("blocks shrink to suit their operands"),
    pipeline: flag("two stages, with registers between the seven products and their additions"),
    adder,
  },
  build: ({ width, mode, aware, pipeline, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const [whole, inexact] = [exact, aware ? sizeAwareBlock : block].map((part) =>
        pipeline ? registered(part) : part,
      );
      const top = fromHalves([4, 3, 2, 1].map((exactFrom) => (mode >= exactFrom ? whole : inexact)));
      return fromHalves([inexact, inexact, inexact, top])(net, a, b, adder);
    }),
});

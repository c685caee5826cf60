import { orWords, xorWords } from "../../blocks/bitwise.js";
import { resize, shiftUp } from "../../blocks/bus.js";
import { halfAdder, numberedPins, SUM_AND_CARRY, SUM_CARRY_AND_COUT, type Cell } from "../../blocks/cell.js";
import { dadda } from "../../blocks/column-reductions.js";
import { lowProduct, multiplyWords, sumWords } from "../../blocks/exact-sums.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";
import { asDescribedIn, GUO } from "../citations.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { eightBits } from "./widths.js";

/** A 4 × 4 multiplier. */
type Block = (net: Builder, a: Bus, b: Bus) => Bus;

/** Two 4 × 2 products and an adder, whose bit 3 is lost where both of its lowest positions generate a carry. */
const ullah: Block = (net, a, b) => {
  const [low, high] = chunks(b, 2).map((digit) => multiplyWords(net, a, digit));
  const product = resize([low[0], low[1], ...rippleAdder(net, low.slice(2), high)], 8);
  return product.with(3, net.and(product[3], net.nand(low[2], low[3], high[0], high[1])));
};

/** Each of the middle bits comes from a 3 × 3 product of its own, and the top ones from a 2 × 2. */
const sma: Block = (net, a, b) => {
  const low = (x: Bus, y: Bus): Bus => lowProduct(net, x, y, 3);
  return [
    ...low(a, b),
    net.xor(low(a.slice(1), b)[2], net.and(a[0], b[3])),
    low(a.slice(1), b.slice(1))[2],
    ...multiplyWords(net, a.slice(2), b.slice(2)).slice(1),
  ];
};

/** Counts four bits, but gives 3 for 4. */
const saturatingCounter: Cell = {
  name: "count-to-3",
  pins: numberedPins(4),
  outputs: SUM_AND_CARRY,
  equations(net, [x1, x2, x3, x4]) {
    const first = net.fullAdder(x1, x2, x3);
    const { sum, carry } = net.halfAdder(first.sum, x4);
    return { sum: net.or(sum, net.and(first.carry, carry)), carry: net.or(first.carry, carry) };
  },
};

/** Counts a column of four products, but gives 2 where the outer two and just one of the inner are set. */
const lossyCounter: Cell = {
  name: "lossy-count",
  pins: numberedPins(4),
  outputs: SUM_CARRY_AND_COUT,
  equations(net, [x1, x2, x3, x4]) {
    const inner = net.halfAdder(x2, x3);
    const { sum, carry } = net.fullAdder(x1, x4, inner.sum);
    return { sum: net.and(sum, net.not(carry)), carry, cout: inner.carry };
  },
};

/** Places each cell on the products of its column and on any carry into column 2, then sums exactly. */
const sumWith = (products: BitMatrix, cells: Readonly<Record<number, Cell>>): Bus =>
  products
    .stage((column) => {
      if (column.index === 2) column.bits.push(...column.carries.splice(0));
      if (column.index in cells) column.place(cells[column.index]);
    })
    .reduce(dadda)
    .add();

const l1: Block = (net, a, b) => sumWith(andProducts(net, a, b), { 1: halfAdder, 2: saturatingCounter });

const l2: Block = (net, a, b) =>
  sumWith(andProducts(net, a, b), { 1: halfAdder, 2: saturatingCounter, 3: lossyCounter });

/** The product a2·b0 leaves column 2, and is ORed into result bit 1. */
const l3: Block = (net, a, b) => {
  const product = sumWith(
    andProducts(net, a, b).filter((column, row) => column !== 2 || row !== 0),
    { 3: lossyCounter },
  );
  return product.with(1, net.or(product[1], net.and(a[2], b[0])));
};

/** An 8 × 8 multiplier from the block of the upper nibbles, that of the other three pairs, and a way to join their rows. */
const fromNibbles = (top: Block, other: Block, join: (net: Builder, rows: readonly Bus[]) => Bus): Circuit =>
  multiplier({ width: 8 }, (net, a, b) => {
    const [[aLow, aHigh], [bLow, bHigh]] = [chunks(a, 4), chunks(b, 4)];
    const outer = [...other(net, aLow, bLow), ...top(net, aHigh, bHigh)];
    return join(net, [outer, shiftUp(other(net, aLow, bHigh), 4), shiftUp(other(net, aHigh, bLow), 4)]);
  });

/** The OR of the rows, and in columns 7 to 11 also of a carry from the column below alone. */
function orWithCarries(net: Builder, [x, y, z]: readonly Bus[]): Bus {
  const carries = range(6, 11).map((column) => net.majority(x[column], y[column], z[column]));
  return orWords(net, [x, y, z, shiftUp(carries, 7)]);
}

export const cc = define({
  id: "mul/cc",
  title: "FPGA multiplier of 4 × 4 blocks, joined without carries",
  citation: asDescribedIn(
    GUO,
    'S. Ullah, S. Rehman et al., "Area-Optimized Low-Latency Approximate Multipliers for FPGA-based Hardware Accelerators", DAC 2018',
  ),
  fidelity: "reproduced",
  note: "Guo's figures are those of exact blocks. block=ullah is a reconstruction of the original's, which is 8 too low on six inputs.",
  parameters: { width: eightBits, block: named<string, Block>("the 4 × 4 block", { exact: multiplyWords, ullah }) },
  build: ({ block }) => fromNibbles(block, block, xorWords),
});

export const sma2 = define({
  id: "mul/sma2",
  title: "FPGA multiplier of 4 × 4 blocks without carry chains",
  citation: asDescribedIn(
    GUO,
    'S. Ullah, S. S. Murthy and A. Kumar, "SMApproxLib: Library of FPGA-based Approximate Multipliers", DAC 2018',
  ),
  fidelity: "reproduced",
  parameters: { width: eightBits },
  build: () => fromNibbles(multiplyWords, sma, (net, rows) => sumWords(net, rows, 16)),
});

const yao = {
  citation: asDescribedIn(
    GUO,
    'S. Yao and L. Zhang, "Hardware-Efficient FPGA-Based Approximate Multipliers for Error-Tolerant Computing", ICFPT 2022',
  ),
  fidelity: "reproduced",
  note: "The function of the original's look-up tables, in gates of our own.",
  parameters: { width: eightBits },
} as const;

export const lm1 = define({
  id: "mul/lm1",
  title: "FPGA multiplier of 4 × 4 blocks joined by OR, the more accurate form",
  ...yao,
  build: () => fromNibbles(l1, l1, orWithCarries),
});

export const lm2 = define({
  id: "mul/lm2",
  title: "FPGA multiplier of 4 × 4 blocks joined by OR, the smaller form",
  ...yao,
  build: () => fromNibbles(l2, l3, orWithCarries),
});

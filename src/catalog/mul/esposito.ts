import { fullAdder, halfAdder } from "../../blocks/cell.js";
import { dadda } from "../../blocks/column-reductions.js";
import type { Column } from "../../blocks/column.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { partialProducts } from "../../blocks/partial-products.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { espositoCompressor } from "../cell/esposito.js";
import { ESPOSITO } from "../citations.js";
import { define } from "../definition.js";
import { choice, flag } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, signed } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** The cells of one column in one step: numbers of exact adders, and the inputs of its one compressor. */
interface Allocation {
  readonly full: number;
  readonly half: number;
  readonly compressed: number;
}

/** The paper's Algorithm 1: in the upper half, as many exact adders as the next two columns can take carries from. */
function allocate(column: Column, heights: readonly number[], target: number): Allocation {
  const [own, next = 0, afterNext = 0] = heights.slice(column.index);
  if (column.index < heights.length / 2) return { full: 0, half: 0, compressed: own > 2 ? own : 0 };

  const excess = Math.max(0, column.height - target);
  const nextCanShed = Math.min(2 * (target - Math.ceil(afterNext / 3)), Math.floor((2 * next) / 3));
  const allowed = Math.max(0, nextCanShed - next + target);
  if (allowed >= Math.ceil(excess / 2)) return { full: excess >> 1, half: excess & 1, compressed: 0 };
  const compressed = 2 * (excess - 2 * allowed);
  // The 3/2 compressor sheds a bit as the 2/1 does, and errs a quarter as often.
  return { full: allowed, half: 0, compressed: compressed === 2 && own - 3 * allowed >= 3 ? 3 : compressed };
}

/** Reorders a column's bits, and takes out those of its compressor. The exact adders then take from the front. */
type Wiring = (bits: Wire[], cells: Allocation, inverted: ReadonlySet<Wire>) => Bus;

// Inverted products are mostly 1, so both wirings steer them away from the compressor.
const addersFirst: Wiring = (bits, { full, half, compressed }, inverted) => {
  const exactPins = 3 * full + 2 * half;
  if (exactPins > 0 && inverted.has(bits[bits.length - 1])) bits.splice(exactPins - 1, 0, ...bits.splice(-1));
  return bits.splice(exactPins, compressed);
};

const compressorFirst: Wiring = (bits, { compressed }, inverted) => {
  if (compressed < bits.length) bits.sort((x, y) => Number(inverted.has(x)) - Number(inverted.has(y)));
  return bits.splice(0, compressed);
};

function halve(matrix: BitMatrix, target: number, wiring: Wiring, inverted: ReadonlySet<Wire>): BitMatrix {
  const { heights } = matrix;
  return matrix.stage((column) => {
    const cells = allocate(column, heights, target);
    const pins = wiring(column.bits, cells, inverted);
    column.placeMany(cells.full, fullAdder);
    column.placeMany(cells.half, halfAdder);
    if (pins.length > 0) column.place(espositoCompressor(pins.length), pins);
    return [...column.sums, ...column.bits, ...column.carries];
  });
}

/** The Baugh-Wooley products with one sign bit in them: the two ends of each upper column but the top one. */
function invertedProducts({ columns, width }: BitMatrix): Wire[] {
  return columns.slice(width / 2 - 1, width - 2).flatMap((bits) => [bits[0], bits[bits.length - 1]]);
}

export const esposito = define({
  id: "mul/esposito",
  title: "Multiplier with equal-weight approximate compressors",
  citation: ESPOSITO,
  fidelity: "close",
  note:
    "The paper gives no wiring; this one was fitted to its tables. It reproduces them, except that the error rate of " +
    "unsigned steps=1,trunc=0 is up to 0.03 lower and the mean error of signed steps=2 is up to 12% higher.",
  parameters: {
    width: widthFrom(4),
    steps: choice("approximate steps, each of which halves the height", [1, 2]),
    trunc: flag("leave out the width − 1 low columns"),
    signed,
    adder: finalAdder("kogge-stone"),
  },
  build: ({ width, steps, trunc, signed, adder }) =>
    multiplier({ width, signed }, (net, a, b) => {
      const products = partialProducts(net, a, b, signed);
      const inverted = new Set(signed ? invertedProducts(products) : []);
      let matrix = halve(products.truncate(trunc ? width - 1 : 0), Math.ceil(width / 2), addersFirst, inverted);
      if (steps === 2) matrix = halve(matrix, Math.ceil(width / 4), compressorFirst, inverted);
      return matrix.reduce(dadda).add(adder);
    }),
});

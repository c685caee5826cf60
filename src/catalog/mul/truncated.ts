import { boothProducts } from "../../blocks/booth.js";
import { clearLow } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { andProducts, baughWooleyProducts } from "../../blocks/partial-products.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { range, sum } from "../../support/arrays.js";
import { define } from "../definition.js";
import { flag, integer, named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

interface Rows {
  readonly signed: boolean;
  readonly products: (net: Builder, a: Bus, b: Bus) => BitMatrix;
  /** The mean of the bits in the `cut` ≤ `width` lowest columns, for uniform operands, in 16ths. */
  readonly mean: (width: number, cut: number) => bigint;
}

const power = (exponent: number): bigint => 1n << BigInt(exponent);

/** Column c holds c + 1 bits, each set with a chance of 1/4. */
const andMean = (_: number, cut: number): bigint => 4n * (BigInt(cut - 1) * power(cut) + 1n);

/** The two inverted bits of column `width` − 1 are set with a chance of 3/4. */
const baughWooleyMean = (width: number, cut: number): bigint =>
  andMean(width, cut) + (cut === width ? 16n * power(width - 1) : 0n);

/**
 * Digits d and −d together leave exactly 2^`cut` in the dropped columns. Only the most negative digit of the first
 * row has no opposite; it is a power of two, so the low bits of its row are all ones.
 */
function booth(radix: 4 | 8): Rows {
  const step = Math.log2(radix);
  return {
    signed: true,
    products: (net, a, b) => boothProducts(net, a, b, { radix }),
    mean(width, cut) {
      const digits = (row: number): number => 2 ** Math.min(step, width - row * step);
      const nonZeroSixteenths = sum(range(Math.ceil(cut / step)).map((row) => 16 - 16 / digits(row)));
      const unmatched = BigInt(Math.min(digits(0) / 2, 2 ** cut) * (16 / digits(0)));
      return cut === 0 ? 0n : (BigInt(nonZeroSixteenths) * power(cut) + unmatched) / 2n;
    },
  };
}

const ROWS = {
  and: { signed: false, products: andProducts, mean: andMean },
  "baugh-wooley": { signed: true, products: baughWooleyProducts, mean: baughWooleyMean },
  booth4: booth(4),
  booth8: booth(8),
} satisfies Record<string, Rows>;

export const truncated = define({
  id: "mul/truncated",
  title: "Truncated multiplier, with guard columns, rounding and a correction constant",
  citation:
    'M. J. Schulte and E. E. Swartzlander Jr., "Truncated Multiplication with Correction Constant", VLSI Signal Processing VI, 1993',
  fidelity: "reconstruction",
  note: "The general scheme on a Dadda tree, not one paper's circuit. Rounding needs a guard column to have any effect.",
  parameters: {
    width: widthFrom(2),
    rows: named("the partial products; all but `and` take two's complement operands", ROWS),
    drop: integer("low result bits that are 0", { min: 0, max: ({ width }) => width, default: ({ width }) => width }),
    guard: integer("of their columns, the top ones that are summed for their carries", {
      min: 0,
      max: ({ drop }) => drop,
      default: 0,
    }),
    round: flag("round the sum to the nearest result, ties up, instead of down"),
    constant: flag("add the mean of the bits left out, to the nearest unit of the lowest column that is summed"),
    adder: finalAdder("rca"),
  },
  build: ({ width, rows, drop, guard, round, constant, adder }) =>
    multiplier({ width, signed: rows.signed }, (net, a, b) => {
      const cut = drop - guard;
      const correction = constant ? ((rows.mean(width, cut) + 8n * power(cut)) / (16n * power(cut))) * power(cut) : 0n;
      const half = round && guard > 0 ? power(drop - 1) : 0n;
      const matrix = rows
        .products(net, a, b)
        .truncate(cut)
        .plus(correction + half);
      return clearLow(matrix.reduce(dadda).add(adder), drop);
    }),
});

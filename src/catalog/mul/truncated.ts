import { boothMatrix, boothRows } from "../../blocks/booth.js";
import { clearLow } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { meanOfLowColumns, partialProducts } from "../../blocks/partial-products.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { range, sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { sumOf } from "../../support/integers.js";
import { define } from "../definition.js";
import { flag, integer, named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

interface Rows {
  readonly signed: boolean;
  /** The product without its `cut` lowest columns. */
  readonly products: (net: Builder, a: Bus, b: Bus, cut: number) => BitMatrix;
  /** The mean of what those columns hold, for uniform operands, in 16ths. */
  readonly mean: (width: number, cut: number) => bigint;
}

const power = (exponent: number): bigint => 1n << BigInt(exponent);

function plain(signed: boolean): Rows {
  // Baugh-Wooley's constant has a one in column `width`, which goes with that column.
  const constant = (width: number, cut: number): bigint => (signed && cut > width ? power(width) : 0n);
  return {
    signed,
    products: (net, a, b, cut) => partialProducts(net, a, b, signed).truncate(cut).plus(-constant(a.length, cut)),
    mean: (width, cut) => 4n * meanOfLowColumns(width, cut, signed) + 16n * constant(width, cut),
  };
}

/**
 * Digits d and −d together leave exactly 2^`cut` in the dropped columns. Only the most negative digit of the first
 * row has no opposite; it is a power of two, so the low bits of its row are all ones.
 */
function booth(radix: 4 | 8): Rows {
  const step = Math.log2(radix);
  return {
    signed: true,
    products(net, a, b, cut) {
      const rows = boothRows(net, a, b, { radix });
      // Each row is rounded down by up to 2^cut, and together they must not take the sum below the least result.
      const most = 2 * a.length - 2 - Math.ceil(Math.log2(rows.length));
      if (cut > most)
        throw new InexactError(
          "spec",
          `mul/truncated: with these Booth rows, drop − guard must be at most ${most}; got ${cut}`,
        );
      return boothMatrix(net, rows, 2 * a.length, cut);
    },
    mean(width, cut) {
      const digits = (row: number): number => 2 ** Math.min(step, width - row * step);
      const nonZeroSixteenths = sum(range(Math.ceil(Math.min(cut, width) / step)).map((row) => 16 - 16 / digits(row)));
      const unmatched = BigInt(Math.min(digits(0) / 2, 2 ** cut) * (16 / digits(0)));
      return cut === 0 ? 0n : (BigInt(nonZeroSixteenths) * power(cut) + unmatched) / 2n;
    },
  };
}

const ROWS = { and: plain(false), "baugh-wooley": plain(true), booth4: booth(4), booth8: booth(8) };

const largestSum = ({ heights }: BitMatrix): bigint =>
  sumOf(heights.map((bits, column) => BigInt(bits) * power(column)));

export const truncated = define({
  id: "mul/truncated",
  title: "Truncated multiplier, with guard columns, rounding and a correction constant",
  citation:
    'M. J. Schulte and E. E. Swartzlander Jr., "Truncated Multiplication with Correction Constant", VLSI Signal Processing VI, 1993',
  fidelity: "reconstruction",
  note: "The general scheme on a Dadda tree, not one paper's circuit. Rounding needs a guard column to have any effect. A sum that rounds past the largest result stays there.",
  parameters: {
    width: widthFrom(2),
    rows: named("the partial products; all but `and` take two's complement operands", ROWS),
    drop: integer("low result bits that are 0", {
      min: 0,
      max: ({ width }) => 2 * width - 2,
      default: ({ width }) => width,
    }),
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
      const products = rows.products(net, a, b, cut);
      const total = (matrix: BitMatrix): Bus =>
        matrix
          .plus(correction + half)
          .reduce(dadda)
          .add(adder);
      if (rows.signed || largestSum(products) + correction + half < power(2 * width))
        return clearLow(total(products), drop);
      const wide = total(BitMatrix.fromRows(net, products.rows, 2 * width + 1));
      return clearLow(
        wide.slice(0, -1).map((wire) => net.or(wire, wide[2 * width])),
        drop,
      );
    }),
});

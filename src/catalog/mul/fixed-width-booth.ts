import { boothMatrix, boothRows, type BoothRow } from "../../blocks/booth.js";
import { clearLow, shiftUp } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import { sortBits } from "../../blocks/sorting.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { JIANG_RADIX_8, surveyed } from "../citations.js";
import { define, type Definition } from "../definition.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

/** What is left to see of the columns that are dropped. */
interface Dropped {
  /** Whether each digit is not zero, for all rows but the last. */
  readonly nonZero: Bus;
  readonly last: BoothRow;
  /** The row bits of the highest dropped column. */
  readonly topColumn: Bus;
}

interface Variant extends Omit<Definition, "parameters" | "build"> {
  readonly radix?: 4 | 8;
  /** Bits to add in the column under the result, in place of the carries from the dropped ones. */
  readonly compensation: (net: Builder, dropped: Dropped) => Bus;
}

/** Bits that add up to half the number of ones, rounded down: the carries of adders whose last sum is dropped. */
function halve(net: Builder, bits: Bus): Bus {
  if (bits.length < 2) return [];
  const adders = chunks(bits, 3).map(([x, y = net.zero, z = net.zero]) => net.fullAdder(x, y, z));
  const sums = adders.map(({ sum }) => sum);
  return [...adders.map(({ carry }) => carry), ...halve(net, sums)];
}

/** Only the upper half is output. One column under it is summed, with the compensation, for its carries. */
const fixedWidth = ({ radix = 4, compensation, ...entry }: Variant): Definition =>
  define({
    ...entry,
    parameters: { width: widthFrom(2, radix === 4 ? 2 : 1), adder: finalAdder("rca") },
    build: ({ width, adder }) =>
      multiplier({ width, signed: true }, (net, a, b) => {
        const rows = boothRows(net, a, b, { radix });
        const bits = compensation(net, {
          nonZero: rows.slice(0, -1).map(({ nonZero }) => nonZero),
          last: rows[rows.length - 1],
          topColumn: rows.map(({ bits, column }) => bits[width - 2 - column] ?? net.zero),
        });
        const complemented = rows.map((row) => ({ ...row, negative: net.zero }));
        const matrix = bits.reduce(
          (sum, bit) => sum.plusRow(shiftUp([bit], width - 1)),
          boothMatrix(net, complemented, 2 * width, width - 1),
        );
        return clearLow(matrix.reduce(dadda).add(adder), width);
      }),
  });

export const bm04 = fixedWidth({
  id: "mul/bm04",
  title: "Fixed-width Booth multiplier with approximate carry generation",
  citation: surveyed(
    'K.-J. Cho, K.-C. Lee, J.-G. Chung and K. K. Parhi, "Design of Low-Error Fixed-Width Modified Booth Multiplier", IEEE Trans. VLSI Systems 12(5), 2004',
  ),
  fidelity: "close",
  note: "No rounding constant is added. It meets the published NMED within 3%, but has less than half the published MRED.",
  compensation: (net, { nonZero }) => halve(net, [...nonZero, net.one]),
});

export const bm07 = fixedWidth({
  id: "mul/bm07",
  title: "Fixed-width Booth multiplier with binary thresholding",
  citation: surveyed(
    'M.-A. Song, L.-D. Van and S.-Y. Kuo, "Adaptive Low-Error Fixed-Width Booth Multipliers", IEICE Trans. Fundamentals E90-A(6), 2007',
  ),
  fidelity: "reproduced",
  note: "The survey gives no formula. The rule that fits its figures adds the ones of the top dropped column, and at least 1.",
  compensation: (net, { topColumn }) => topColumn.with(0, net.or(topColumn[0], net.nor(...topColumn.slice(1)))),
});

export const bm11 = fixedWidth({
  id: "mul/bm11",
  title: "Fixed-width Booth multiplier with a sorting network",
  citation: surveyed(
    'J.-P. Wang, S.-R. Kuang and S.-C. Liang, "High-Accuracy Fixed-Width Modified Booth Multipliers for Lossy Applications", IEEE Trans. VLSI Systems 19(1), 2011',
  ),
  fidelity: "reproduced",
  compensation(net, { nonZero, last }) {
    const carries = sortBits(net, [...nonZero, last.nonZero]).filter((_, rank) => rank >= 2 && rank % 2 === 0);
    return [net.one, net.and(last.bits[0], last.negative), ...carries];
  },
});

export const pebm = fixedWidth({
  id: "mul/pebm",
  title: "Fixed-width Booth multiplier with a conditional-probability estimate",
  citation: surveyed(
    'Y.-H. Chen and T.-Y. Chang, "A High-Accuracy Adaptive Conditional-Probability Estimator for Fixed-Width Booth Multipliers", IEEE Trans. Circuits and Systems I 59(3), 2012',
  ),
  fidelity: "close",
  note: "The form that keeps one column (ω = 1), with a rounding 1. It meets the published NMED within 4%; its MRED is lower.",
  compensation: (net, { nonZero, last }) => halve(net, [...nonZero, net.or(last.bits[0], last.negative), net.one]),
});

export const pebm8 = fixedWidth({
  id: "mul/pebm8",
  title: "Fixed-width radix-8 Booth multiplier with a probabilistic estimate",
  citation: JIANG_RADIX_8,
  fidelity: "reconstruction",
  note: "No formula is published. This one, half the count of non-zero digits below the last, came nearest in NMED.",
  radix: 8,
  compensation: (net, { nonZero }) => halve(net, nonZero),
});

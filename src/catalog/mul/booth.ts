import { boothMatrix, boothProducts, boothRows, type BoothRow } from "../../blocks/booth.js";
import { shiftUp } from "../../blocks/bus.js";
import { wallace } from "../../blocks/row-reductions.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { JIANG, surveyed } from "../citations.js";
import { define } from "../definition.js";
import { choice, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { clearedBits, widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

const [width, adder] = [widthFrom(1), finalAdder("rca")];

export const tbm = define({
  id: "mul/tbm",
  title: "Radix-4 Booth multiplier of truncated operands",
  citation: JIANG,
  fidelity: "reproduced",
  note: "With k = 0 it is the exact radix-4 Booth multiplier.",
  parameters: {
    width,
    k: clearedBits,
    adder,
  },
  build: ({ width, k, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) =>
      shiftUp(boothProducts(net, a.slice(k), b.slice(k)).reduce(wallace).add(adder), 2 * k),
    ),
});

export const bbm = define({
  id: "mul/bbm",
  title: "Broken Booth multiplier",
  citation: surveyed(
    'F. Farshchi, M. S. Abrishami and S. M. Fakhraie, "New Approximate Multiplier for Low Power Digital Signal Processing", CADS 2013',
  ),
  fidelity: "close",
  note: "The bits that complete a negation are cut with the rows. It meets the published NMED; its MRED is a fifth higher.",
  parameters: {
    width,
    vbl: integer("vertical break: low columns left out", {
      min: 0,
      max: ({ width }) => 2 * width - 1,
      default: ({ width }) => width - 1,
    }),
    adder,
  },
  build: ({ width, vbl, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) =>
      boothMatrix(net, boothRows(net, a, b), 2 * width, vbl)
        .reduce(wallace)
        .add(adder),
    ),
});

/** Below column `p` no bit is doubled. Encoder 1 gives 0 for an even digit, and encoder 2 ignores the magnitude. */
function approximateRow(net: Builder, a: Bus, row: BoothRow, encoder: 1 | 2, p: number): BoothRow {
  const [below, low, sign] = row.window;
  const enable = encoder === 1 ? net.xor(low, below) : net.one;
  const bits = row.bits.map((exact, bit) => (row.column + bit < p ? net.and(net.xor(a[bit], sign), enable) : exact));
  return { ...row, bits };
}

export const r4abm = define({
  id: "mul/r4abm",
  title: "Radix-4 Booth multiplier with approximate encoders",
  citation: surveyed(
    'W. Liu, L. Qian, C. Wang, H. Jiang, J. Han and F. Lombardi, "Design of Approximate Radix-4 Booth Multipliers for Error-Tolerant Computing", IEEE Trans. Computers 66(8), 2017',
  ),
  fidelity: "reconstruction",
  note: "The bits that complete a negation stay exact, and the rows are summed by a Wallace tree. The survey gives no figures.",
  parameters: {
    width,
    encoder: choice("the approximate encoder", [1, 2]),
    p: integer("low columns that use it", { min: 0, max: ({ width }) => width, default: ({ width }) => width - 2 }),
    adder,
  },
  build: ({ width, encoder, p, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) => {
      const rows = boothRows(net, a, b).map((row) => approximateRow(net, a, row, encoder, p));
      return boothMatrix(net, rows, 2 * width)
        .reduce(wallace)
        .add(adder);
    }),
});

import { invertIf, selectWord } from "../../blocks/bitwise.js";
import { boothMatrix, boothRows, type BoothRow } from "../../blocks/booth.js";
import { resize, shiftUp } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { SECOND_HAND } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** The `k` low bits of b as one digit, rounded by its five top bits to 0 or to one of the four largest powers of two. */
function highRadixRow(net: Builder, a: Bus, b: Bus, k: number): BoothRow {
  const [window, negative] = [b.slice(k - 5, k), b[k - 1]];
  const [q0, q1, q2, q3] = invertIf(net, negative, window.slice(0, 4));
  // Where the digit's size reaches 1, 3, 6 and 12 sixteenths of the largest.
  const reaches = [
    net.or(q0, q1, q2, q3),
    net.or(net.and(q0, q1), q2, q3),
    net.or(net.and(q1, q2), q3),
    net.and(q2, q3),
  ];
  const selects = reaches.map((wire, size) => net.and(wire, net.not(reaches[size + 1] ?? net.zero)));
  const multiples = selects.map((_, size) => resize(shiftUp(a, size), a.length + 3, true));
  const bits = invertIf(net, negative, selectWord(net, selects, multiples));
  return { column: k - 4, bits, negative, nonZero: reaches[0], window };
}

export const rad = define({
  id: "mul/rad",
  title: "Hybrid high-radix multiplier: radix 4 above one approximate digit of radix 2^k",
  citation:
    'V. Leon, G. Zervakis, D. Soudris and K. Pekmestzi, "Approximate Hybrid High Radix Encoding for Energy-Efficient Inexact Multipliers", IEEE Trans. VLSI Systems 26(3), 2018',
  fidelity: "reproduced",
  note: `${SECOND_HAND} Only one figure is known, for k=8. The models differ on negative ties, which changes only an error's sign.`,
  parameters: {
    width: widthFrom(8),
    k: integer("low bits of b in the approximate digit", {
      min: 6,
      max: ({ width }) => width - 2,
      step: 2,
      default: 8,
    }),
    adder: finalAdder("rca"),
  },
  build: ({ width, k, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) => {
      const rows = [highRadixRow(net, a, b, k), ...boothRows(net, a, b).slice(k / 2)];
      return boothMatrix(net, rows, 2 * width)
        .reduce(dadda)
        .add(adder);
    }),
});

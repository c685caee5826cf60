import { enableWord } from "../../blocks/bitwise.js";
import { shiftUp } from "../../blocks/bus.js";
import { andProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import type { Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { asDescribedIn, SAMREEN } from "../citations.js";
import { define } from "../definition.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";

export const wey = define({
  id: "mul/wey",
  title: "Fixed-width replica of half the operand bits",
  citation: asDescribedIn(
    SAMREEN,
    'I.-C. Wey, C.-C. Peng and F.-Y. Liao, "Reliable Low-Power Multiplier Design Using Fixed-Width Replica Redundancy Block", IEEE Trans. VLSI Systems 23(1), 2015',
  ),
  fidelity: "reconstruction",
  note: "An unsigned array of ripple-carry rows. It adds the ones of the top dropped column or, if there are none, a 1 for any in the next: a rule not checked against the original paper.",
  parameters: { width: widthFrom(4, 2, 12) },
  build: ({ width }) =>
    multiplier({ width }, (net, a, b) => {
      const m = width / 2;
      const [x, y] = [a.slice(m), b.slice(m)];
      const [minor, correction] = andProducts(net, x, y).columns.slice(m - 2);
      // The two corrections never both apply, so an OR gate adds them.
      const first = net.or(correction[0], net.and(net.nor(...correction), net.or(...minor)));
      const product = range(1, m).reduce<Bus>(
        (sum, row) => rippleAdder(net, sum, enableWord(net, y[row], x.slice(m - row)), correction[row]),
        [first],
      );
      return shiftUp(product, 3 * m);
    }),
});

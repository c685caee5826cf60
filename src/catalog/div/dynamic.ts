import { resize, shiftUp } from "../../blocks/bus.js";
import { bitsFrom, leadingSegment, priorityEncoder } from "../../blocks/leading-one.js";
import { shiftByDifference } from "../../blocks/shifters.js";
import { restoringDivider } from "../../blocks/subtractor-arrays.js";
import { JIANG, surveyed } from "../citations.js";
import { define } from "../definition.js";
import { divider } from "../shapes.js";
import { keep, out, width } from "./parameters.js";

export const aaxd = define({
  id: "div/aaxd",
  title: "Adaptive approximate divider",
  citation: JIANG,
  fidelity: "reproduced",
  note: "Short operands are padded with zeros, so they too can err. A quotient that does not fit saturates.",
  parameters: { width, keep },
  build: ({ width, keep }) =>
    divider(width, (net, a, b) => {
      const k = keep / 2;
      const [leadOfA, leadOfB] = [a, b].map((word) => priorityEncoder(net, word));
      const [x, y] = [bitsFrom(net, a, leadOfA, keep), bitsFrom(net, b, leadOfB, k)];
      const core = restoringDivider(net, resize(x, keep + 2), resize(y, k + 1));
      const quotient = shiftByDifference(net, core, leadOfA, leadOfB, k + width).slice(k);
      const overflow = net.or(...quotient.slice(b.length));
      return quotient.slice(0, b.length).map((wire) => net.or(wire, overflow));
    }),
});

export const daxd = define({
  id: "div/daxd",
  title: "Dynamic approximate divider",
  citation: surveyed(
    'S. Hashemi, R. I. Bahar and S. Reda, "A Low-Power Dynamic Divider for Approximate Applications", DAC 2016',
  ),
  fidelity: "reproduced",
  note: "The survey's figures are for out=fixed. They include the errors of the small array, which often overflows.",
  parameters: { width, keep, out },
  build({ width, keep, out }) {
    const fraction = out === "fixed" ? (width - keep) / 2 : 0;
    return divider(
      width,
      (net, a, b) => {
        const [x, y] = [leadingSegment(net, a, keep), leadingSegment(net, b, keep / 2)];
        const core = shiftUp(restoringDivider(net, x.bits, y.bits), fraction);
        return shiftByDifference(net, core, x.exponent, y.exponent, b.length + fraction);
      },
      fraction,
    );
  },
});

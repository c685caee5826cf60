import { multiplyWords } from "../../blocks/exact-sums.js";
import { leadingSegment, type Segment } from "../../blocks/leading-one.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { shiftLeft } from "../../blocks/shifters.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { surveyed } from "../citations.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

/** Where bits are dropped, a 1 in the lowest kept place stands for their mean. */
function unbiasedSegment(net: Builder, word: Bus, k: number): Segment {
  const { bits, exponent } = leadingSegment(net, word, k);
  return { bits: bits.with(0, net.or(bits[0], net.or(...word.slice(k)))), exponent };
}

export const drum = define({
  id: "mul/drum",
  title: "Dynamic range unbiased multiplier",
  citation: surveyed(
    'S. Hashemi, R. I. Bahar and S. Reda, "DRUM: A Dynamic Range Unbiased Multiplier for Approximate Applications", ICCAD 2015',
  ),
  fidelity: "reconstruction",
  note: "Built from the survey's outline, which gives no figures to check it against.",
  parameters: {
    width: widthFrom(2),
    k: integer("bits kept from each operand's leading one", { min: 2, max: ({ width }) => width, default: 6 }),
    adder: finalAdder("rca"),
  },
  build: ({ width, k, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const [x, y] = [a, b].map((word) => unbiasedSegment(net, word, k));
      return shiftLeft(
        net,
        multiplyWords(net, x.bits, y.bits, adder),
        rippleAdder(net, x.exponent, y.exponent),
        2 * width,
      );
    }),
});

import { multiplyWords, sumWords } from "../../blocks/exact-sums.js";
import { fillBelowLeadingOne, leadingSegment, type Segment } from "../../blocks/leading-one.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { shiftLeft } from "../../blocks/shifters.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { define } from "../definition.js";
import { choice, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** The `k` bits from the leading one, and the same of what they leave. */
function twoSegments(net: Builder, word: Bus, k: number): Record<"high" | "low", Segment> {
  const rest = fillBelowLeadingOne(net, word.slice(k)).map((isLeft, bit) => net.and(isLeft, word[bit]));
  return { high: leadingSegment(net, word, k), low: leadingSegment(net, rest, k) };
}

export const loba = define({
  id: "mul/loba",
  title: "Leading-one-bit based multiplier",
  citation:
    'B. Garg, S. K. Patel and S. Dutt, "LoBA: A Leading One Bit Based Imprecise Multiplier for Efficient Image Processing", J. Electronic Testing 36, 2020',
  fidelity: "reconstruction",
  note: "Built from the abstract and a third party's model. A value below 2^k stays whole. No published figure confirms it.",
  parameters: {
    width: widthFrom(2),
    k: integer("bits of each segment", { min: 1, max: ({ width }) => width - 1, default: 4 }),
    variant: choice("products of segments that are summed, less one: HH, HL, LH, LL", [0, 1, 2, 3]),
    adder: finalAdder("rca"),
  },
  build: ({ width, k, variant, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const [x, y] = [a, b].map((word) => twoSegments(net, word, k));
      const pairs = [x.high, x.low].flatMap((left) => [y.high, y.low].map((right) => [left, right]));
      const products = pairs.slice(0, variant + 1).map(([left, right]) => {
        const exponent = rippleAdder(net, left.exponent, right.exponent);
        return shiftLeft(net, multiplyWords(net, left.bits, right.bits, adder), exponent, 2 * width);
      });
      return sumWords(net, products, 2 * width, adder);
    }),
});

import { orWords, selectWord } from "../../blocks/bitwise.js";
import { muxBus, resize, shiftUp } from "../../blocks/bus.js";
import { multiplyWords } from "../../blocks/exact-sums.js";
import { fillBelowLeadingOne } from "../../blocks/leading-one.js";
import { range } from "../../support/arrays.js";
import { surveyed } from "../citations.js";
import { define } from "../definition.js";
import { choice, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

const [width, adder] = [widthFrom(2), finalAdder("rca")];

export const etm = define({
  id: "mul/etm",
  title: "Error-tolerant multiplier",
  citation: surveyed(
    'K. Y. Kyaw, W. L. Goh and K. S. Yeo, "Low-Power High-Speed Multiplier for Error-Tolerant Application", EDSSC 2010',
  ),
  fidelity: "reproduced",
  note: "The one exact multiplier takes the lower parts when both upper parts are zero. The survey's figures are for fill=narrow.",
  parameters: {
    width,
    k: integer("bits of each lower part", {
      min: 1,
      max: ({ width }) => width - 1,
      default: ({ width }) => width >> 1,
    }),
    fill: choice("whether the ones that stand for the lower parts span k result bits or 2k", ["narrow", "wide"]),
    adder,
  },
  build: ({ width, k, fill, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const large = net.or(...a.slice(k), ...b.slice(k));
      const [x, y] = [a, b].map((word) => muxBus(net, large, word.slice(k), word.slice(0, k)));
      const product = multiplyWords(net, x, y, adder);
      const ones = fillBelowLeadingOne(net, orWords(net, [a.slice(0, k), b.slice(0, k)]));
      const low = fill === "wide" ? [...ones.map(() => ones[0]), ...ones] : resize(ones, 2 * k);
      return resize(muxBus(net, large, [...low, ...product], product.slice(0, 2 * k)), 2 * width);
    }),
});

export const ssm = define({
  id: "mul/ssm",
  title: "Static segment multiplier",
  citation: surveyed(
    'S. Narayanamoorthy, H. A. Moghaddam, Z. Liu, T. Park and N. S. Kim, "Energy-Efficient Approximate Multiplication for Digital Signal Processing and Classification Applications", IEEE Trans. VLSI Systems 23(6), 2015',
  ),
  fidelity: "reconstruction",
  note: "The form with two segments for each operand. The survey gives no figures to check it against.",
  parameters: {
    width,
    m: integer("bits of a segment", {
      min: ({ width }) => Math.ceil(width / 2),
      max: ({ width }) => width,
      default: ({ width }) => width >> 1,
    }),
    adder,
  },
  build: ({ width, m, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const large = [a, b].map((word) => net.or(...word.slice(m)));
      const [x, y] = [a, b].map((word, side) => muxBus(net, large[side], word.slice(-m), word.slice(0, m)));
      const product = multiplyWords(net, x, y, adder);
      const shifted = range(3).map((upperSegments) => shiftUp(product, upperSegments * (width - m)));
      return selectWord(net, [net.nor(...large), net.xor(...large), net.and(...large)], shifted);
    }),
});

// Multipliers that write each operand as 2^k·(1 + x), and work on the exponents k and the fractions x.
import { enableWord, orWords } from "../../blocks/bitwise.js";
import { muxBus, shiftUp } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import { antilogarithm, logarithm } from "../../blocks/leading-one.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { andProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { shiftLeft } from "../../blocks/shifters.js";
import type { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { bitLength } from "../../support/integers.js";
import { MITCHELL, SECOND_HAND } from "../citations.js";
import { define } from "../definition.js";
import { choice, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** `product` takes two logarithms with `fraction` bits under the point. Zero has no logarithm, and gives 0. */
function fromLogarithms(width: number, fraction: number, product: (net: Builder, x: Bus, y: Bus) => Bus): Circuit {
  return multiplier({ width }, (net, a, b) => {
    const word = product(net, logarithm(net, a, fraction), logarithm(net, b, fraction));
    return enableWord(net, net.and(net.or(...a), net.or(...b)), word);
  });
}

/** Mitchell's scheme, with `add` for the sum of the logarithms. */
const bySum = (width: number, fraction: number, add: (net: Builder, x: Bus, y: Bus) => Bus): Circuit =>
  fromLogarithms(width, fraction, (net, x, y) =>
    antilogarithm(net, add(net, x, y), fraction, fraction + 2 * width).slice(fraction),
  );

const adder = finalAdder("rca");

export const mitchell = define({
  id: "mul/mitchell",
  title: "Mitchell's logarithmic multiplier",
  citation: MITCHELL,
  fidelity: "reconstruction",
  note: "Mitchell's rule at full precision, from priority encoders, barrel shifters and one adder. A zero operand gives 0.",
  parameters: { width: widthFrom(2), adder },
  build: ({ width, adder }) => bySum(width, width - 1, adder),
});

export const alm = define({
  id: "mul/alm",
  title: "Logarithmic multiplier with an approximate adder",
  citation:
    'W. Liu, J. Xu, D. Wang, C. Wang, P. Montuschi and F. Lombardi, "Design and Evaluation of Approximate Logarithmic Multipliers for Low Power Error-Tolerant Applications", IEEE Trans. Circuits and Systems I 65(9), 2018',
  fidelity: "close",
  note: `${SECOND_HAND} With low=soa it is within 1% of them; no figure confirms low=loa.`,
  parameters: {
    width: widthFrom(2),
    m: integer("approximate low bits of the logarithms' sum", {
      min: 1,
      max: ({ width }) => width - 1,
      default: ({ width }) => width - 5,
    }),
    low: choice("those bits: set to one, or ORed", ["soa", "loa"]),
    adder,
  },
  build: ({ width, m, low, adder }) =>
    bySum(width, width - 1, (net, x, y) => [
      ...(low === "soa" ? net.constant(-1, m) : orWords(net, [x.slice(0, m), y.slice(0, m)])),
      ...adder(net, x.slice(m), y.slice(m), net.and(x[m - 1], y[m - 1])),
    ]),
});

export const drAlm = define({
  id: "mul/dr-alm",
  title: "Dynamic range logarithmic multiplier",
  citation:
    'P. Yin, C. Wang, H. Waris, W. Liu, Y. Han and F. Lombardi, "Design and Analysis of Energy-Efficient Dynamic Range Approximate Logarithmic Multipliers for Machine Learning", IEEE Trans. Sustainable Computing 6(4), 2021',
  fidelity: "reproduced",
  note: SECOND_HAND,
  parameters: {
    width: widthFrom(3),
    t: integer("bits kept from each operand's leading one", { min: 3, max: ({ width }) => width, default: 6 }),
    adder,
  },
  // The last bit of each fraction is set, and one more unit is added: three ones, which leave a one and a carry.
  build: ({ width, t, adder }) =>
    bySum(width, t - 1, (net, x, y) => [net.one, ...adder(net, x.slice(1), y.slice(1), net.one)]),
});

/** The mean shortfall of Mitchell's significand, about 1/12, as MBM rounds it: 5/64. */
const SHORTFALL = { numerator: 5, bits: 6 };

export const mbm = define({
  id: "mul/mbm",
  title: "Minimally biased logarithmic multiplier",
  citation:
    'H. Saadat, H. Bokhari and S. Parameswaran, "Minimally Biased Multipliers for Approximate Integer and Floating-Point Multiplication", IEEE Trans. CAD 37(11), 2018',
  fidelity: "close",
  note: `${SECOND_HAND} The paper's rule for tiny products is not known, so 3 × 3 gives 8, and the worst relative error is 11.1%.`,
  parameters: {
    width: widthFrom(8),
    t: integer("low bits dropped from each fraction", { min: 0, max: ({ width }) => width - 8, default: 0 }),
    adder,
  },
  build({ width, t, adder }) {
    const fraction = width - 1 - t;
    return fromLogarithms(width, fraction, (net, ...logarithms) => {
      const [x, y] = logarithms.map((log) => (t > 0 ? log.with(0, net.one) : log));
      const sum = adder(net, x.slice(0, fraction), y.slice(0, fraction));
      const carry = sum[fraction];
      const exponent = rippleAdder(net, x.slice(fraction), y.slice(fraction), carry);
      const significand = sum.with(fraction, net.one);

      // A carry has doubled the significand's scale, so the same correction is half as many of its units.
      const correction = shiftUp(net.constant(SHORTFALL.numerator, 3), fraction - SHORTFALL.bits);
      const corrected = adder(net, significand, muxBus(net, carry, correction.slice(1), correction));
      const top = net.constant(2 * width - 1, bitLength(BigInt(2 * width - 1)));
      const overflows = net.and(corrected[fraction + 1], ...exponent.filter((_, bit) => top[bit] === net.one));
      const chosen = muxBus(net, overflows, significand, corrected);
      return shiftLeft(net, chosen, exponent, fraction + 2 * width).slice(fraction);
    });
  },
});

export const tosam = define({
  id: "mul/tosam",
  title: "Truncation- and rounding-based scalable multiplier",
  citation:
    'S. Vahdat, M. Kamal, A. Afzali-Kusha and M. Pedram, "TOSAM: An Energy-Efficient Truncation- and Rounding-Based Scalable Approximate Multiplier", IEEE Trans. VLSI Systems 27(5), 2019',
  fidelity: "reproduced",
  note: SECOND_HAND,
  parameters: {
    width: widthFrom(2),
    h: integer("bits of each fraction that are multiplied", { min: 0, max: ({ width }) => width - 1, default: 2 }),
    t: integer("bits of each fraction that are added", {
      min: ({ h }) => h,
      max: ({ width }) => width - 1,
      default: ({ h }) => h + 4,
    }),
    adder,
  },
  build: ({ width, h, t, adder }) =>
    fromLogarithms(width, t, (net, x, y) => {
      // (1 + x)(1 + y) = 1 + x + y + xy, where the product takes h bits of each fraction and a one for the rest.
      const point = Math.max(t, 2 * h + 2);
      const [roundedX, roundedY] = [x, y].map((log) => [net.one, ...log.slice(t - h, t)]);
      const products = andProducts(net, shiftUp(roundedX, point - 2 * h - 2), roundedY).rows;
      const fractions = [x, y].map((log) => shiftUp(log.slice(0, t), point - t));
      const significand = BitMatrix.fromRows(net, [...fractions, ...products], point + 2)
        .plus(1n << BigInt(point))
        .reduce(dadda)
        .add(adder);
      return shiftLeft(net, significand, rippleAdder(net, x.slice(t), y.slice(t)), point + 2 * width).slice(point);
    }),
});

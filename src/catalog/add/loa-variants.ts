// Descendants of the lower-part OR adder. All keep its exact upper part and its carry, and differ in the k low bits.
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { define, type Definition } from "../definition.js";
import { integer } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";
import { adder, MAX_ADDER_WIDTH } from "./parameters.js";

/** The AND, XOR and OR of the operands at one position. */
type Pair = Readonly<Record<"both" | "one" | "any", Wire>>;

/** The low bits of the sum, from the two highest pairs of the lower part and the `rest` below them. */
type LowerPart = (net: Builder, top: Pair, second: Pair, rest: readonly Pair[]) => Bus;

const variant = (entry: Omit<Definition, "parameters" | "build">, lowerPart: LowerPart): Definition =>
  define({
    ...entry,
    parameters: {
      width: integer("bits of each operand", { min: 5, max: MAX_ADDER_WIDTH, default: 16 }),
      k: integer("approximate low bits", { min: 4, max: ({ width }) => width - 1, default: ({ width }) => width >> 1 }),
      adder,
    },
    build: ({ width, k, adder }) =>
      unsignedAdder(width, (net, a, b) => {
        const pairs = range(k).map((bit) => ({
          both: net.and(a[bit], b[bit]),
          one: net.xor(a[bit], b[bit]),
          any: net.or(a[bit], b[bit]),
        }));
        const low = lowerPart(net, pairs[k - 1], pairs[k - 2], pairs.slice(0, -2));
        return [...low, ...adder(net, a.slice(k), b.slice(k), pairs[k - 1].both)];
      }),
  });

/** Only the `ored` highest of the rest read the operands. They also go to 1 where a carry is lost above them. */
const hybrid =
  (ored: number): LowerPart =>
  (net, top, second, rest) => [
    ...rest.map(({ any }, bit) => (bit < rest.length - ored ? net.one : net.or(any, net.and(top.one, second.both)))),
    net.and(second.any, net.or(top.one, net.not(second.both))),
    net.or(top.one, second.both),
  ];

const CLOSE = {
  fidelity: "close",
  note: "Built from a third party's model. Its error rate is within a point of the one figure known, for which k is inferred.",
} as const;

const UNCONFIRMED = {
  fidelity: "reconstruction",
  note: "It equals its authors' public model at 8 bits. No published figure confirms it.",
} as const;

export const loaVariants = [
  variant(
    {
      id: "add/oloca",
      title: "Optimised lower-part constant-OR adder",
      citation:
        'A. Dalloo, A. Najafi and A. Garcia-Ortiz, "Systematic Design of an Approximate Adder: The Optimized Lower Part Constant-OR Adder", IEEE Trans. VLSI Systems 26(8), 2018',
      ...CLOSE,
    },
    (net, top, second, rest) => [...rest.map(() => net.one), second.any, top.any],
  ),
  variant(
    {
      id: "add/heaa",
      title: "Hardware-efficient approximate adder",
      citation: 'P. Balasubramanian and D. L. Maskell, "Hardware Efficient Approximate Adder Design", TENCON 2018',
      ...UNCONFIRMED,
    },
    (_, top, second, rest) => [...rest.map(({ any }) => any), second.any, top.one],
  ),
  variant(
    {
      id: "add/hoeraa",
      title: "Hardware-optimised and error-reduced approximate adder",
      citation:
        'P. Balasubramanian and D. L. Maskell, "Hardware Optimized and Error Reduced Approximate Adder", Electronics 8(11), 2019',
      ...UNCONFIRMED,
    },
    (net, top, second, rest) => [...rest.map(() => net.one), second.any, net.mux(top.both, second.both, top.any)],
  ),
  variant(
    {
      id: "add/hoaaned",
      title: "Approximate adder with a near-normal error distribution",
      citation:
        'P. Balasubramanian, R. Nayar, D. L. Maskell and N. E. Mastorakis, "An Approximate Adder with a Near-Normal Error Distribution: Design, Error Analysis and Practical Application", IEEE Access 9, 2021',
      ...UNCONFIRMED,
    },
    (net, top, second, rest) => [...rest.map(() => net.one), second.any, net.or(top.one, second.both)],
  ),
  variant(
    {
      id: "add/herloa",
      title: "Lower-part OR adder with hybrid error reduction",
      citation:
        'H. Seo, Y. S. Yang and Y. Kim, "Design and Analysis of an Approximate Adder with Hybrid Error Reduction", Electronics 9(3), 2020',
      ...CLOSE,
    },
    hybrid(Infinity),
  ),
  variant(
    {
      id: "add/m-herloa",
      title: "add/herloa with all but four of its approximate bits held at 1",
      citation:
        'P. Balasubramanian, R. Nayar and D. L. Maskell, "An Approximate Adder with Reduced Error and Optimized Design Metrics", APCCAS 2021',
      ...UNCONFIRMED,
    },
    hybrid(2),
  ),
];

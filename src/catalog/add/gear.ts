import { joinSums } from "../../blocks/speculation.js";
import { range } from "../../support/arrays.js";
import { SECOND_HAND } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";
import { adder, runOfBits, width } from "./parameters.js";

export const gear = define({
  id: "add/gear",
  title: "Generic accuracy-configurable adder",
  citation:
    'M. Shafique, W. Ahmad, R. Hafiz and J. Henkel, "A Low Latency Generic Accuracy Configurable Adder", DAC 2015',
  fidelity: "reproduced",
  note: `${SECOND_HAND} The error correction is left out.`,
  parameters: {
    width,
    r: runOfBits("result bits from each sub-adder"),
    p: integer("bits below them that predict the carry; r divides width − p", {
      min: ({ width, r }) => width % r,
      max: ({ width, r }) => width - r,
      step: ({ r }) => r,
      default: 4,
    }),
    adder,
  },
  build: ({ width, r, p, adder }) =>
    unsignedAdder(width, (net, a, b) => {
      const sums = range((width - p) / r).map((index) => {
        const [x, y] = [a, b].map((word) => word.slice(index * r, index * r + r + p));
        return adder(net, x, y).slice(index === 0 ? 0 : p);
      });
      return joinSums(sums);
    }),
});

import { rippleAdder } from "../../blocks/ripple.js";
import { zip } from "../../support/arrays.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";

export const loa = define({
  id: "add/loa",
  title: "Lower-part OR adder",
  citation:
    'H. Jiang, "Design, Evaluation and Application of Approximate Arithmetic Circuits", PhD thesis, University of Alberta, 2018',
  fidelity: "reproduced",
  parameters: {
    width: integer("bits of each operand", { min: 1, max: 128, default: 16 }),
    k: integer("low bits that are ORed", { min: 0, max: ({ width }) => width, default: ({ width }) => width >> 1 }),
  },
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) => {
      const low = zip(a, b).slice(0, k);
      const carry = k > 0 ? net.and(...low[k - 1]) : net.zero;
      return [...low.map((pair) => net.or(...pair)), ...rippleAdder(net, a.slice(k), b.slice(k), carry)];
    }),
});

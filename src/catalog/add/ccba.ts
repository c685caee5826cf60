import { bitSpans, joinSpans } from "../../blocks/carries.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { cutBlocks, joinSums, windowCarry } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const ccba = define({
  id: "add/ccba",
  title: "Carry cut-back adder",
  citation: surveyed(
    'V. Camus, J. Schlachter and C. Enz, "A Low-Power Carry Cut-Back Approximate Adder with Fixed-Point Implementation and Floating-Point Precision", DAC 2016',
  ),
  fidelity: "reconstruction",
  note: "The form with a multiplexer at each cut, whose guess starts from a carry of 0.",
  parameters: {
    ...inBlocks,
    prop: integer("positions of a block that must all propagate to cut its carry-in", {
      min: 1,
      max: ({ k }) => k,
      default: 2,
    }),
    gap: integer("positions of the block below those", { min: 0, max: ({ k, prop }) => k - prop, default: 1 }),
    spec: integer("positions below the block that a cut carry is guessed from", {
      min: 0,
      max: ({ width }) => width,
      default: 1,
    }),
  },
  build: ({ width, k, prop, gap, spec }) =>
    unsignedAdder(width, (net, a, b) => {
      const spans = bitSpans(net, a, b);
      let carry = net.zero;
      const sums = cutBlocks(net, a, b, k).map((block) => {
        const cut = joinSpans(net, block.spans.slice(gap, gap + prop)).propagate;
        const carryIn = net.mux(cut, windowCarry(net, spans, block.start, spec), carry);
        const sum = rippleAdder(net, block.a, block.b, carryIn);
        carry = sum[block.a.length];
        return sum;
      });
      return joinSums(sums);
    }),
});

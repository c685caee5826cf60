import { bitSpans } from "../../blocks/carries.js";
import { addBlocks, cutBlocks, windowCarry } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const gda = define({
  id: "add/gda",
  title: "Gracefully degrading adder",
  citation: surveyed(
    'R. Ye, T. Wang, F. Yuan, R. Kumar and Q. Xu, "On Reconfiguration-Oriented Approximate Adder Design and Its Application", ICCAD 2013',
  ),
  fidelity: "reconstruction",
  note: "One fixed setting of a circuit that can switch each block to its exact carry at run time.",
  parameters: {
    ...inBlocks,
    p: integer("positions below a block that its carry is predicted from", {
      min: 0,
      max: ({ width }) => width,
      default: ({ k }) => 2 * k,
    }),
  },
  build: ({ width, k, p }) =>
    unsignedAdder(width, (net, a, b) => {
      const spans = bitSpans(net, a, b);
      return addBlocks(net, cutBlocks(net, a, b, k), ({ start }) => windowCarry(net, spans, start, p));
    }),
});

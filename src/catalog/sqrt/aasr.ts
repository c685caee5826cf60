import { bitsFrom, priorityEncoder } from "../../blocks/leading-one.js";
import { shiftLeft } from "../../blocks/shifters.js";
import { restoringRoot } from "../../blocks/subtractor-arrays.js";
import { chunks } from "../../support/arrays.js";
import { JIANG } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { squareRooter } from "../shapes.js";
import { width } from "./parameters.js";

export const aasr = define({
  id: "sqrt/aasr",
  title: "Adaptive approximate square root",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: {
    width,
    keep: integer("bits kept from the pair that holds the leading one", {
      min: 2,
      max: ({ width }) => width,
      step: 2,
      default: ({ width }) => width / 2,
    }),
  },
  build: ({ width, keep }) =>
    squareRooter(width, (net, a) => {
      const pairs = chunks(a, 2).map((pair) => net.or(...pair));
      const leadingPair = priorityEncoder(net, pairs);
      const core = restoringRoot(net, bitsFrom(net, a, [net.one, ...leadingPair], keep));
      const fraction = core.length - 1;
      return shiftLeft(net, core, leadingPair, fraction + pairs.length).slice(fraction);
    }),
});

import { exactSubtractor, restoringRoot } from "../../blocks/subtractor-arrays.js";
import { APPROXIMATE_SUBTRACTORS } from "../cell/subtractors.js";
import { JIANG } from "../citations.js";
import { define } from "../definition.js";
import { integer, named } from "../parameters.js";
import { squareRooter } from "../shapes.js";
import { width } from "./parameters.js";

export const esrr = define({
  id: "sqrt/esrr",
  title: "Restoring square-root array (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width },
  build: ({ width }) => squareRooter(width, (net, a) => restoringRoot(net, a)),
});

export const axsr = define({
  id: "sqrt/axsr",
  title: "Restoring square-root array with approximate subtractors",
  citation: JIANG,
  fidelity: "reproduced",
  note: "Figures are published for cell=3 alone.",
  parameters: {
    width,
    cell: named("the subtractor cell/axsc1, 2 or 3", APPROXIMATE_SUBTRACTORS, "3"),
    depth: integer("low radicand bits under which the cells are replaced", {
      min: 0,
      max: ({ width }) => width,
      default: ({ width }) => Math.floor(0.7 * width),
    }),
  },
  build: ({ width, cell, depth }) =>
    squareRooter(width, (net, a) =>
      restoringRoot(net, a, (bit, position) => (2 * bit + position < depth ? cell : exactSubtractor)),
    ),
});

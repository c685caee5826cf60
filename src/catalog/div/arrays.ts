import {
  exactSubtractor,
  nonRestoringDivider,
  restoringDivider,
  type Subtractor,
} from "../../blocks/subtractor-arrays.js";
import { APPROXIMATE_SUBTRACTORS, CHEN_RESTORING } from "../cell/subtractors.js";
import { JIANG, surveyed } from "../citations.js";
import { define, type Definition } from "../definition.js";
import { integer, named } from "../parameters.js";
import { divider } from "../shapes.js";
import { width } from "./parameters.js";

export const exdr = define({
  id: "div/exdr",
  title: "Restoring array divider (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width },
  build: ({ width }) => divider(width, (net, a, b) => restoringDivider(net, a, b)),
});

const removed: Subtractor = { name: "removed", equations: (_net, x, _y, borrow) => ({ difference: x, borrow }) };

/** How deep a cell lies in the array, from the quotient bit of its row and its position in that row. */
const SHAPES: Record<string, (bit: number, position: number) => number> = {
  triangle: (bit, position) => bit + position,
  vertical: (_, position) => position,
  horizontal: (bit) => bit,
  square: Math.max,
};

const approximateArray = (
  array: typeof restoringDivider,
  entry: Omit<Definition, "parameters" | "build">,
): Definition =>
  define({
    ...entry,
    parameters: {
      width,
      cell: named("the subtractor cell/axsc1, 2 or 3, or none to remove the cells", {
        ...APPROXIMATE_SUBTRACTORS,
        none: removed,
      }),
      depth: integer("how far into the array the cells are replaced", {
        min: 0,
        max: ({ width }) => width - 1,
        default: ({ width }) => width / 2,
      }),
      shape: named("cell j of the row for bit i is replaced if i + j, j, i or both of them are below depth", SHAPES),
    },
    build: ({ width, cell, depth, shape }) =>
      divider(width, (net, a, b) => array(net, a, b, (...place) => (shape(...place) < depth ? cell : exactSubtractor))),
  });

export const axdr = approximateArray(restoringDivider, {
  id: "div/axdr",
  title: "Restoring array divider with approximate subtractors",
  citation: CHEN_RESTORING,
  fidelity: "reproduced",
  note: "The published figures are for the triangle. The other shapes and cell=none are reconstructions: a removed cell passes on its remainder bit and its borrow, so a row with no cells gives a 1.",
});

export const axdnr = approximateArray(nonRestoringDivider, {
  id: "div/axdnr",
  title: "Non-restoring array divider with approximate subtractors",
  citation: surveyed(
    'L. Chen, J. Han, W. Liu and F. Lombardi, "Design of Approximate Unsigned Integer Non-Restoring Divider for Inexact Computing", GLSVLSI 2015',
  ),
  fidelity: "reconstruction",
  note: "A row adds by subtracting the inverted divisor with a borrow, and has one more cell, always exact, for the sign that gives its quotient bit. Cells are replaced as in div/axdr.",
});

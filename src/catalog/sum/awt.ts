import { lookaheadAdder } from "../../blocks/adders.js";
import { lowerOrWallace } from "../../blocks/lower-or-tree.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { JIANG } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { manyOperandAdder, operands, out } from "./shape.js";

export const awt = define({
  id: "sum/awt",
  title: "Wallace tree with OR gates in its low columns",
  citation: JIANG,
  fidelity: "reproduced",
  note: "The published errors are those of sums that wrap around. With out=full the tree shows a strong bias to the low side.",
  parameters: {
    ...operands,
    k: integer("low columns that are ORed; 0 gives the exact tree", { min: 0, max: ({ width }) => width, default: 4 }),
    out,
  },
  build: ({ k, ...shape }) =>
    manyOperandAdder(shape, (net, words, size) =>
      BitMatrix.fromRows(net, words, size).reduce(lowerOrWallace(k)).add(lookaheadAdder),
    ),
});

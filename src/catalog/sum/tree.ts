import { lookaheadAdder } from "../../blocks/adders.js";
import { resize } from "../../blocks/bus.js";
import { chunks } from "../../support/arrays.js";
import { JIANG } from "../citations.js";
import { define } from "../definition.js";
import { manyOperandAdder, operands, out } from "./shape.js";

export const tree = define({
  id: "sum/tree",
  title: "Binary tree of look-ahead adders (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { ...operands, out },
  build: (shape) =>
    manyOperandAdder(shape, (net, words, size) => {
      let level = words;
      while (level.length > 1)
        level = chunks(level, 2).map(([x, y]) => (y ? lookaheadAdder(net, x, y).slice(0, size) : x));
      return resize(level[0], size);
    }),
});

import { lookaheadAdder } from "../../blocks/adders.js";
import { cutBlocks, joinSums } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const acaa = define({
  id: "add/acaa",
  title: "Accuracy-configurable approximate adder",
  citation: surveyed(
    'A. B. Kahng and S. Kang, "Accuracy-Configurable Adder for Approximate Arithmetic Designs", DAC 2012',
  ),
  fidelity: "reproduced",
  note: "The same function as add/etaii, from adders of two blocks that overlap by one. The correction stages are left out.",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) => {
      const blocks = cutBlocks(net, a, b, k);
      const sums = blocks.map((block, index) => {
        const from = blocks[Math.max(index - 1, 0)].start;
        const to = block.start + block.a.length;
        return lookaheadAdder(net, a.slice(from, to), b.slice(from, to)).slice(block.start - from);
      });
      return joinSums(sums);
    }),
});

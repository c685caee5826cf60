import { addBlocks, carrySelectAdder, cutBlocks, type CarryGuess } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const cca = define({
  id: "add/cca",
  title: "Consistent carry approximate adder",
  citation: surveyed('L. Li and H. Zhou, "On Error Modeling and Analysis of Approximate Adders", ICCAD 2014'),
  fidelity: "reproduced",
  note: "The speculated carry, taken where a block or the one below it propagates, is 0.",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) => {
      const guess: CarryGuess = (block, [below]) =>
        net.mux(net.or(block.propagate, below.propagate), net.zero, below.generate);
      return addBlocks(net, cutBlocks(net, a, b, k), guess, carrySelectAdder);
    }),
});

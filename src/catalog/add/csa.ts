import { addBlocks, cutBlocks } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const csa = define({
  id: "add/csa",
  title: "Carry skip adder",
  citation: surveyed(
    'Y. Kim, Y. Zhang and P. Li, "An Energy Efficient Approximate Adder with Carry Skip for Error Resilient Neuromorphic VLSI Systems", ICCAD 2013',
  ),
  fidelity: "reproduced",
  note: "The error reduction stage is left out.",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) =>
      addBlocks(net, cutBlocks(net, a, b, k), (_, [below, further]) =>
        further ? net.mux(below.propagate, further.generate, below.generate) : below.generate,
      ),
    ),
});

import { lookaheadAdder } from "../../blocks/adders.js";
import { lowerOrAdder } from "../../blocks/lower-part.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { lowBits, width } from "./parameters.js";

export const loa = define({
  id: "add/loa",
  title: "Lower-part OR adder",
  citation: surveyed(
    'H. R. Mahdiani, A. Ahmadi, S. M. Fakhraie and C. Lucas, "Bio-Inspired Imprecise Computational Blocks for Efficient VLSI Implementation of Soft-Computing Applications", IEEE Trans. Circuits and Systems I 57(4), 2010',
  ),
  fidelity: "reproduced",
  parameters: { width, k: lowBits("low bits that are ORed") },
  build: ({ width, k }) => unsignedAdder(width, (net, a, b) => lowerOrAdder(net, a, b, k, lookaheadAdder)),
});

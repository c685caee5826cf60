import { lowerOrAdder } from "../../blocks/lower-part.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed, MAHDIANI } from "../citations.js";
import { adder, lowBits, width } from "./parameters.js";

export const loa = define({
  id: "add/loa",
  title: "Lower-part OR adder",
  citation: surveyed(MAHDIANI),
  fidelity: "reproduced",
  parameters: { width, k: lowBits("low bits that are ORed"), adder },
  build: ({ width, k, adder }) => unsignedAdder(width, (net, a, b) => lowerOrAdder(net, a, b, k, adder)),
});

import { truncatedAdder } from "../../blocks/lower-part.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { JIANG } from "../citations.js";
import { adder, lowBits, width } from "./parameters.js";

export const trua = define({
  id: "add/trua",
  title: "Truncated adder",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width, k: lowBits("low bits that are dropped"), adder },
  build: ({ width, k, adder }) => unsignedAdder(width, (net, a, b) => truncatedAdder(net, a, b, k, adder)),
});

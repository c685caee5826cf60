import { addBlocks, cutBlocks } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const esa = define({
  id: "add/esa",
  title: "Equal segmentation adder",
  citation: surveyed(
    'D. Mohapatra, V. K. Chippa, A. Raghunathan and K. Roy, "Design of Voltage-Scalable Meta-Functions for Approximate Computing", DATE 2011',
  ),
  fidelity: "reproduced",
  parameters: inBlocks,
  build: ({ width, k }) => unsignedAdder(width, (net, a, b) => addBlocks(net, cutBlocks(net, a, b, k), () => net.zero)),
});

import { addBlocks, cutBlocks } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const etaii = define({
  id: "add/etaii",
  title: "Error-tolerant adder, type II",
  citation: surveyed(
    'N. Zhu, W. L. Goh and K. S. Yeo, "An Enhanced Low-Power High-Speed Adder for Error-Tolerant Application", ISIC 2009',
  ),
  fidelity: "reproduced",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) => addBlocks(net, cutBlocks(net, a, b, k), (_, [below]) => below.generate)),
});

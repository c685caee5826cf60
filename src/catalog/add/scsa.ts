import { addBlocks, carrySelectAdder, cutBlocks } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

export const scsa = define({
  id: "add/scsa",
  title: "Speculative carry selection adder",
  citation: surveyed(
    'K. Du, P. Varman and K. Mohanram, "High Performance Reliable Variable Latency Carry Select Addition", DATE 2012',
  ),
  fidelity: "reproduced",
  note: "The same function as add/etaii, from another circuit. The error recovery stage is left out.",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) =>
      addBlocks(net, cutBlocks(net, a, b, k), (_, [below]) => below.generate, carrySelectAdder),
    ),
});

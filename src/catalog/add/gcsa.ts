import { carryOut } from "../../blocks/carries.js";
import { addBlocks, cutBlocks, type Block } from "../../blocks/speculation.js";
import type { Wire } from "../../circuit/netlist.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

const topGenerate = ({ spans }: Block): Wire => spans[spans.length - 1].generate;

export const gcsa = define({
  id: "add/gcsa",
  title: "Generate-signal carry speculation adder",
  citation: surveyed(
    'J. Hu and W. Qian, "A New Approximate Adder with Low Relative Error and Correct Sign Calculation", DATE 2015',
  ),
  fidelity: "reproduced",
  note: "Each carry generator starts from the generate bit below it: the survey does not say so, but its figures need it.",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) =>
      addBlocks(net, cutBlocks(net, a, b, k), (block, [below, further]) => {
        const generated = carryOut(net, [below], further ? topGenerate(further) : net.zero);
        return net.mux(block.propagate, topGenerate(below), generated);
      }),
    ),
});

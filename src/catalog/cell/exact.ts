import { exactCompressor, fullAdder, halfAdder, type Cell } from "../../blocks/cell.js";
import { excessOne } from "../../blocks/hybrid-adders.js";
import { buildCircuit } from "../../circuit/circuit.js";
import { RAMKUMAR, RAVI, WATERS } from "../citations.js";
import { define } from "../definition.js";
import { flag, integer } from "../parameters.js";
import { cellDesign } from "./cell-design.js";
import { MOMENI } from "./momeni.js";

export const xnorMuxAdder: Cell = {
  ...fullAdder,
  name: "fa-xnor-mux",
  equations(net, [x, y, z]) {
    const equal = net.xnor(x, y);
    return { sum: net.xnor(equal, z), carry: net.mux(equal, x, z) };
  },
};

const bec = define({
  id: "cell/bec",
  title: "Binary to excess-1 converter: x + 1 (exact)",
  citation: RAMKUMAR,
  fidelity: "reproduced",
  parameters: {
    width: integer("bits of x", { min: 1, max: 64, default: 5 }),
    carry: flag("one more result bit for the carry (BECWC)"),
  },
  build: ({ width, carry }) =>
    buildCircuit(
      { inputs: [{ name: "x", width }], operation: { kind: "weighted", weights: [1], constant: 1 } },
      (net, x) => excessOne(net, x).slice(0, carry ? width + 1 : width),
    ),
});

export const exactCells = [
  cellDesign(halfAdder, { title: "Half adder (exact)", citation: WATERS, fidelity: "reproduced" }),
  cellDesign(fullAdder, { title: "Full adder (exact)", citation: WATERS, fidelity: "reproduced" }),
  cellDesign(xnorMuxAdder, {
    title: "Full adder of two XNORs and a multiplexer (exact)",
    citation: RAVI,
    fidelity: "reproduced",
  }),
  cellDesign(exactCompressor, {
    title: "4:2 compressor of two full adders (exact)",
    citation: MOMENI,
    fidelity: "reproduced",
  }),
  bec,
];

import { numberedPins, SUM_AND_CARRY, SUM_CARRY_AND_COUT, type Cell } from "../../blocks/cell.js";
import { asDescribedIn, JIANG } from "../citations.js";
import { cellDesign } from "./cell-design.js";

export const MOMENI = asDescribedIn(
  JIANG,
  'A. Momeni, J. Han, P. Montuschi and F. Lombardi, "Design and Analysis of Approximate Compressors for Multiplication", IEEE Trans. Computers 64(4), 2015',
);

export const momeni2: Cell = {
  name: "momeni2",
  pins: numberedPins(4),
  outputs: SUM_AND_CARRY,
  equations: (net, [x1, x2, x3, x4]) => ({
    sum: net.or(net.xnor(x1, x2), net.xnor(x3, x4)),
    carry: net.and(net.or(x1, x2), net.or(x3, x4)),
  }),
};

export const momeni1: Cell = {
  name: "momeni1",
  pins: [...numberedPins(4), "cin"],
  outputs: SUM_CARRY_AND_COUT,
  equations(net, [x1, x2, x3, x4, cin]) {
    const { sum, carry } = momeni2.equations(net, [x1, x2, x3, x4]);
    return { sum: net.and(sum, net.not(cin)), carry: cin, cout: carry };
  },
};

export const momeniCells = [
  cellDesign(momeni1, { title: "Momeni's first 4:2 compressor", citation: MOMENI, fidelity: "reproduced" }),
  cellDesign(momeni2, {
    title: "Momeni's second 4:2 compressor, without cin and cout",
    citation: MOMENI,
    fidelity: "reproduced",
  }),
];

import { SECOND_HAND } from "../citations.js";
import { cellDesign, fourToTwo } from "./cell-design.js";

export const STROLLO =
  'A. G. M. Strollo, E. Napoli, D. De Caro, N. Petra and G. Di Meo, "Comparison and Extension of Approximate 4-2 Compressors for Low-Power Approximate Multipliers", IEEE Trans. Circuits and Systems I 67(9), 2020';

export const strollo2 = fourToTwo("strollo2", (net, [x1, x2, x3, x4]) =>
  net.fullAdder(net.or(x1, x2), net.or(x3, net.and(x1, x2)), x4),
);

export const strolloCell = cellDesign(strollo2, {
  title: "Strollo's 4:2 compressor, which stacks three pins into two ahead of a full adder",
  citation: STROLLO,
  fidelity: "reproduced",
  note: `${SECOND_HAND} The cell that they call Strollo1 is cell/ha-lee.`,
});

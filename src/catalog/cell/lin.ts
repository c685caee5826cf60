import { numberedPins, SUM_AND_CARRY, type Cell } from "../../blocks/cell.js";
import { asDescribedIn, JIANG } from "../citations.js";
import { cellDesign } from "./cell-design.js";

export const LIN = asDescribedIn(
  JIANG,
  'C.-H. Lin and I.-C. Lin, "High Accuracy Approximate Multiplier with Error Correction", ICCD, 2013',
);

export const lin42: Cell = {
  name: "lin42",
  pins: numberedPins(4),
  outputs: SUM_AND_CARRY,
  equations(net, [x1, x2, x3, x4]) {
    const [low, high] = [net.halfAdder(x1, x2), net.halfAdder(x3, x4)];
    const both = net.halfAdder(low.sum, high.sum);
    return { sum: both.sum, carry: net.or(low.carry, high.carry, both.carry) };
  },
};

export const linCell = cellDesign(lin42, {
  title: "Lin's 4:2 counter, which counts four ones as two",
  citation: LIN,
  fidelity: "reproduced",
});

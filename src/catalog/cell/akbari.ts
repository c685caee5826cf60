import { numberedPins, SUM_AND_CARRY, type Cell } from "../../blocks/cell.js";
import { asDescribedIn, ESPOSITO } from "../citations.js";
import { cellDesign } from "./cell-design.js";

export const akbari4: Cell = {
  name: "akbari4",
  pins: numberedPins(4),
  outputs: SUM_AND_CARRY,
  equations: (net, [x1, x2, x3, x4]) => ({
    sum: net.or(net.xor(x1, x2), net.xor(x3, x4)),
    carry: net.or(net.and(x1, x2), net.and(x3, x4)),
  }),
};

export const akbariCell = cellDesign(akbari4, {
  title: "Akbari's fourth dual-quality 4:2 compressor, in its approximate mode",
  citation: asDescribedIn(
    ESPOSITO,
    'O. Akbari, M. Kamal, A. Afzali-Kusha and M. Pedram, "Dual-Quality 4:2 Compressors for Utilizing in Dynamic Accuracy Configurable Multipliers", IEEE Trans. VLSI Systems 25(4), 2017',
  ),
  fidelity: "reproduced",
});

import { numberedPins, SUM_CARRY_AND_COUT, type Cell } from "../../blocks/cell.js";
import { asDescribedIn, ESPOSITO, SECOND_HAND } from "../citations.js";
import { cellDesign, fourToTwo } from "./cell-design.js";

const AKBARI =
  'O. Akbari, M. Kamal, A. Afzali-Kusha and M. Pedram, "Dual-Quality 4:2 Compressors for Utilizing in Dynamic Accuracy Configurable Multipliers", IEEE Trans. VLSI Systems 25(4), 2017';

const akbari1 = fourToTwo("akbari1", (_, [x1, , , x4]) => ({ sum: x1, carry: x4 }));

const akbari2: Cell = {
  name: "akbari2",
  pins: [...numberedPins(4), "cin"],
  outputs: SUM_CARRY_AND_COUT,
  equations: (_, [x1, , x3, x4]) => ({ sum: x1, carry: x4, cout: x3 }),
};

const akbari3 = fourToTwo("akbari3", (net, [x1, x2, x3, x4]) => ({
  sum: net.or(net.xor(x1, x2), net.xor(x3, x4)),
  carry: x4,
}));

const akbari4 = fourToTwo("akbari4", (net, [x1, x2, x3, x4]) => ({
  sum: net.or(net.xor(x1, x2), net.xor(x3, x4)),
  carry: net.or(net.and(x1, x2), net.and(x3, x4)),
}));

export const AKBARI_COMPRESSORS = [akbari1, akbari2, akbari3, akbari4];

const entry = (ordinal: string) =>
  ({
    title: `Akbari's ${ordinal} dual-quality 4:2 compressor, in its approximate mode`,
    citation: AKBARI,
    fidelity: "reproduced",
  }) as const;

export const akbariCells = [
  cellDesign(akbari1, { ...entry("first"), note: SECOND_HAND }),
  cellDesign(akbari2, { ...entry("second"), note: `${SECOND_HAND} It ignores x2 and cin.` }),
  cellDesign(akbari3, { ...entry("third"), note: `${SECOND_HAND} Comparisons call it Akbar1, and the fourth Akbar2.` }),
  cellDesign(akbari4, { ...entry("fourth"), citation: asDescribedIn(ESPOSITO, AKBARI) }),
];

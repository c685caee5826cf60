import { SECOND_HAND } from "../citations.js";
import { cellDesign, fourToTwo } from "./cell-design.js";

export const ahmadinejad = fourToTwo("ahmadinejad", (net, [x1, x2, x3, x4]) => ({
  sum: net.or(x1, x2, x3, x4),
  carry: net.and(net.or(x1, x2), net.or(x3, x4)),
}));

export const sabetzadeh = fourToTwo("sabetzadeh", (net, [x1, , x3, x4]) => ({
  sum: net.one,
  carry: net.majority(x1, x3, x4),
}));

export const moaiyeriCells = [
  cellDesign(ahmadinejad, {
    title: "Ahmadinejad's 4:2 compressor of OR and AND gates",
    citation:
      'M. Ahmadinejad, M. H. Moaiyeri and F. Sabetzadeh, "Energy and Area Efficient Imprecise Compressors for Approximate Multiplication at Nanoscale", AEU International Journal of Electronics and Communications 110, 2019',
    fidelity: "reproduced",
    note: SECOND_HAND,
  }),
  cellDesign(sabetzadeh, {
    title: "Sabetzadeh's 4:2 compressor: one majority gate, and a sum that is always 1",
    citation:
      'F. Sabetzadeh, M. H. Moaiyeri and M. Ahmadinejad, "A Majority-Based Imprecise Multiplier for Ultra-Efficient Approximate Image Multiplication", IEEE Trans. Circuits and Systems I 66(11), 2019',
    fidelity: "reconstruction",
    note: "Built from third parties' models of the paper. No published figure confirms it.",
  }),
];

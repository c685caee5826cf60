import { orWords, xorWords } from "../../blocks/bitwise.js";
import { fillBelowLeadingOne } from "../../blocks/leading-one.js";
import { range } from "../../support/arrays.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { adder, lowBits, width } from "./parameters.js";

export const etai = define({
  id: "add/etai",
  title: "Error-tolerant adder, type I",
  citation:
    'N. Zhu, W. L. Goh, W. Zhang, K. S. Yeo and Z. H. Kong, "Design of Low-Power High-Speed Truncation-Error-Tolerant Adder and Its Application in Digital Signal Processing", IEEE Trans. VLSI Systems 18(8), 2010',
  fidelity: "reconstruction",
  note: "Built from third parties' models of the paper. No published figure confirms it.",
  parameters: { width, k: lowBits("low bits that are XORed, and are all 1 from the highest pair of ones down"), adder },
  build: ({ width, k, adder }) =>
    unsignedAdder(width, (net, a, b) => {
      const pairs = range(k).map((bit) => net.and(a[bit], b[bit]));
      const low = orWords(net, [xorWords(net, [a.slice(0, k), b.slice(0, k)]), fillBelowLeadingOne(net, pairs)]);
      return [...low, ...adder(net, a.slice(k), b.slice(k))];
    }),
});

import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { adder, lowBits, width } from "./parameters.js";

export const dither = define({
  id: "add/dither",
  title: "Dithering adder",
  citation: surveyed(
    'J. Miao, K. He, A. Gerstlauer and M. Orshansky, "Modeling and Synthesis of Quality-Energy Optimal Approximate Adders", ICCAD 2012',
  ),
  fidelity: "reconstruction",
  note: "The lower part is ideally bounded, and the top bit of a within it is taken as the dither.",
  parameters: { width, k: lowBits("low bits that are bounded instead of carrying"), adder },
  build: ({ width, k, adder }) =>
    unsignedAdder(width, (net, a, b) => {
      const dither = k > 0 ? a[k - 1] : net.zero;
      const low = adder(net, a.slice(0, k), b.slice(0, k));
      // A carry that was missed leaves all ones, and one that was wrongly assumed leaves zeros.
      const wrong = net.xor(low[k], dither);
      const bounded = low.slice(0, k).map((sum) => net.mux(wrong, low[k], sum));
      return [...bounded, ...adder(net, a.slice(k), b.slice(k), dither)];
    }),
});

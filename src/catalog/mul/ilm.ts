import { enableWord } from "../../blocks/bitwise.js";
import { resize } from "../../blocks/bus.js";
import { sumWords } from "../../blocks/exact-sums.js";
import { fillBelowLeadingOne, leadingOne, priorityEncoder } from "../../blocks/leading-one.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { shiftLeft } from "../../blocks/shifters.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { SECOND_HAND } from "../citations.js";
import { define } from "../definition.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** A word as 2^`exponent` + `residue`, for the nearest power of two. Ties round up, and the residue has a sign. */
function nearestPower(net: Builder, word: Bus): { exponent: Bus; residue: Bus } {
  const [lead, filled] = [leadingOne(net, word), fillBelowLeadingOne(net, word)];
  const roundsUp = net.or(...lead.slice(1).map((isLead, below) => net.and(isLead, word[below])));
  // Taking the power away leaves the bits under the leading one, with the sign from there up.
  const residue = word.map((wire, bit) => net.mux(filled[bit + 1] ?? net.zero, wire, roundsUp));
  return { exponent: rippleAdder(net, priorityEncoder(net, word), [], roundsUp), residue };
}

export const ilm = define({
  id: "mul/ilm",
  title: "Improved logarithmic multiplier, with exact adders (ILM-0)",
  citation:
    'M. S. Ansari, B. F. Cockburn and J. Han, "An Improved Logarithmic Multiplier for Energy-Efficient Neural Computing", IEEE Trans. Computers 70(4), 2021',
  fidelity: "close",
  note: `${SECOND_HAND} Its mean errors are 3% above them. It differs from mul/roba only in rounding 3 up.`,
  parameters: { width: widthFrom(2, 1, 8), adder: finalAdder("rca") },
  build: ({ width, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const [x, y] = [a, b].map((word) => nearestPower(net, word));
      const times = (word: Bus, exponent: Bus): Bus => shiftLeft(net, word, exponent, 2 * width);
      const terms = [
        times([net.one], rippleAdder(net, x.exponent, y.exponent)),
        times(resize(x.residue, 2 * width, true), y.exponent),
        times(resize(y.residue, 2 * width, true), x.exponent),
      ];
      return enableWord(net, net.and(net.or(...a), net.or(...b)), sumWords(net, terms, 2 * width, adder));
    }),
});

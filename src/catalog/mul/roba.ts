import { enableWord } from "../../blocks/bitwise.js";
import { encodeOneHot, leadingOne } from "../../blocks/leading-one.js";
import { subtractWords } from "../../blocks/ripple.js";
import { shiftLeft } from "../../blocks/shifters.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { define } from "../definition.js";
import { multiplier } from "../shapes.js";
import { surveyed } from "../citations.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

/** The nearest power of two, or 0 for zero. Ties round up, except that 3 gives 2. */
function nearestPower(net: Builder, word: Bus): Bus {
  const lead = [...leadingOne(net, word), net.zero];
  const roundsUp = lead.map((isLead, bit) => (bit >= 2 ? net.and(isLead, word[bit - 1]) : net.zero));
  return range(lead.length).map((bit) =>
    net.or(net.and(lead[bit], net.not(roundsUp[bit])), roundsUp[bit - 1] ?? net.zero),
  );
}

export const roba = define({
  id: "mul/roba",
  title: "Rounding-based multiplier, unsigned",
  citation: surveyed(
    'R. Zendegani, M. Kamal, M. Bahadori, A. Afzali-Kusha and M. Pedram, "RoBA Multiplier: A Rounding-Based Approximate Multiplier for High-Speed yet Energy-Efficient Digital Signal Processing", IEEE Trans. VLSI Systems 25(2), 2017',
  ),
  fidelity: "reconstruction",
  note: "Ar·b + Br·a − Ar·Br from three barrel shifters, an adder and a subtractor. The survey gives no figures for it.",
  parameters: { width: widthFrom(2), adder: finalAdder("rca") },
  build: ({ width, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const [roundedA, roundedB] = [a, b].map((word) => nearestPower(net, word));
      // A shifter cannot multiply by 0, so the word is cleared ahead of it.
      const times = (power: Bus, word: Bus): Bus =>
        shiftLeft(net, enableWord(net, net.or(...power), word), encodeOneHot(net, power), 2 * width);
      const crossed = adder(net, times(roundedA, b), times(roundedB, a));
      return subtractWords(net, crossed, times(roundedA, roundedB), 2 * width, adder);
    }),
});

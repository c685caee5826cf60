import { muxBus } from "../../blocks/bus.js";
import { bitSpans, carryOut, lookaheadCarries, sumBits } from "../../blocks/carries.js";
import type { Adder } from "../../blocks/ripple.js";
import { addBlocks, cutBlocks, type CarryGuess } from "../../blocks/speculation.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { inBlocks } from "./parameters.js";

/** Carries for a carry-in of 0 and of 1, a choice between them, and one row of sum gates. */
const selectedCarryAdder: Adder = (net, a, b, carryIn = net.zero) => {
  const spans = bitSpans(net, a, b);
  const [ifZero, ifOne] = [net.zero, net.one].map((carry) => lookaheadCarries(net, spans, carry));
  return sumBits(net, spans, muxBus(net, carryIn, ifOne, ifZero));
};

export const cspa = define({
  id: "add/cspa",
  title: "Carry speculative adder",
  citation: surveyed(
    'I.-C. Lin, Y.-M. Yang and C.-C. Lin, "High-Performance Low-Power Carry Speculative Addition with Variable Latency", IEEE Trans. VLSI Systems 23(9), 2015',
  ),
  fidelity: "reproduced",
  note: "A carry is predicted from the top half of the block below. The error recovery stage is left out.",
  parameters: inBlocks,
  build: ({ width, k }) =>
    unsignedAdder(width, (net, a, b) => {
      const predict: CarryGuess = (_, [below]) => carryOut(net, below.spans.slice(-Math.ceil(k / 2)));
      return addBlocks(net, cutBlocks(net, a, b, k), predict, selectedCarryAdder);
    }),
});

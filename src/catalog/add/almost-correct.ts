import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { bitSpans, sumBits } from "../../blocks/carries.js";
import { windowCarry } from "../../blocks/speculation.js";
import { range } from "../../support/arrays.js";
import { define } from "../definition.js";
import { unsignedAdder } from "../shapes.js";
import { surveyed } from "../citations.js";
import { runOfBits, width } from "./parameters.js";

const parameters = { width, k: runOfBits("positions below each bit that its carry is taken from") };

/** Each carry has a generator of its own, which sees `reach` positions; that of the carry out sees `topReach`. */
function windowedSum(net: Builder, a: Bus, b: Bus, reach: number, topReach: number): Bus {
  const spans = bitSpans(net, a, b);
  const carries = range(spans.length).map((bit) => windowCarry(net, spans, bit, reach));
  return sumBits(net, spans, [...carries, windowCarry(net, spans, spans.length, topReach)]);
}

export const aca = define({
  id: "add/aca",
  title: "Almost correct adder",
  citation: surveyed(
    'A. K. Verma, P. Brisk and P. Ienne, "Variable Latency Speculative Addition: A New Paradigm for Arithmetic Circuit Design", DATE 2008',
  ),
  fidelity: "reproduced",
  note: "The carry out is that of the top bit's window, so it sees k + 1 positions.",
  parameters,
  build: ({ width, k }) => unsignedAdder(width, (net, a, b) => windowedSum(net, a, b, k, k + 1)),
});

export const lu = define({
  id: "add/lu",
  title: "Lu's adder with a limited carry look-ahead",
  citation: 'S.-L. Lu, "Speeding Up Processing with Approximation Circuits", Computer 37(3), 2004',
  fidelity: "close",
  note: "At width 32 and k = 4 it errs a little more often than the 35% or so that Ma quotes.",
  parameters,
  build: ({ width, k }) => unsignedAdder(width, (net, a, b) => windowedSum(net, a, b, k, k)),
});

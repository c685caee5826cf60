import { clearLow, resize, shiftUp } from "../../blocks/bus.js";
import { carryFreeAdder } from "../../blocks/carry-free.js";
import { lowerOrAdder, truncatedAdder } from "../../blocks/lower-part.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { approximateTriple, RECODING_FIXES, triple as tripleWith, type RecodingFix } from "../../blocks/triplers.js";
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { JIANG_RADIX_8 } from "../citations.js";
import { define } from "../definition.js";
import { choice, integer, named, type Parameter } from "../parameters.js";
import { width } from "./parameters.js";

const tripler = (width: number, generate: (net: Builder, y: Bus) => Bus): Circuit =>
  buildCircuit(
    { inputs: [{ name: "y", width, signed: true }], operation: { kind: "weighted", weights: [3] } },
    generate,
  );

export const recodingParameters = (fix: RecodingFix): { k: Parameter<number>; fix: Parameter<RecodingFix> } => ({
  k: integer("bits of the triple, from bit 1 up, that come from two-bit cells", {
    min: 0,
    max: ({ width }) => width - 1,
    step: 2,
    default: ({ width }) => width >> 1,
  }),
  fix: choice("whether the errors of the top cell stay, are halved or are put right", RECODING_FIXES, fix),
});

export const ara = define({
  id: "add/ara",
  title: "Approximate recoding adder: 3y for a radix-8 Booth multiplier",
  citation: JIANG_RADIX_8,
  fidelity: "reproduced",
  parameters: { width, ...recodingParameters("none") },
  build: ({ width, k, fix }) => tripler(width, (net, y) => approximateTriple(net, y, k, fix)),
});

type Tripler = (net: Builder, y: Bus, k: number) => Bus;

const withLowerPart =
  (adder: typeof lowerOrAdder): Tripler =>
  (net, y, k) =>
    tripleWith(net, y, (_, a, b) => adder(net, a, b, k, rippleAdder));

/** The carry-free adder, with the errors of the top `k` operand bits added back. */
const ippa: Tripler = (net, y, k) => {
  const size = y.length + 2;
  const { sum, error } = carryFreeAdder(net, resize(y, size, true), resize(shiftUp(y, 1), size, true));
  return rippleAdder(net, sum, clearLow(error, y.length - k)).slice(0, size);
};

export const triple = define({
  id: "add/triple",
  title: "3y from a general approximate adder",
  citation: JIANG_RADIX_8,
  fidelity: "reproduced",
  parameters: {
    width,
    adder: named("the adder of y and 2y", {
      loa: withLowerPart(lowerOrAdder),
      trua: withLowerPart(truncatedAdder),
      ippa,
    }),
    k: integer("approximate bits from bit 1 up; for ippa, the top bits whose errors are recovered", {
      min: 0,
      max: ({ width }) => width - 1,
      default: ({ width }) => width >> 1,
    }),
  },
  build: ({ width, adder, k }) => tripler(width, (net, y) => adder(net, y, k)),
});

import { LEAST_MULTIPLICAND_BITS } from "../../blocks/distributed-arithmetic.js";
import { surveyed } from "../citations.js";
import { integer, type Parameter } from "../parameters.js";

export const JIANG_FILTER = /* @__PURE__ */ surveyed(
  'H. Jiang, L. Liu, P. Jonker, D. Elliott, F. Lombardi and J. Han, "A High-Performance and Energy-Efficient FIR Adaptive Filter Using Approximate Distributed Arithmetic Circuits", IEEE Trans. Circuits and Systems I, 2018',
);

export const wordWidth = (min: number, usual: number): Parameter<number> =>
  integer("bits of a sample and of a weight", { min, max: 24, default: usual });

export const taps = integer("weights", { min: 1, max: 128, default: 64 });

export const q = integer("the step size is 2^−q", { min: 0, max: ({ width }) => width - 2, default: 8 });

export const k = integer("low bits of each operand that give way to a single 1", {
  min: 0,
  max: ({ width }) => width + 1 - LEAST_MULTIPLICAND_BITS,
  default: 5,
});

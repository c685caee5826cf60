import { integer, type Parameter } from "../parameters.js";

const MAX_WIDTH = 64;

/** The operand width of a multiplier that admits `min`, `min + step`, … */
export const widthFrom = (min: number, step = 1, fallback = 16): Parameter<number> =>
  integer("bits of each operand", { min, max: MAX_WIDTH, step, default: fallback });

/** The width of a design that exists only at 8 × 8. */
export const eightBits = integer("bits of each operand", { min: 8, max: 8, default: 8 });

/** How much of each operand is truncated: a quarter by default. */
export const clearedBits = integer("low bits cleared in each operand", {
  min: 0,
  max: ({ width }) => width - 1,
  default: ({ width }) => width >> 2,
});

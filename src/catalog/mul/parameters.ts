import { flag, integer, type Parameter } from "../parameters.js";

export const MAX_MULTIPLIER_WIDTH = 64;

/** The width of a design that needs `min` bits or more, or whole digits of `step` bits. */
export const widthFrom = (min: number, { step = 1, fallback = 16 } = {}): Parameter<number> =>
  integer("bits of each operand", { min, max: MAX_MULTIPLIER_WIDTH, step, default: fallback });

export const width = widthFrom(1);

export const signed = flag("two's complement operands");

import { lookaheadAdder } from "../../blocks/adders.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { integer, named, type Parameter } from "../parameters.js";

export const MAX_ADDER_WIDTH = 128;

export const width = integer("bits of each operand", { min: 1, max: MAX_ADDER_WIDTH, default: 16 });

/** A run of at least one bit, within the operands. */
export const runOfBits = (about: string, fallback = 4): Parameter<number> =>
  integer(about, { min: 1, max: ({ width }) => width, default: fallback });

/** The size of an approximate lower part: half the word by default. */
export const lowBits = (about: string): Parameter<number> =>
  integer(about, { min: 0, max: ({ width }) => width, default: ({ width }) => width >> 1 });

export const adder = named("how the exact part carries", { cla: lookaheadAdder, rca: rippleAdder }, "cla");

/** The parameters of an adder that is cut into blocks. */
export const inBlocks = {
  width,
  k: runOfBits("bits of a block; if it does not divide the width, the lowest is short"),
};

import { choice, integer } from "../parameters.js";

export const width = integer("bits of the dividend; the divisor has half as many", {
  min: 2,
  max: 128,
  step: 2,
  default: 16,
});

export const keep = integer("dividend bits kept from its leading one; the divisor keeps half as many", {
  min: 2,
  max: ({ width }) => width,
  step: 2,
  default: ({ width }) => width / 2,
});

export const out = choice("the quotient rounded down, or with all its fraction bits", ["integer", "fixed"]);

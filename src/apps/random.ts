import type { Random } from "../support/random.js";

/** Between 0 and 1, and never either. */
export const uniform = (random: Random): number => (random.word() + 0.5) / 2 ** 32;

/** A standard normal value, by Box and Muller's method. */
export const normal = (random: Random): number =>
  Math.sqrt(-2 * Math.log(uniform(random))) * Math.cos(2 * Math.PI * uniform(random));

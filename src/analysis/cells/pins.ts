import { checkChoice, describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";

/** How often a partial product of uniform operands is 1. An inverted one is 1 with probability 3/4. */
const PARTIAL_PRODUCT = 1 / 4;

/** The probability that a pin is 1: one for all pins, one for each, or some by name with 1/4 for the rest. */
export type PinProbabilities = number | readonly number[] | Readonly<Record<string, number>>;

export function probabilitiesOf(names: readonly string[], given: PinProbabilities = PARTIAL_PRODUCT): number[] {
  return listed(names, given).map((probability, pin) => {
    if (typeof probability === "number" && probability >= 0 && probability <= 1) return probability;
    throw new InexactError(
      "option",
      `the probability of pin ${names[pin]} must be from 0 to 1; got ${describeValue(probability)}`,
    );
  });
}

function listed(names: readonly string[], given: PinProbabilities): readonly unknown[] {
  if (typeof given !== "object" || given === null) return names.map(() => given);
  if (Array.isArray(given)) {
    if (given.length === names.length) return given;
    throw new InexactError(
      "option",
      `pins must have a probability for each of ${names.join(", ")}; got ${given.length}`,
    );
  }
  const byName = new Map(Object.entries(given));
  for (const name of byName.keys()) checkChoice("a pin", name, names);
  return names.map((name): unknown => byName.get(name) ?? PARTIAL_PRODUCT);
}

/** The probability of each row, for independent pins. The first pin is the lowest bit of the row's number. */
export function rowChances(probabilities: readonly number[]): Float64Array {
  const chances = new Float64Array(2 ** probabilities.length);
  chances[0] = 1;
  probabilities.forEach((probability, pin) => {
    for (let row = 0, half = 2 ** pin; row < half; row++) {
      chances[half + row] = chances[row] * probability;
      chances[row] *= 1 - probability;
    }
  });
  return chances;
}

/** `constant` + Σ weight · pin, on each row. */
export function exactRows(weights: readonly number[], constant = 0): Int16Array {
  const rows = new Int16Array(2 ** weights.length);
  rows[0] = constant;
  weights.forEach((weight, pin) => {
    for (let row = 0, half = 2 ** pin; row < half; row++) rows[half + row] = rows[row] + weight;
  });
  return rows;
}

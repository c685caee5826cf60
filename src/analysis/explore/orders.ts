// An approximate circuit seldom treats its operands alike, and real operands are seldom alike either.
import type { Circuit } from "../../circuit/circuit.js";
import { isSwappable, swapOperands } from "../../circuit/swap.js";
import { InexactError } from "../../support/errors.js";
import type { Candidate } from "./candidates.js";
import { circuitOf, isSkipped, type Outcome } from "./score.js";

/** It ends the name of a candidate whose operands are exchanged. */
export const SWAPPED = " (swapped)";

export function swappedCircuit(circuit: Circuit): Circuit {
  if (isSwappable(circuit)) return { ...swapOperands(circuit), name: circuit.name + SWAPPED };
  throw new InexactError("spec", "only the like operands of a product or a sum can be swapped");
}

/** Each candidate, and after it the same with its operands exchanged. */
export function inBothOrders(candidates: readonly Candidate[]): Candidate[] {
  return candidates.flatMap((original) => {
    const { source } = original;
    const name = original.name + SWAPPED;
    const load = async (): Promise<Circuit> =>
      swappedCircuit("load" in source ? await source.load() : circuitOf(source));
    return [original, { name, source: { name, load }, isOptional: true, original }];
  });
}

/** A circuit that is skipped is listed once, and not for each order. */
export function withoutRepeats(candidates: readonly Candidate[], outcomes: ReadonlyMap<string, Outcome>): Candidate[] {
  return candidates.filter(({ original }) => !original || !isSkipped(outcomes.get(original.name)!));
}

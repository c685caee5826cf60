import { cellFilesIn } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { wrongType } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { combinationsOf, type Combination } from "./patterns.js";

/** A circuit that is read when its turn comes. If `load` fails, the others are still explored. */
export interface LazyCircuit {
  readonly name: string;
  readonly load: () => Circuit | Promise<Circuit>;
}

/** A spec string, which may hold ranges and lists, or a circuit. */
export type CircuitSource = string | Circuit | LazyCircuit;

export interface Candidate {
  /** No other candidate has it, and it is the same in every run. */
  readonly name: string;
  readonly source: Combination | Circuit | LazyCircuit;
  /** It is one of a pattern's many, so it is no fault if its design does not admit it. */
  readonly isOptional: boolean;
}

/** In the order given. A design that two patterns share comes once. */
export function candidatesOf(
  sources: CircuitSource | readonly CircuitSource[],
  cells?: Combination["cells"],
): Candidate[] {
  const candidates = new Map<string, Candidate>();
  for (const source of [sources].flat()) {
    if (typeof source === "string") {
      const combinations = combinationsOf(source).map((combination) =>
        cellFilesIn(combination.spec).length > 0 ? { ...combination, cells } : combination,
      );
      for (const combination of combinations) {
        const { spec, wanted } = combination;
        const earlier = candidates.get(spec)?.source;
        // A design that one group would turn away and another wants is kept.
        const isEither = earlier && !("wanted" in earlier && earlier.wanted?.signed === wanted?.signed);
        candidates.set(spec, {
          name: spec,
          source: isEither ? { ...combination, wanted: undefined } : combination,
          isOptional: combinations.length > 1,
        });
      }
    } else if (typeof source?.name === "string" && ("netlist" in source || "load" in source)) {
      let name = source.name;
      for (let copy = 2; candidates.has(name); copy++) name = `${source.name} (${copy})`;
      candidates.set(name, { name, source, isOptional: false });
    } else {
      throw wrongType("each circuit", "a spec string, a circuit or { name, load }", source);
    }
  }
  if (candidates.size === 0) throw new InexactError("option", "no circuit was given");
  return [...candidates.values()];
}

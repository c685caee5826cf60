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

/** A circuit, and what tables and charts call it. The designs of a pattern each add what tells them apart. */
export interface Labelled<Source = string | Circuit | LazyCircuit> {
  readonly label: string;
  readonly circuit: Source;
}

/** A spec string, which may hold ranges and lists, or a circuit; with or without a label. */
export type CircuitSource = string | Circuit | LazyCircuit | Labelled;

export const isLabelled = <Source>(source: Source | Labelled<Source>): source is Labelled<Source> =>
  typeof source === "object" && source !== null && "circuit" in source;

export const unlabelled = (source: CircuitSource): Labelled["circuit"] =>
  isLabelled(source) ? source.circuit : source;

export function checkLabel(label: unknown, circuit: string): string {
  if (typeof label === "string" && /^[^\p{Cc}]+$/u.test(label.trim())) return label.trim();
  throw new InexactError("option", `the label of ${circuit} must be one line of text; got ${JSON.stringify(label)}`);
}

export interface Candidate {
  /** No other candidate has it, and it is the same in every run. */
  readonly name: string;
  readonly label?: string;
  readonly source: Combination | Circuit | LazyCircuit;
  /** It is one of a pattern's many, so it is no fault if its design does not admit it. */
  readonly isOptional: boolean;
  /** The candidate that this one is, with its operands exchanged. */
  readonly original?: Candidate;
}

/** In the order given. A design that two patterns share comes once. */
export function candidatesOf(
  sources: CircuitSource | readonly CircuitSource[],
  cells?: Combination["cells"],
): Candidate[] {
  const candidates = new Map<string, Candidate>();
  for (const given of [sources].flat()) {
    const source = unlabelled(given);
    if (typeof source !== "string" && !(typeof source?.name === "string" && ("netlist" in source || "load" in source)))
      throw wrongType("each circuit", "a spec string, a circuit, { name, load } or { label, circuit }", source);
    const label = isLabelled(given)
      ? checkLabel(given.label, typeof source === "string" ? source : source.name)
      : undefined;
    if (typeof source !== "string") {
      let name = source.name;
      for (let copy = 2; candidates.has(name); copy++) name = `${source.name} (${copy})`;
      candidates.set(name, { name, label, source, isOptional: false });
      continue;
    }
    const combinations = combinationsOf(source);
    for (const combination of combinations) {
      const { spec, wanted } = combination;
      const earlier = candidates.get(spec);
      if (label !== undefined && earlier?.label !== undefined && earlier.label !== label)
        throw new InexactError("option", `${spec} has two labels, "${earlier.label}" and "${label}"`);
      // A design that one group would turn away and another wants is kept.
      const isEither = earlier && !("wanted" in earlier.source && earlier.source.wanted?.signed === wanted?.signed);
      candidates.set(spec, {
        name: spec,
        label: label ?? earlier?.label,
        source: {
          ...combination,
          ...(isEither && { wanted: undefined }),
          ...(cellFilesIn(spec).length > 0 && { cells }),
        },
        isOptional: combinations.length > 1,
      });
    }
  }
  if (candidates.size === 0) throw new InexactError("option", "no circuit was given");
  return [...candidates.values()];
}

import type { Circuit } from "../circuit/circuit.js";
import { InexactError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { adders } from "./add/index.js";
import { cells } from "./cell/index.js";
import type { Definition, Fidelity } from "./definition.js";
import { dividers } from "./div/index.js";
import { filters } from "./filter/index.js";
import { floatMultipliers } from "./fpmul/index.js";
import { accumulators } from "./mac/index.js";
import { multipliers } from "./mul/index.js";
import { formatSpec, parseSpec, resolveSettings, type Setting } from "./spec.js";
import { squareRoots } from "./sqrt/index.js";
import { sums } from "./sum/index.js";

export const definitions = (): Definition[] => [
  ...multipliers,
  ...adders,
  ...sums,
  ...dividers,
  ...squareRoots,
  ...filters,
  ...floatMultipliers,
  ...accumulators,
  ...cells,
];

/** A design of the catalogue, as `list` and `show` print it. */
export interface CatalogEntry {
  readonly id: string;
  readonly title: string;
  readonly citation: string;
  readonly fidelity: Fidelity;
  readonly note?: string;
  /** Where a range or a default depends on other parameters, it is given for their defaults. */
  readonly parameters: readonly {
    readonly name: string;
    readonly about: string;
    readonly range: string;
    readonly default: string;
  }[];
}

/** Every design that `design` can build. */
export function catalog(): CatalogEntry[] {
  return definitions().map((definition) => entryOf(definition, resolveSettings(definition, new Map())));
}

/** The entry behind a spec string and the value of each parameter there; nothing for a name that is no spec. */
export function describeSpec(spec: string): (CatalogEntry & { values: Record<string, string> }) | undefined {
  const definition = definitions().find(({ id }) => spec === id || spec.startsWith(`${id}:`));
  if (!definition) return undefined;
  const settings = resolveSettings(definition, parseSpec(spec).given);
  return {
    ...entryOf(definition, settings),
    values: Object.fromEntries(settings.map(({ name, text }) => [name, text])),
  };
}

function entryOf({ id, title, citation, fidelity, note }: Definition, settings: readonly Setting[]): CatalogEntry {
  const parameters = settings.map(({ name, about, range, fallback }) => ({ name, about, range, default: fallback }));
  return { id, title, citation, fidelity, ...(note && { note }), parameters };
}

/** Builds a catalogue design from a spec string such as `mul/bam:width=16,vbl=18`. */
export function design(spec: string): Circuit {
  const { id, given } = parseSpec(spec);
  const definition = findDefinition(id);
  const settings = resolveSettings(definition, given);
  const circuit = definition.build(Object.fromEntries(settings.map(({ name, value }) => [name, value])));
  return { ...circuit, name: formatSpec(id, settings), citation: definition.citation };
}

export function findDefinition(id: string): Definition {
  const definition = definitions().find((candidate) => candidate.id === id);
  if (definition) return definition;
  const ids = definitions().map((candidate) => candidate.id);
  throw new InexactError("spec", `there is no design "${id}"${didYouMean(id, ids)}`);
}

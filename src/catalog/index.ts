import type { Circuit } from "../circuit/circuit.js";
import { checkText } from "../support/checks.js";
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
import type { Limits } from "./parameters.js";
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

/** A design as one spec string sets it: enough to draw a form for it. */
export interface SpecDescription extends CatalogEntry {
  /** For the values in this spec. An integer has `limits`; any other parameter has `choices`, and may take a table too. */
  readonly parameters: readonly (CatalogEntry["parameters"][number] & {
    readonly limits?: Limits;
    readonly choices?: readonly string[];
  })[];
  /** Of every parameter, given or by default. */
  readonly values: Readonly<Record<string, string>>;
}

/** Describes a spec string without building its circuit. It gives nothing for a name that is no design's. */
export function describeSpec(spec: string): SpecDescription | undefined {
  checkText("a spec", spec);
  const definition = definitions().find(({ id }) => spec === id || spec.startsWith(`${id}:`));
  if (!definition) return undefined;
  const settings = resolveSettings(definition, parseSpec(spec).given);
  const entry = entryOf(definition, settings);
  const earlier: Record<string, number> = {};
  const parameters = settings.map(({ name, value }, index) => {
    const parameter = definition.parameters[name];
    const admitted = parameter.limits ? { limits: parameter.limits(earlier) } : { choices: parameter.values(earlier) };
    if (typeof value === "number") earlier[name] = value;
    return { ...entry.parameters[index], ...admitted };
  });
  return {
    ...entry,
    parameters,
    values: Object.fromEntries(settings.map(({ name, text }) => [name, text])),
  };
}

function entryOf({ id, title, citation, fidelity, note }: Definition, settings: readonly Setting[]): CatalogEntry {
  const parameters = settings.map(({ name, about, range, fallback }) => ({ name, about, range, default: fallback }));
  return { id, title, citation, fidelity, ...(note && { note }), parameters };
}

/** Builds a catalogue design from a spec string such as `mul/bam:width=16,vbl=18`. */
export function design(spec: string): Circuit {
  checkText("a spec", spec);
  const { id, given } = parseSpec(spec);
  const definition = findDefinition(id);
  const settings = resolveSettings(definition, given);
  const circuit = definition.build(Object.fromEntries(settings.map(({ name, value }) => [name, value])));
  return { ...circuit, name: formatSpec(id, settings), citation: definition.citation };
}

/** The fixed-latency design that a catalogue design of variable latency competes with. */
export function baselineOf({ name, citation }: Circuit): Circuit | undefined {
  const entry = citation === undefined ? undefined : describeSpec(name);
  const spec = entry && findDefinition(entry.id).baseline?.(entry.values);
  return spec ? design(spec) : undefined;
}

export function findDefinition(id: string): Definition {
  const definition = definitions().find((candidate) => candidate.id === id);
  if (definition) return definition;
  const ids = definitions().map((candidate) => candidate.id);
  throw new InexactError("spec", `there is no design "${id}"${didYouMean(id, ids)}`);
}

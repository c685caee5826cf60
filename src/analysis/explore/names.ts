// What each row of a comparison is called.
import { definitions } from "../../catalog/index.js";
import { cellName, shortNameOf, stemOf } from "../../catalog/short-names.js";
import { parseSpec, type Spec } from "../../catalog/spec.js";
import { groupBy } from "../../support/arrays.js";
import type { Candidate } from "./candidates.js";
import { shortSpecs, type Combination } from "./patterns.js";

export interface RowNames {
  /** The user's label, or else a spec without the defaults that all of its family share, or the circuit's name. */
  readonly label: string;
  /** For a paper: the user's label, or else the design's usual name with what tells it from the others. */
  readonly name: string;
  /** Present if the user gave it a label. */
  readonly isLabelled?: true;
}

/** The design that is known by the cell in it. */
const FRAME = "mul/compressor";

const isDesign = (source: Candidate["source"]): source is Combination => "spec" in source;

/** The settings that differ among some specs. */
function differences(specs: readonly Spec[], { given }: Spec): [string, string][] {
  return [...given].filter(([name, text]) => specs.some((other) => other.given.get(name) !== text));
}

const withSettings = (name: string, settings: readonly (readonly [string, string])[]): string =>
  settings.length > 0 ? `${name} (${settings.map((setting) => setting.join("=")).join(", ")})` : name;

/** Settings that the whole table shares, such as the width, are left to its caption. */
function designNamer(all: readonly Spec[]): (spec: Spec) => string {
  const frames = all.filter(({ id }) => id === FRAME);
  const isCommon = (name: string): boolean => new Set(all.flatMap(({ given }) => given.get(name) ?? [])).size <= 1;
  const common = ["width", "signed"].filter(isCommon);
  const shared = [...(frames[0]?.given ?? [])]
    .filter(([name, text]) => frames.length > 1 && frames.every(({ given }) => given.get(name) === text))
    .map(([name]) => name);
  return ({ id, given }) => {
    const hidden = id === FRAME ? [...common, ...shared, "cell"] : common;
    const name = id === FRAME ? cellName(given.get("cell") ?? "momeni2") : shortNameOf(id);
    return withSettings(
      name,
      [...given].filter(([setting]) => !hidden.includes(setting)),
    );
  };
}

/** By the candidate's name. No two rows get the same. */
export function rowNames(candidates: readonly Candidate[]): Map<string, RowNames> {
  const designs = candidates.map(({ source }) => source).filter(isDesign);
  const shorts = new Map(shortSpecs(designs).map((short, index) => [designs[index].spec, short]));
  const specs = new Map([...shorts].map(([spec, short]) => [spec, parseSpec(short)]));
  const nameOf = designNamer([...specs.values()]);
  const byLabel = groupBy(candidates, ({ label }) => label);

  const rows = candidates.map(({ name, label }): RowNames => {
    const spec = specs.get(name);
    if (label === undefined) return { label: shorts.get(name) ?? name, name: spec ? nameOf(spec) : plainName(name) };
    const kin = byLabel.get(label)!;
    const kinSpecs = kin.flatMap((other) => specs.get(other.name) ?? []);
    const isOneDesign = spec && kinSpecs.length === kin.length && kinSpecs.every(({ id }) => id === spec.id);
    const own =
      kin.length === 1
        ? label
        : isOneDesign
          ? withSettings(label, differences(kinSpecs, spec))
          : `${label}, ${spec ? nameOf(spec) : plainName(name)}`;
    return { label: own, name: own, isLabelled: true };
  });
  const counts = groupBy(rows, ({ name }) => name);
  return new Map(
    rows.map((row, index) => [
      candidates[index].name,
      counts.get(row.name)!.length > 1 ? { ...row, name: row.label } : row,
    ]),
  );
}

/** For a circuit that was not named by a spec string: a file, or a design that is already built. */
export function plainName(name: string): string {
  const id = /^[a-z]+\/[\w-]+(?=:|$)/.exec(name)?.[0];
  return id && definitions().some((design) => design.id === id) ? shortNameOf(id) : stemOf(name);
}

// Spec strings that stand for many designs: `mul/bam:width=8,vbl=0..10,adder=rca,cla`, or `mul/*:width=8`.
import { SIGNED_FORMS } from "../../blocks/signed-forms.js";
import type { Definition } from "../../catalog/definition.js";
import { definitions, findDefinition, type DesignOptions } from "../../catalog/index.js";
import type { Earlier } from "../../catalog/parameters.js";
import { formatSpec, parseSpec, resolveSettings } from "../../catalog/spec.js";
import { OPERATORS, type Operator } from "../../circuit/operation.js";
import { range } from "../../support/arrays.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { didYouMean } from "../../support/suggest.js";

/** One design of a pattern, which may turn out not to exist. */
export interface Combination {
  readonly spec: string;
  /** The parameters that the pattern names. */
  readonly named?: readonly string[];
  /** The cells that it names by their files. */
  readonly cells?: DesignOptions["cells"];
  /** What it must be, to belong with the rest of its group. Only the built circuit can tell. */
  readonly wanted?: { readonly kind: Operator; readonly signed: boolean };
}

const ALL = "*";
type Lists = ReadonlyMap<string, readonly string[]>;

const MAX_COMBINATIONS = 100_000;
/** These say which problem is to be solved, so a group holds them and varies the rest. */
const HELD = ["width", "signed", "inputs", "out"];
/** What a group's designs share unless the pattern says otherwise, so that they differ only in how they approximate. */
const SHARED: Readonly<Record<string, readonly (readonly [string, string[]])[] | undefined>> = {
  mul: [["adder", ["rca"]]],
  sum: [["out", ["full"]]],
};

export function combinationsOf(pattern: string): Combination[] {
  // A list's commas are those that no name follows.
  const { id, given } = parseSpec(pattern.replace(/(?<==[^=]*),(?=\s*[^=,\s][^=,]*(,|$))/g, "|"));
  const lists = new Map([...given].map(([name, text]) => [name, valuesOf(name, text)]));
  const combinations: Combination[] = [];
  const named = [...given].filter(([name, text]) => !(name === "signed" && text === "0")).map(([name]) => name);
  const group = /^(.*)\/\*$/.exec(id)?.[1];
  for (const combination of group === undefined ? ofDesign(findDefinition(id), lists) : ofGroup(group, lists))
    if (combinations.push({ ...combination, named }) > MAX_COMBINATIONS) throw tooMany(pattern);
  return combinations;
}

function valuesOf(name: string, text: string): string[] {
  return text.split("|").flatMap((item) => {
    if (!item.includes("..") || /[/\\]/.test(item)) return [item.trim()];
    const [, ...ends] = /^\s*(-?\d+)\.\.(-?\d+)(?::(\d+))?\s*$/.exec(item) ?? [];
    const [first, last, step] = [Number(ends[0]), Number(ends[1]), Number(ends[2] ?? 1)];
    if (!(first <= last && step > 0))
      throw new InexactError("spec", `write a range as ${name}=0..8, or with a step as ${name}=0..8:2; got ${item}`);
    const count = Math.floor((last - first) / step) + 1;
    if (!(count <= MAX_COMBINATIONS)) throw tooMany(`${name}=${item}`);
    return range(count).map((index) => String(first + index * step));
  });
}

function tooMany(what: string): InexactError {
  return new InexactError("limit", `${what} stands for more than ${formatInteger(MAX_COMBINATIONS)} combinations`);
}

function* ofGroup(group: string, lists: Lists): Generator<Combination> {
  const groupOf = ({ id }: Definition): string => id.split("/")[0];
  checkChoice("a group of designs", group, [...new Set(definitions().map(groupOf))], "spec");
  const members = definitions().filter((definition) => groupOf(definition) === group);
  checkNames(
    `${group}/*`,
    lists,
    [...new Set(members.flatMap(({ parameters }) => Object.keys(parameters)))],
    ["signed"],
  );
  const kind = OPERATORS.find((operator) => operator === group);
  if (kind && !lists.has("width")) throw new InexactError("spec", `${group}/* needs a width, as in ${group}/*:width=8`);

  const signs = lists.get("signed") ?? ["0"];
  for (const sign of signs.includes(ALL) ? ["0", "1"] : signs) {
    const wanted = kind && { kind, signed: checkChoice("signed", sign, ["0", "1", ...SIGNED_FORMS], "spec") !== "0" };
    const settings = new Map([...(SHARED[group] ?? []), ...lists, ["signed", [sign]]]);
    for (const definition of members) {
      const own = Object.entries(definition.parameters)
        .filter(([name, { isOptional }]) => settings.has(name) || !(isOptional || HELD.includes(name)))
        .map(([name]) => name);
      const varied = new Map(own.map((name) => [name, settings.get(name) ?? [ALL]]));
      for (const { spec } of ofDesign(definition, varied)) yield { spec, wanted };
    }
  }
}

function checkNames(id: string, lists: Lists, names: readonly string[], alsoKnown: readonly string[] = []): void {
  const unknown = [...lists.keys()].find((name) => !names.includes(name) && !alsoKnown.includes(name));
  if (unknown === undefined) return;
  const known = `it takes ${names.join(", ") || "none"}`;
  throw new InexactError("spec", `${id} has no parameter "${unknown}" (${known})${didYouMean(unknown, names)}`);
}

function* ofDesign({ id, parameters }: Definition, lists: Lists): Generator<Combination> {
  checkNames(id, lists, Object.keys(parameters));
  const entries = Object.entries(parameters);
  /** `earlier` is absent once a value is not admitted. The lists still multiply out, so that all skipped are counted. */
  function* extend(index: number, settings: readonly string[], earlier?: Earlier): Generator<Combination, void> {
    if (index === entries.length) {
      yield { spec: settings.length > 0 ? `${id}:${settings.join(",")}` : id };
      return;
    }
    const [name, parameter] = entries[index];
    const listed = lists.get(name)?.flatMap((text) => (text !== ALL ? text : earlier ? parameter.values(earlier) : []));
    const texts = listed?.length ? listed : earlier && [parameter.fallback(earlier)];
    if (!texts) return yield* extend(index + 1, settings);
    for (const text of texts) {
      const value = earlier && admitted(() => parameter.parse(name, text, earlier));
      const isNumber = typeof value === "number";
      const known = value === undefined ? undefined : { ...earlier, ...(isNumber && { [name]: value }) };
      const plain = isNumber ? String(value) : text;
      const isImplied = parameter.isOptional && earlier && plain === parameter.fallback(earlier);
      yield* extend(index + 1, isImplied ? settings : [...settings, `${name}=${plain}`], known);
    }
  }
  yield* extend(0, [], {});
}

function admitted<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InexactError) return undefined;
    throw error;
  }
}

/** Each spec without its defaults, but for the width and the parameters that are named or that vary in `family`. */
export function shortSpecs(family: readonly Combination[]): string[] {
  const parsed = family.map(({ spec, named = [] }) => ({ ...parseSpec(spec), named }));
  const firsts = new Map(parsed.toReversed().map(({ id, given }) => [id, given]));
  const varying = new Set(
    parsed.flatMap(({ id, given }) =>
      [...given].filter(([name, text]) => firsts.get(id)!.get(name) !== text).map(([name]) => `${id} ${name}`),
    ),
  );
  return parsed.map(({ id, given, named }) =>
    formatSpec(
      id,
      resolveSettings(findDefinition(id), given).filter(
        ({ name, text, fallback }) =>
          name === "width" || named.includes(name) || text !== fallback || varying.has(`${id} ${name}`),
      ),
    ),
  );
}

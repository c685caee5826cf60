import { InexactError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { Definition } from "./definition.js";

/** A spec string taken apart: `mul/bam:width=16,vbl=18`. */
export interface Spec {
  readonly id: string;
  readonly given: ReadonlyMap<string, string>;
}

/** A parameter as it stands in one spec, given or by default. */
export interface Setting {
  readonly name: string;
  readonly about: string;
  readonly range: string;
  readonly fallback: string;
  readonly text: string;
  readonly value: unknown;
  /** It is optional and at its default, so a name leaves it out. */
  readonly isImplied: boolean;
}

export function parseSpec(spec: string): Spec {
  const colon = spec.includes(":") ? spec.indexOf(":") : spec.length;
  const id = spec.slice(0, colon).trim();
  const given = new Map<string, string>();
  for (const item of spec.slice(colon + 1).split(",")) {
    if (item.trim() === "") continue;
    const [name, text, ...rest] = item.split("=").map((part) => part.trim());
    if (!name || !text || rest.length > 0)
      throw new InexactError("spec", `${id}: write a parameter as name=value; got "${item}"`);
    if (given.has(name)) throw new InexactError("spec", `${id}: ${name} is given twice`, { names: [name] });
    given.set(name, text);
  }
  return { id, given };
}

/** Every parameter of the design, checked, with defaults filled in. */
export function resolveSettings({ id, parameters }: Definition, given: Spec["given"]): Setting[] {
  const names = Object.keys(parameters);
  for (const name of given.keys()) {
    if (names.includes(name)) continue;
    const known = names.length > 0 ? `it takes ${names.join(", ")}` : "it takes none";
    throw new InexactError("spec", `${id} has no parameter "${name}" (${known})${didYouMean(name, names)}`, {
      kind: "missing-parameter",
      names: [name],
    });
  }
  const earlier: Record<string, number> = {};
  return Object.entries(parameters).map(([name, parameter]) => {
    const fallback = parameter.fallback(earlier);
    const text = given.get(name) ?? fallback;
    const value = parameter.parse(`${id}: ${name}`, text, earlier);
    const range = parameter.range(earlier);
    if (typeof value === "number") earlier[name] = value;
    const plain = typeof value === "number" ? String(value) : text;
    const isImplied = parameter.isOptional === true && plain === fallback;
    return { name, about: parameter.about, range, fallback, text: plain, value, isImplied };
  });
}

export function formatSpec(id: string, settings: readonly Setting[]): string {
  const written = settings.filter(({ isImplied }) => !isImplied).map(({ name, text }) => `${name}=${text}`);
  return written.length === 0 ? id : `${id}:${written.join(",")}`;
}

import type { ReadOptions } from "../options.js";
import { malformed, printable } from "../source.js";
import { narrow } from "../top.js";
import { placeOf as placeOfOrigin } from "./preprocess.js";
import { originOf, type Unit } from "./units.js";
import { afterGroup, nextOutside, type Token } from "./tokens.js";

/** A module or a user-defined primitive, from its first keyword to its last. */
export interface ModuleText {
  readonly name: string;
  readonly unit: Unit;
  readonly start: number;
  readonly tokens: readonly Token[];
  /** What stands between the brackets of its port list. */
  readonly ports: readonly Token[];
  /** The names that it seems to instantiate. Some may be keywords, or in a branch that is never built. */
  readonly uses: ReadonlySet<string>;
}

export interface Outline {
  readonly modules: readonly ModuleText[];
  /** Names used outside all modules: in a fragment that was given as a file. */
  readonly looseUses: ReadonlySet<string>;
}

const CLOSERS = new Map([
  ["module", "endmodule"],
  ["macromodule", "endmodule"],
  ["primitive", "endprimitive"],
  ["program", "endprogram"],
]);

const placeOf = ({ unit, start }: Pick<ModuleText, "unit" | "start">): string =>
  placeOfOrigin(originOf(unit, unit.tokens[start]));

export function outline(units: readonly Unit[]): Outline {
  const modules: ModuleText[] = [];
  const looseUses = new Set<string>();
  for (const unit of units) {
    const { tokens } = unit;
    for (let at = 0; at < tokens.length; at++) {
      if (CLOSERS.has(tokens[at].text)) at += modules[modules.push(moduleAt(unit, at)) - 1].tokens.length - 1;
      else if (isInstance(tokens, at)) looseUses.add(tokens[at].name!);
    }
  }
  return { modules, looseUses };
}

function moduleAt(unit: Unit, start: number): ModuleText {
  const closer = CLOSERS.get(unit.tokens[start].text);
  let end = start;
  while (end < unit.tokens.length && unit.tokens[end].text !== closer) end++;
  const named = ["automatic", "static"].includes(unit.tokens[start + 1].text) ? 2 : 1;
  const { text, name = text } = unit.tokens[start + named] ?? unit.tokens[start];
  if (end === unit.tokens.length) {
    const problem = `the file ends before the ${closer} of ${printable(name)}: is it cut off?`;
    throw malformed(placeOf({ unit, start }), problem);
  }
  const tokens = unit.tokens.slice(start, end + (unit.tokens[end + 1].text === ":" ? 3 : 1));
  let open = nextOutside(tokens, named, "(");
  if (tokens[open - 1].text === "#") open = afterGroup(tokens, open);
  const isHeader = tokens.slice(0, open).every(({ text }, at) => text !== ";" || isImport(tokens, at));
  const ports = isHeader && tokens[open]?.text === "(" ? tokens.slice(open + 1, afterGroup(tokens, open) - 1) : [];
  const uses = new Set(tokens.filter((_, at) => at > named && isInstance(tokens, at)).map(({ name }) => name!));
  return { name, unit, start, tokens, ports, uses };
}

/** Whether the semicolon at `at` ends an `import package::name`. */
const isImport = (tokens: readonly Token[], at: number): boolean => tokens[at - 2]?.text === "::";

function isInstance(tokens: readonly Token[], at: number): boolean {
  if (!tokens[at].name || tokens[at - 1]?.text === ".") return false;
  const [next, after] = [tokens[at + 1], tokens[at + 2]];
  if (!next) return false;
  return next.text === "#" || next.text === "(" || (next.name !== undefined && ["(", "["].includes(after?.text));
}

/** The modules that `top` may need, and all names that they use. */
export function reachable(
  { modules, looseUses }: Outline,
  top: string,
  { onNote }: ReadOptions,
): { modules: Set<ModuleText>; names: Set<string> } {
  const byName = new Map<string, ModuleText[]>();
  for (const module of modules) byName.set(module.name, [...(byName.get(module.name) ?? []), module]);
  const names = new Set([top, ...looseUses]);
  const reached = new Set<ModuleText>();
  const [home] = byName.get(top)!;
  for (const name of names) {
    const all = byName.get(name) ?? [];
    // The designs of one folder often bring their own adders, under the same names.
    const isHome = (module: ModuleText): boolean => name === top || fileOf(module) === fileOf(home);
    const nearest = narrow(
      narrow(all, ({ unit }) => name === top || unit === home.unit),
      isHome,
    );
    if (nearest.length < all.length && all.some((module) => spelling(module) !== spelling(nearest[0])))
      onNote?.(
        `took the ${printable(name)} of ${placeOf(nearest[0])}, beside the top module; another file has its own`,
      );
    for (const module of distinct(nearest)) {
      reached.add(module);
      for (const other of module.uses) names.add(other);
    }
  }
  return { modules: reached, names };
}

const fileOf = ({ unit, tokens }: ModuleText): unknown => originOf(unit, tokens[0]).file;

const spelling = ({ tokens }: ModuleText): string => tokens.map(({ text }) => text).join(" ");

/** The definitions of one name that Yosys must see. Copies are dropped, and rivals refused. */
function distinct(definitions: readonly ModuleText[]): readonly ModuleText[] {
  if (definitions.length < 2) return definitions;
  const [first] = definitions;
  const rival = definitions.find((module) => spelling(module) !== spelling(first));
  if (rival)
    throw malformed(
      placeOf(rival),
      `the module ${printable(first.name)} is defined differently at ${placeOf(first)}; give only the files of one design`,
    );
  return [first];
}

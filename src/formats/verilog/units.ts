import { checkLimit, LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { baseName, textOf, type SourceFile } from "../source.js";
import { blank, positionsOf, spansOf, tokenize, type Token } from "./tokens.js";

/** A file on its way to Yosys. */
export interface Unit {
  readonly name: string;
  /** The name under which Yosys sees it, which no path can make unsafe in a script. */
  readonly alias: string;
  readonly tokens: readonly Token[];
  /** Whether another file pulls it in, so that it must not be read on its own as well. */
  included: boolean;
  readonly includes: Unit[];
}

export const ALIAS = /\bsource\d+\.v\b/g;

/** The files with all that they include or read with `$readmemh`, each such name replaced by its alias. */
export function gatherUnits(files: readonly SourceFile[], { findInclude }: ReadOptions): Unit[] {
  const units = new Map<string, Unit>();
  const unitOf = (file: SourceFile): Unit => {
    if (!units.has(file.name)) {
      checkLimit(file.name, units.size, LIMITS.files, "files in a design");
      // Text from a slide or a word processor has curly quotes in place of the one in `1'b0`.
      const tokens = tokenize(textOf(file).replace(/(?<=\d)[’‘′](?=s?[bodh])/gi, "'"));
      units.set(file.name, { name: file.name, alias: `source${units.size}.v`, tokens, included: false, includes: [] });
    }
    return units.get(file.name)!;
  };
  files.forEach(unitOf);

  for (const { name, tokens, includes } of units.values()) {
    tokens.forEach((token, at) => {
      const namesFile = tokens[at - 1]?.text === "`include" || /^\$readmem[bh]$/.test(tokens[at - 2]?.text);
      if (!namesFile || !token.text.startsWith('"')) return;
      const path = token.text.slice(1, -1).replace(/\\+/g, "/");
      const file = findInclude?.(path, name) ?? files.find((file) => baseName(file.name) === baseName(path));
      if (!file) return;
      const unit = unitOf(file);
      unit.included = true;
      includes.push(unit);
      token.output = `"${unit.alias}"`;
    });
  }
  return [...units.values()];
}

/** A file without a module that is needed, a testbench's above all, matters only for its macros, packages and types. */
export function keepDeclarations({ tokens }: Unit): void {
  for (const at of positionsOf(tokens, "`include"))
    if (tokens[at + 1].output === tokens[at + 1].text) blank(tokens.slice(at, at + 2));
  for (const span of spansOf(tokens, "interface", "endinterface"))
    if (!span.some(({ text }) => text === "modport")) blank(span);
}

/** The files that no other includes. Packages and macros must come before their use, whatever the order of a folder. */
export function readingOrder(units: readonly Unit[], withModules: ReadonlySet<Unit>): Unit[] {
  const roots = units
    .filter(({ included }) => !included)
    .sort((x, y) => Number(withModules.has(x)) - Number(withModules.has(y)));
  const macros = new Map(roots.map((unit) => [unit, macrosOf(unit)]));
  const [order, seen, known] = [[] as Unit[], new Set<Unit>(), new Set<string>()];
  const visit = (unit: Unit | undefined): void => {
    if (!unit || seen.has(unit)) return;
    seen.add(unit);
    const { defined, used } = macros.get(unit)!;
    for (const name of used)
      if (!known.has(name) && !defined.has(name)) visit(roots.find((other) => macros.get(other)!.defined.has(name)));
    for (const name of defined) known.add(name);
    order.push(unit);
  };
  roots.forEach(visit);
  return order;
}

/** The macros of a file and of all that it includes. */
function macrosOf(root: Unit): { defined: Set<string>; used: Set<string> } {
  const [defined, used, units] = [new Set<string>(), new Set<string>(), new Set([root])];
  for (const { tokens, includes } of units) {
    for (const unit of includes) units.add(unit);
    for (const { text } of tokens) {
      const [, defines, name] = /^`(define\s+)?(\w+)/.exec(text) ?? [];
      if (name) (defines ? defined : used).add(name);
    }
  }
  return { defined, used };
}

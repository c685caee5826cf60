import { checkLimit, LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { baseName, textOf, type SourceFile } from "../source.js";
import { tokenize, type Token } from "./tokens.js";

/** A file on its way to Yosys. */
export interface Unit {
  readonly name: string;
  /** The name under which Yosys sees it, which no path can make unsafe in a script. */
  readonly alias: string;
  readonly tokens: readonly Token[];
  /** Whether another file pulls it in, so that it must not be read on its own as well. */
  included: boolean;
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
      units.set(file.name, { name: file.name, alias: `source${units.size}.v`, tokens, included: false });
    }
    return units.get(file.name)!;
  };
  files.forEach(unitOf);

  for (const { name, tokens } of units.values()) {
    tokens.forEach((token, at) => {
      const namesFile = tokens[at - 1]?.text === "`include" || /^\$readmem[bh]$/.test(tokens[at - 2]?.text);
      if (!namesFile || !token.text.startsWith('"')) return;
      const path = token.text.slice(1, -1).replace(/\\+/g, "/");
      const file = findInclude?.(path, name) ?? files.find((file) => baseName(file.name) === baseName(path));
      if (!file) return;
      const unit = unitOf(file);
      unit.included = true;
      token.output = `"${unit.alias}"`;
    });
  }
  return [...units.values()];
}

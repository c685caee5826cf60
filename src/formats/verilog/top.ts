// Which modules make the design: its top, and those that the files beside it must supply.
import { isCommonName } from "../cells/xilinx.js";
import type { CellLibrary } from "../cells/library.js";
import { noSuchTop } from "../hierarchy.js";
import { neighboursDefining, type Language } from "../neighbours.js";
import type { ReadOptions } from "../options.js";
import { listOf, malformed, type SourceFile } from "../source.js";
import { narrow, preferredTop, type Root } from "../top.js";
import { KEYWORDS } from "./keywords.js";
import type { ModuleText, Outline } from "./outline.js";
import { afterGroup, inline } from "./tokens.js";

/** The module to read: the one named, or the likeliest of those that nothing but a testbench instantiates. */
export function chooseTop({ modules, looseUses }: Outline, files: readonly string[], options: ReadOptions): string {
  const withPorts = modules.filter(({ ports, tokens }) => ports.length > 0 && tokens[0].text.endsWith("module"));
  // A testbench may have ports too, but only outputs.
  const designs = narrow(withPorts, ({ tokens }) => tokens.some(({ text }) => /^(input|inout|`.*)$/.test(text)));
  if (designs.length === 0)
    throw malformed(listOf(files), "there is no Verilog module with ports, or an `ifdef has switched it off");
  if (options.top !== undefined) {
    const name = options.top.replace(/^\\|\s+$/g, "");
    if (designs.some((module) => module.name === name)) return name;
    throw noSuchTop(options.top, [...new Set(designs.map(({ name }) => name))]);
  }
  const used = new Set(designs.flatMap(({ name, uses }) => [...uses].filter((other) => other !== name)));
  const roots = narrow(
    narrow(designs, ({ name }) => !used.has(name)),
    ({ name }) => !looseUses.has(name),
  );
  return roots.length === 1 ? roots[0].name : preferredTop(roots.map(rootOf), files, options);
}

function rootOf(module: ModuleText): Root {
  const { name, tokens } = module;
  const ports: Root["ports"][number][] = [];
  let [direction, range]: (string | undefined)[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { text, name = "" } = tokens[at];
    if (/^(function|task)$/.test(text)) while (at < tokens.length - 1 && tokens[at].text !== `end${text}`) at++;
    else if (/^(input|output|inout|;)$/.test(text)) [direction, range] = [text === ";" ? undefined : text, undefined];
    else if (!direction || /^(wire|reg|logic|bit|var|signed|unsigned)$/.test(text)) continue;
    else if (text === "[") range = inline(tokens.slice(at, (at = afterGroup(tokens, at) - 1) + 1)).replaceAll(" ", "");
    // A name before another is a type.
    else if (name && tokens[at + 1]?.name) range = name;
    else if (name) ports.push({ name, isInput: direction === "input", range });
  }
  return { name, ports, hasHierarchy: instancesIn(module).length > 0 };
}

/** The modules that one surely instantiates: a name at the start of a statement, and then parameters, a name or pins. */
function instancesIn({ tokens }: ModuleText): string[] {
  return tokens.flatMap(({ name }, at) => {
    const [before, next, after] = [tokens[at - 1]?.text, tokens[at + 1], tokens[at + 2]?.text];
    if (!name || !next || KEYWORDS.includes(name) || /^(module|function|task|automatic|:|\.)$/.test(before)) return [];
    const hasName = next.name !== undefined && !KEYWORDS.includes(next.text) && (after === "(" || after === "[");
    return next.text === "#" || hasName || (next.text === "(" && before === ";") ? name : [];
  });
}

const VERILOG: Language = {
  extension: /\.s?v$/i,
  definitionIn(text, name) {
    if (!text.includes(name)) return undefined;
    const code = text.replace(/\/\/.*|\/\*[^]*?\*\//g, " ");
    for (const [definition, found] of code.matchAll(
      /\b(?:module|primitive)\s+\\?([^\s(#;]+)[^]*?\bend(?:module|primitive)\b/g,
    ))
      if (found === name) return definition.replace(/\s+/g, "");
    return undefined;
  },
};

/** The files beside `files` that define what these modules instantiate and nothing else does. */
export function missingFiles(
  needed: readonly ModuleText[],
  files: readonly SourceFile[],
  library: CellLibrary,
  options: ReadOptions,
): SourceFile[] {
  const defined = new Set(needed.map(({ name }) => name));
  const isMissing = (name: string): boolean => !defined.has(name) && (!library.has(name) || isCommonName(name));
  return neighboursDefining([...new Set(needed.flatMap(instancesIn))].filter(isMissing), files, VERILOG, options);
}

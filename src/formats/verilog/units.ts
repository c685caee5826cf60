import { InexactError } from "../../support/errors.js";
import { option, phrase, wordMessage } from "../../support/messages.js";
import { usualSeconds, type Deadline } from "../deadline.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { baseName, malformed, printable, textOf, type SourceFile } from "../source.js";
import { placeOf, Preprocessor, type Origin, type RawFile } from "./preprocess.js";
import { blank, positionsOf, spansOf, tokenize, type Token } from "./tokens.js";

/** A file that no other includes, preprocessed. */
export interface Unit {
  readonly name: string;
  readonly tokens: readonly Token[];
  /** Of each line of the tokens. */
  readonly origins: readonly Origin[];
  /** What it reads with `$readmemh`, by a name that no path can make unsafe in a script. */
  readonly data: Readonly<Record<string, string>>;
}

export const originOf = ({ origins }: Pick<Unit, "origins">, { line }: Pick<Token, "line">): Origin =>
  origins[Math.min(line, origins.length) - 1];

/** The files in the order in which they must be read, each with all that it includes. */
export function gatherUnits(files: readonly SourceFile[], options: ReadOptions, deadline: Deadline): Unit[] {
  const opened = new Map<string, RawFile>();
  let bytes = 0;
  const open = (file: SourceFile): RawFile => {
    if (!opened.has(file.name)) {
      checkLimit(file.name, opened.size, LIMITS.files, "files in a design");
      deadline.seconds = options.timeLimit ?? usualSeconds((bytes += file.content.length));
      deadline.check();
      // Text from a slide or a word processor has curly quotes in place of the one in `1'b0`.
      const tokens = tokenize(textOf(file).replace(/(?<=\d)[’‘′](?=s?[bodh])/gi, "'"));
      opened.set(file.name, { name: file.name, tokens });
    }
    return opened.get(file.name)!;
  };
  const find = (written: string, from: RawFile): RawFile | undefined => {
    const path = written.replace(/\\+/g, "/");
    const file = options.findInclude?.(path, from.name) ?? files.find(({ name }) => baseName(name) === baseName(path));
    return file && open(file);
  };
  files.forEach(open);

  const named = new Map<RawFile, RawFile[]>();
  for (const file of opened.values())
    named.set(
      file,
      pathsIn(file.tokens).flatMap(({ text }) => find(text.slice(1, -1), file) ?? []),
    );
  const included = new Set([...named.values()].flat());
  const roots = [...new Set(files.map(open))].filter((file) => !included.has(file));
  if (roots.length === 0) throw malformed(files[0].name, "the file includes itself");

  const preprocessor = new Preprocessor(checkedMacros(options), find, deadline);
  const units = readingOrder(roots, named).map((file, index): Unit => {
    const { text, origins } = preprocessor.run(file);
    if (origins.length === 0) origins.push({ file, line: 1 });
    const tokens = tokenize(text);
    const data: Record<string, string> = {};
    for (const path of pathsIn(tokens)) {
      const found = find(path.text.slice(1, -1), originOf({ origins }, path).file);
      const alias = `data${index}_${Object.keys(data).length}`;
      if (found) [path.output, data[alias]] = [`"${alias}"`, textOfRaw(found)];
    }
    return { name: file.name, tokens, origins, data };
  });
  noteIdleMacros(preprocessor, options);
  return units;
}

export const textOfRaw = ({ tokens }: RawFile): string => tokens.map(({ lead, text }) => lead + text).join("");

/** The strings that name a file. */
const pathsIn = (tokens: readonly Token[]): Token[] =>
  tokens.filter(
    ({ text }, at) =>
      text.startsWith('"') && (tokens[at - 1]?.text === "`include" || /^\$readmem[bh]$/.test(tokens[at - 2]?.text)),
  );

function checkedMacros({ define = {} }: ReadOptions): Readonly<Record<string, string>> {
  const macros = Object.entries(define).map(([name, value]) => [name, String(value)] as const);
  for (const [name, value] of macros) {
    if (/^[a-z_]\w*$/i.test(name) && !/[\r\n]|\\$/.test(value)) continue;
    const got = printable(`${name}=${value}`);
    throw new InexactError("option", `a macro needs a plain name and a value of one line; got "${got}"`);
  }
  return Object.fromEntries(macros);
}

function noteIdleMacros(
  { consulted, definitions }: Preprocessor,
  { define = {}, onNote, nameOption }: ReadOptions,
): void {
  for (const name of Object.keys(define)) {
    const origin = definitions.get(name);
    const fate = origin ? `is overruled by the \`define at ${placeOf(origin)}` : "is not used by the files";
    if (origin || !consulted.has(name))
      onNote?.(wordMessage({ text: phrase`the macro ${name} of ${option("define")} ${fate}` }, nameOption));
  }
}

/**
 * Outside its modules, a file of which none is needed, a testbench's above all, matters only for its macros, packages
 * and types. So does a file that merely includes a module that is needed.
 */
export function keepDeclarations(unit: Unit): void {
  const { name, tokens } = unit;
  for (const at of positionsOf(tokens, "`include"))
    if (originOf(unit, tokens[at]).file.name === name) blank(tokens.slice(at, at + 2));
  for (const span of spansOf(tokens, "interface", "endinterface"))
    if (!span.some(({ text }) => text === "modport")) blank(span);
}

/** Hides the packages that nothing names, such as those of a testbench. */
export function dropIdlePackages(units: readonly Unit[]): void {
  const packages = units.flatMap(({ tokens }) => spansOf(tokens, "package", "endpackage"));
  if (packages.length === 0) return;
  const inPackage = new Set(packages.flat());
  const namedIn = (tokens: readonly Token[]): (string | undefined)[] =>
    positionsOf(tokens, "::").flatMap((at) => (tokens[at].output ? tokens[at - 1]?.name : []));
  const needed = new Set(units.flatMap(({ tokens }) => namedIn(tokens.filter((token) => !inPackage.has(token)))));
  const nameOf = (span: readonly Token[]): string | undefined => span[span[2]?.text === ";" ? 1 : 2]?.name;
  for (const name of needed)
    for (const span of packages) if (nameOf(span) === name) for (const other of namedIn(span)) needed.add(other);
  for (const span of packages) if (!needed.has(nameOf(span))) blank(span);
}

/** Macros and packages must come before their use, whatever the order of a folder. */
function readingOrder(roots: readonly RawFile[], named: ReadonlyMap<RawFile, readonly RawFile[]>): RawFile[] {
  const needs = new Map(roots.map((file) => [file, namesOf(file, named)]));
  const [order, seen, known] = [[] as RawFile[], new Set<RawFile>(), new Set<string>()];
  const visit = (file: RawFile | undefined): void => {
    if (!file || seen.has(file)) return;
    seen.add(file);
    const { defined, used } = needs.get(file)!;
    for (const name of used)
      if (!known.has(name) && !defined.has(name)) visit(roots.find((other) => needs.get(other)!.defined.has(name)));
    for (const name of defined) known.add(name);
    order.push(file);
  };
  const hasModules = ({ tokens }: RawFile): boolean => tokens.some(({ text }) => text === "endmodule");
  [...roots.filter((file) => !hasModules(file)), ...roots].forEach(visit);
  return order;
}

/** The macros and the packages of a file and of all that it includes. */
function namesOf(
  root: RawFile,
  named: ReadonlyMap<RawFile, readonly RawFile[]>,
): Record<"defined" | "used", Set<string>> {
  const [defined, used, files] = [new Set<string>(), new Set<string>(), new Set([root])];
  for (const file of files) {
    for (const other of named.get(file)!) files.add(other);
    file.tokens.forEach(({ text }, at, tokens) => {
      const [, defines, name] = /^`(define\s+)?(\w+)/.exec(text) ?? [];
      if (name) (defines ? defined : used).add(name);
      else if (text === "package") defined.add(`${tokens[at + 1].text}::`);
      else if (text === "::") used.add(`${tokens[at - 1]?.text}::`);
    });
  }
  return { defined, used };
}

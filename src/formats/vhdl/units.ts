// Just enough of VHDL's syntax to tell which design units a top entity needs, and what its ports are. GHDL does the rest.
import { malformed, printable, textOf, type SourceFile } from "../source.js";
import { afterBrackets, splitAt, tokenize, type Token } from "./tokens.js";

export interface VhdlFile {
  readonly name: string;
  readonly text: string;
}

export interface DesignUnit {
  readonly kind: "entity" | "architecture" | "package" | "body" | "configuration" | "context";
  readonly name: Token;
  /** The entity or package that it is part of, which may be itself. */
  readonly owner: string;
  readonly file: VhdlFile;
  /** From its `library` and `use` clauses on. */
  readonly tokens: readonly Token[];
  /** Where those clauses end. */
  readonly head: number;
}

/** A generic or a port. */
export interface Declared {
  readonly name: Token;
  readonly mode: string;
  readonly type: readonly Token[];
  readonly initial?: readonly Token[];
}

const MODES = ["in", "out", "inout", "buffer", "linkage"];
/** GHDL has these. Whatever else a design calls its libraries, its files are all read into one. */
const STANDARD_LIBRARIES = ["ieee", "std", "work"];

export function unitsOf(source: SourceFile): DesignUnit[] {
  // A word processor changes dashes and quotes. Otherwise only comments go beyond ASCII, which GHDL refuses even there.
  const file = {
    name: source.name,
    text: textOf(source)
      .replace(/(?<=^[ \t]*)[–—]-?/gm, "--")
      .replace(/[‘’]/g, "'")
      .replace(/[“”]/g, '"')
      .replace(/[^\t-~]/g, "?"),
  };
  const tokens = tokenize(file.text);
  const heads = [...tokens.keys()].flatMap((at) => {
    const unit = at === 0 || tokens[at - 1].text === ";" ? unitAt(tokens, at) : undefined;
    return unit ? { ...unit, at, first: contextStart(tokens, at) } : [];
  });
  return heads.map(({ at, first, ...unit }, index) => {
    const own = tokens.slice(index === 0 ? 0 : first, heads[index + 1]?.first);
    return { ...unit, file, tokens: own, head: own.indexOf(tokens[at]) };
  });
}

function unitAt(tokens: readonly Token[], at: number): Pick<DesignUnit, "kind" | "name" | "owner"> | undefined {
  const [kind, name, third, fourth] = tokens.slice(at, at + 4);
  if (!fourth) return undefined;
  if (kind.word === "package" && name.word === "body") return { kind: "body", name: third, owner: third.word };
  if ((kind.word === "entity" || kind.word === "package" || kind.word === "context") && third.word === "is")
    return { kind: kind.word, name, owner: name.word };
  if ((kind.word === "architecture" || kind.word === "configuration") && third.word === "of")
    return { kind: kind.word, name, owner: kind.word === "architecture" ? fourth.word : name.word };
  return undefined;
}

function contextStart(tokens: readonly Token[], head: number): number {
  for (let first = head; ;) {
    let start = first - 1;
    while (start > 0 && tokens[start - 1].text !== ";") start--;
    if (!["library", "use", "context"].includes(tokens[start]?.word)) return first;
    first = start;
  }
}

export function placeOf({ file }: DesignUnit, token: Token): string {
  return `${file.name}:${file.text.slice(0, token.start).split("\n").length}`;
}

/** The libraries that are not GHDL's own. */
export function librariesOf(units: readonly DesignUnit[]): Set<string> {
  const clauses = units.flatMap(({ tokens, head }) => splitAt(tokens.slice(0, head), ";"));
  const names = clauses.filter(([first]) => first?.word === "library").flatMap((clause) => clause.slice(1));
  return new Set(names.map(({ word }) => word).filter((word) => word !== "," && !STANDARD_LIBRARIES.includes(word)));
}

/** The components that a unit instantiates, and the units that it names through a library. */
export function usesOf({ tokens }: DesignUnit, libraries: ReadonlySet<string>): Token[] {
  const word = (at: number): string => tokens[at]?.word;
  return tokens.filter((_, at) => {
    if (word(at - 1) === ".")
      return word(at) !== "all" && (["work", "vcomponents"].includes(word(at - 2)) || libraries.has(word(at - 2)));
    const isMapped = ["generic", "port"].includes(word(at + 1)) && word(at + 2) === "map";
    return isMapped && [":", "component", "entity"].includes(word(at - 1));
  });
}

/** The whole `generic (…);` or `port (…);` of an entity. */
export function clauseOf(entity: DesignUnit, keyword: "generic" | "port"): readonly Token[] {
  const { tokens, head } = entity;
  for (let at = head + 3; ["generic", "port"].includes(tokens[at]?.word) && tokens[at + 1]?.text === "(";) {
    const end = afterBrackets(tokens, at + 1) + 1;
    if (end > tokens.length)
      throw malformed(
        placeOf(entity, tokens[at]),
        `the ${tokens[at].word}s of ${printable(entity.name.text)} never end: is the file cut off?`,
      );
    if (tokens[at].word === keyword) return tokens.slice(at, end);
    at = end;
  }
  return [];
}

export function interfaceOf(entity: DesignUnit, keyword: "generic" | "port"): Declared[] {
  return splitAt(clauseOf(entity, keyword).slice(2, -2), ";").flatMap((declaration) => {
    const [names, rest] = splitAt(declaration, ":");
    if (!rest?.length) return [];
    const mode = MODES.includes(rest[0].word) ? rest.shift()!.word : "in";
    const [type, initial] = splitAt(rest, ":=");
    return names
      .filter(({ word }) => ![",", "signal", "constant"].includes(word))
      .map((name) => ({ name, mode, type, initial }));
  });
}

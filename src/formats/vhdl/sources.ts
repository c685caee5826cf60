// The files that GHDL is given. They keep the user's lines, so that its messages can be traced back.
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { didYouMean } from "../../support/suggest.js";
import type { ReadOptions } from "../options.js";
import { listOf, printable } from "../source.js";
import type { VhdlDesign } from "./design.js";
import type { Sources } from "./ghdl.js";
import { assignDefaults } from "./latches.js";
import { STAND_INS, STAND_IN_PACKAGE, STOOD_IN_FOR } from "./stand-ins.js";
import { endOf, spell, type Edits, type Token } from "./tokens.js";
import { layoutOf } from "./types.js";
import { unisim } from "./unisim.js";
import { clauseOf, interfaceOf, type DesignUnit } from "./units.js";

/** What is changed in a design so that GHDL synthesises it. */
export interface Remedies {
  /** Replaces the functions that GHDL only simulates. */
  readonly standsIn: boolean;
  /** The signals that get a value on every path. */
  readonly completed: readonly string[];
}

/** The design as it is written, but for its generics and its libraries: what is simulated. */
export function sourcesAsWritten(design: VhdlDesign, options: ReadOptions): Sources {
  return sourcesOf(design, [[design.units, baseEdits(design, options)]]);
}

export function sourcesToSynthesize(
  design: VhdlDesign,
  options: ReadOptions,
  { standsIn, completed }: Remedies,
): Sources {
  const edits = baseEdits(design, options);
  if (standsIn) {
    for (const { tokens, head } of design.units) {
      const first = tokens[head];
      edits.set(first, `use work.${STAND_IN_PACKAGE}.all; ${first.text}`);
      for (const [at, token] of tokens.entries())
        if (STOOD_IN_FOR.includes(token.word) && tokens[at - 1].text !== "." && !isDefined(token.word, design))
          edits.set(token, `inexact_${token.word}`);
    }
  }
  for (const unit of design.units)
    if (unit.kind === "architecture" && completed.length > 0) assignDefaults(unit, completed, edits);
  const copies = architectureCopies(design, edits);
  const sources = sourcesOf(design, [[design.units, edits], ...copies]);
  return standsIn ? { ...sources, files: { "stand_ins.vhd": STAND_INS, ...sources.files } } : sources;
}

const isDefined = (name: string, { units }: VhdlDesign): boolean =>
  units.some(({ tokens }) => tokens.some(({ word }, at) => word === name && tokens[at - 1].word === "function"));

function sourcesOf({ primitives, units: all }: VhdlDesign, groups: readonly [readonly DesignUnit[], Edits][]): Sources {
  const [files, names] = [{} as Record<string, string>, new Map<string, string>()];
  const defined = all.filter(({ kind }) => kind === "entity").map(({ owner }) => owner.toUpperCase());
  if (!all.some(({ owner }) => owner === "vcomponents")) files["unisim.vhd"] = unisim(primitives, defined);
  for (const [units, edits] of groups) {
    for (const file of new Set(units.map((unit) => unit.file))) {
      const alias = `source${names.size}.vhd`;
      names.set(alias, file.name);
      files[alias] = render(
        file.text,
        units.filter((unit) => unit.file === file),
        edits,
      );
    }
  }
  return { files, names };
}

/** Some units of a file, each on its own lines. What the top does not need may be more than GHDL can parse. */
function render(text: string, units: readonly DesignUnit[], edits: Edits): string {
  let [result, from] = ["", 0];
  for (const { tokens } of units) {
    result += text.slice(from, tokens[0].start).replace(/.+/g, (line) => (isPragma(line) ? line : ""));
    from = tokens[0].start;
    for (const token of tokens) {
      result += text.slice(from, token.start) + (edits.get(token) ?? token.text);
      from = endOf(token);
    }
  }
  return `${result}${text.slice(from).replace(/.+/g, (line) => (isPragma(line) ? line : ""))}\n`;
}

/** One that stands between two units may be the start or the end of a stretch inside one. */
const isPragma = (line: string): boolean => /^\s*--.*(translate|synthesis)_o(n|ff)/i.test(line);

function baseEdits(design: VhdlDesign, { param = {} }: ReadOptions): Edits {
  const edits: Edits = new Map();
  for (const { tokens, head } of design.units)
    for (const [at, token] of tokens.entries())
      if (
        design.libraries.has(token.word) &&
        tokens[at - 1]?.text !== "." &&
        (at < head || tokens[at + 1]?.text === ".")
      )
        edits.set(token, "work");
  clauseOf(design.top, "generic").forEach((token, at) =>
    edits.set(token, at === 0 ? genericClause(design, param) : ""),
  );
  return edits;
}

/** The top's generics, with the user's values as their defaults. GHDL's own `-g` takes no vector when it simulates. */
export function genericClause(design: VhdlDesign, values: NonNullable<ReadOptions["param"]>): string {
  const generics = interfaceOf(design.top, "generic");
  const names = generics.map(({ name }) => name.text);
  const entity = printable(design.top.name.text);
  const unknown = Object.keys(values).find((key) => !generics.some(({ name }) => name.word === key.toLowerCase()));
  if (unknown !== undefined) {
    const known = names.length > 0 ? `it has ${listOf(names)}` : "it has none";
    const problem = `${entity} has no parameter "${unknown}" (${known})${didYouMean(unknown, names)}`;
    throw new InexactError("option", problem, { kind: "missing-parameter", names: [unknown] });
  }
  const declarations = generics.map(({ name, type, initial }) => {
    const [, given] = Object.entries(values).findLast(([key]) => key.toLowerCase() === name.word) ?? [];
    if (given === undefined && !initial)
      throw new InexactError("option", `the generic ${printable(name.text)} of ${entity} has no default`, {
        advice: [phrase`give it a value with ${option("param", `${name.text}=8`)}`],
      });
    const value = given === undefined ? inWork(initial!, design) : literal(String(given), type, design);
    return `${name.text} : ${inWork(type, design)} := ${value}`;
  });
  return declarations.length > 0 ? `generic (${declarations.join("; ")});` : "";
}

export const inWork = (tokens: readonly Token[], { libraries }: VhdlDesign): string =>
  spell(tokens.map((token) => (libraries.has(token.word) ? { ...token, text: "work" } : token)));

function literal(value: string, type: readonly Token[], { units }: VhdlDesign): string {
  const kind = layoutOf(type, units)?.kind;
  const bare = value.replace(/^(["'])(.*)\1$/, "$2");
  if (kind === "integer" && /^(0x[\da-f]+|0b[01]+)$/i.test(bare)) return String(BigInt(bare));
  if (kind === "boolean" && /^[01]$/.test(bare)) return String(bare === "1");
  if (kind === "bit" && /^[01]$/.test(bare)) return `'${bare}'`;
  if (kind === "array" && /^(0b)?[01]+$|^0x[\da-f]+$/i.test(bare)) return bare.replace(/^(?:0([bx]))?(.+)$/i, '$1"$2"');
  if (type[0].word === "string")
    return `"${printable(bare)
      .replace(/[^ -~]/g, "?")
      .replaceAll('"', '""')}"`;
  if (kind !== "array" && /^-?\w+(\.\d+)?$/.test(bare)) return bare;
  throw new InexactError(
    "option",
    printable(`"${value}" is no value of the type ${spell(type)}; write a vector in binary, or as 0x…`),
  );
}

/**
 * GHDL 2.0 gives the architectures of an entity one name in its netlist. So where a design names one, as in
 * `entity work.adder(approximate)`, it gets a copy of the entity to itself.
 */
function architectureCopies({ units }: VhdlDesign, edits: Edits): [DesignUnit[], Edits][] {
  const copies = new Map<DesignUnit, string>();
  for (const { tokens } of units.filter(({ kind }) => kind === "architecture")) {
    for (const [at, token] of tokens.entries()) {
      if (tokens[at - 3]?.word !== "entity" || tokens[at + 1]?.text !== "(") continue;
      const siblings = units.filter(({ kind, owner }) => kind === "architecture" && owner === token.word);
      const named = siblings.find(({ name }) => name.word === tokens[at + 2]?.word);
      if (!named || siblings.length === 1) continue;
      if (!copies.has(named)) copies.set(named, `inexact_copy${copies.size}`);
      edits.set(token, copies.get(named)!);
    }
  }
  return [...copies].map(([architecture, name]) => {
    const entity = units.find(({ kind, owner }) => kind === "entity" && owner === architecture.owner)!;
    const mentions = [entity.name, entity.tokens.at(-2)!, architecture.tokens[architecture.head + 3]];
    const renamed = mentions.filter(({ word }) => word === entity.owner).map((token) => [token, name] as const);
    return [[entity, architecture], new Map([...edits, ...renamed])];
  });
}

// From some VHDL files to the top entity and the units that it needs.
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { isCommonName, xilinxPrimitives } from "../cells/xilinx.js";
import { noSuchTop } from "../hierarchy.js";
import { neighboursDefining, type Language } from "../neighbours.js";
import type { ReadOptions } from "../options.js";
import { listOf, malformed, printable, type SourceFile } from "../source.js";
import { narrow, preferredTop, type Root } from "../top.js";
import { spell } from "./tokens.js";
import { layoutOf } from "./types.js";
import { interfaceOf, librariesOf, placeOf, unitsOf, usesOf, type DesignUnit } from "./units.js";

export interface VhdlDesign {
  readonly top: DesignUnit;
  /** The architecture of the top that is read. */
  readonly architecture: DesignUnit;
  readonly units: readonly DesignUnit[];
  /** The libraries that stand for `work`. */
  readonly libraries: ReadonlySet<string>;
  /** The Xilinx primitives that it uses, in capitals. */
  readonly primitives: readonly string[];
}

const isPrimary = ({ kind }: DesignUnit): boolean => kind !== "architecture" && kind !== "body";
const spelling = (units: readonly DesignUnit[]): string =>
  units.flatMap(({ tokens, head }) => tokens.slice(head).map(({ word }) => word)).join(" ");

const VHDL: Language = {
  extension: /\.vhdl?$/i,
  definitionIn(text, name) {
    const units = text.toLowerCase().includes(name.toLowerCase()) ? unitsOf({ name: "", content: text }) : [];
    const own = units.filter(({ owner }) => owner === name.toLowerCase());
    return own.length > 0 ? spelling(own) : undefined;
  },
};

/** The entities with an input, which a testbench lacks. */
export const designEntities = (units: readonly DesignUnit[]): DesignUnit[] =>
  units.filter((unit) => unit.kind === "entity" && interfaceOf(unit, "port").some(({ mode }) => mode === "in"));

export function gatherDesign(given: readonly SourceFile[], options: ReadOptions): VhdlDesign {
  const files = [...given];
  const all = files.flatMap(unitsOf);
  const [, wanted, architectureName] = /^\s*(.+?)\s*(?:\(\s*(.+?)\s*\))?\s*$/.exec(options.top ?? "") ?? [];
  const top = chooseTop(all, files, wanted, options);
  for (;;) {
    const libraries = librariesOf(all);
    const { units, missing, primitives } = unitsNeeded(top, all, libraries);
    const more = neighboursDefining([...missing.keys(), ...primitives.filter(isCommonName)], files, VHDL, options);
    files.push(...more);
    all.push(...more.flatMap(unitsOf));
    if (more.length > 0) continue;
    for (const [name, place] of missing)
      throw malformed(place, `${printable(name)} is not defined`, { advice: ["give the file that defines it"] });
    for (const { kind, name, tokens, head } of all)
      if (kind === "configuration" && tokens[head + 3].word === top.owner && !units.some((unit) => unit.name === name))
        options.onNote?.(
          printable(`the configuration ${name.text} is not used: ${top.name.text} is read as it binds itself`),
        );
    return {
      top,
      architecture: chooseArchitecture(top, units, architectureName, options),
      units,
      libraries,
      primitives,
    };
  }
}

function chooseTop(
  all: readonly DesignUnit[],
  files: readonly SourceFile[],
  wanted: string | undefined,
  options: ReadOptions,
): DesignUnit {
  const paths = files.map(({ name }) => name);
  const entities = designEntities(all);
  if (entities.length === 0) throw malformed(listOf(paths), "there is no VHDL entity with ports");
  const libraries = librariesOf(all);
  const usesIn = (owners: readonly string[]): string[] =>
    all
      .filter(({ kind, owner }) => kind === "architecture" && owners.includes(owner))
      .flatMap((unit) =>
        usesOf(unit, libraries)
          .map(({ word }) => word)
          .filter((word) => word !== unit.owner),
      );
  const used = new Set(usesIn(entities.map(({ owner }) => owner)));
  const rootOf = (entity: DesignUnit): Root => ({
    name: entity.name.text,
    ports: interfaceOf(entity, "port").map(({ name, mode, type }) => ({
      name: name.text,
      isInput: mode === "in",
      range: ["bit", "boolean"].includes(layoutOf(type, all)?.kind ?? "")
        ? undefined
        : spell(type.slice(1)) || spell(type),
    })),
    hasHierarchy: usesIn([entity.owner]).some(
      (name) => !all.some(({ kind, owner }) => kind === "package" && owner === name),
    ),
  });
  const name = wanted ?? preferredTop(narrow(entities, ({ owner }) => !used.has(owner)).map(rootOf), paths, options);
  const top = entities.find((entity) => entity.name.text === name || entity.owner === name.toLowerCase());
  if (!top)
    throw noSuchTop(
      name,
      entities.map((entity) => entity.name.text),
    );
  return top;
}

function chooseArchitecture(
  top: DesignUnit,
  units: readonly DesignUnit[],
  wanted: string | undefined,
  { onNote }: ReadOptions,
): DesignUnit {
  const architectures = units.filter(({ kind, owner }) => kind === "architecture" && owner === top.owner);
  const names = architectures.map(({ name }) => name.text);
  const chosen = architectures.findLast(({ name }) => wanted === undefined || name.word === wanted.toLowerCase());
  if (!chosen)
    throw new InexactError(
      "option",
      phrase`${option("top")} names no architecture of ${printable(top.name.text)}, which has ${listOf(names)}`,
    );
  if (wanted === undefined && names.length > 1)
    onNote?.(
      printable(
        `took ${chosen.name.text}, the last architecture of ${top.name.text}; the top may be named as ${top.name.text}(${names[0]})`,
      ),
    );
  return chosen;
}

/** What is missing comes with the place where it is first used. */
function unitsNeeded(
  top: DesignUnit,
  all: readonly DesignUnit[],
  libraries: ReadonlySet<string>,
): { units: DesignUnit[]; missing: Map<string, string>; primitives: string[] } {
  const units: DesignUnit[] = [];
  const [missing, primitives] = [new Map<string, string>(), [] as string[]];
  const wanted = new Map([[top.owner, { user: top, token: top.name }]]);
  for (const [name, { user, token }] of wanted) {
    const parts = definitionOf(name, all, top);
    const isPrimitive = parts.length === 0 && xilinxPrimitives().has(name.toUpperCase());
    const isWhole = parts.some(isPrimary) && (parts.length > 1 || parts[0].kind !== "entity");
    if (isPrimitive) primitives.push(name.toUpperCase());
    else if (parts.length > 0 && !isWhole) missing.set(token.text, placeOf(parts[0], parts[0].name));
    else if (parts.length === 0 && name !== "vcomponents") missing.set(token.text, placeOf(user, token));
    units.push(...parts);
    for (const unit of parts) {
      const configured = unit.kind === "configuration" ? [unit.tokens[unit.head + 3]] : [];
      for (const token of [...configured, ...usesOf(unit, libraries)])
        if (!wanted.has(token.word) && !isBoundElsewhere(unit, token.word))
          wanted.set(token.word, { user: unit, token });
    }
  }
  return { units: all.filter((unit) => units.includes(unit)), missing, primitives };
}

/** Whether a clause such as `for all: adder use entity work.loa` gives a component an entity of another name. */
const isBoundElsewhere = ({ tokens }: DesignUnit, component: string): boolean =>
  tokens.some(
    ({ word }, at) => word === "use" && tokens[at - 1]?.word === component && tokens[at + 4]?.word !== component,
  );

/** An entity with its architectures, or a package with its body. The designs of one folder often bring their own adders. */
function definitionOf(name: string, all: readonly DesignUnit[], top: DesignUnit): DesignUnit[] {
  const parts = all.filter(({ owner }) => owner === name);
  const [first, ...rivals] = narrow(parts.filter(isPrimary), ({ file }) => file === top.file);
  const inFileOf = (unit: DesignUnit): DesignUnit[] => parts.filter(({ file }) => file === unit.file);
  const rival = rivals.find(
    (unit) => unit.file === first.file || spelling(inFileOf(unit)) !== spelling(inFileOf(first)),
  );
  if (rival && spelling([rival]) + rival.file.name !== spelling([first]) + first.file.name)
    throw malformed(
      placeOf(rival, rival.name),
      `${printable(rival.name.text)} is defined differently at ${placeOf(first, first.name)}`,
      {
        advice: ["give only the files of one design"],
      },
    );
  // An architecture that has a file of its own belongs to whichever entity is taken.
  const belongs = (unit: DesignUnit): boolean => unit.file === first?.file || !inFileOf(unit).some(isPrimary);
  return parts.filter((unit) => unit === first || (!isPrimary(unit) && belongs(unit)));
}

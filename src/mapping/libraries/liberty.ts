import { parseLiberty, type LibertyGroup } from "../../formats/cells/liberty.js";
import { checkSource, listOf, malformed, quote, type SourceFile } from "../../formats/source.js";
import { CARRY_TABLES, SUM_TABLES } from "../../logic/adders.js";
import { ALL_ROWS, dependsOn, VARIABLES } from "../../logic/truth-table.js";
import { groupBy } from "../../support/arrays.js";
import { checkList, checkOptionNames, checkText } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { LibertyFigures, numberIn, within } from "./liberty-figures.js";
import { MAX_EFFORT, type Cell, type CellLibrary } from "./library.js";

/** The options of `readLiberty`. */
export interface LibertyOptions {
  /** Cells to leave out, by name. `*` stands for any text and `?` for any one character. */
  readonly dontUse?: readonly string[];
}

/** A cell as its file has it. */
export interface LibertyEntry {
  readonly group: LibertyGroup;
  readonly figures: LibertyFigures;
}

/** Attributes that keep a cell out of ordinary logic. */
const SPECIAL = ["dont_use", "pad_cell", "is_level_shifter", "is_isolation_cell", "always_on"];
/** Volts that differ by less are the same corner. */
const SAME_VOLTS = 1e-3;

/** The cells of some files that are not left out. */
export function libertyEntries(
  files: SourceFile | readonly SourceFile[],
  dontUse: readonly string[] = [],
): LibertyEntry[] {
  checkList("dontUse", dontUse);
  const parsed = [files].flat().map((file) => {
    checkSource(file);
    return new LibertyFigures(parseLiberty(file), file.name);
  });
  if (parsed.length === 0) throw new InexactError("option", "no Liberty file was given");
  const other = parsed.find(({ volts }) => Math.abs(volts - parsed[0].volts) > SAME_VOLTS);
  if (other)
    throw malformed(other.file, `it is for ${other.volts} V, and ${quote(parsed[0].file)} for ${parsed[0].volts} V`);

  const all = parsed.flatMap((figures) => within(figures.library, /^cell$/).map((group) => ({ group, figures })));
  const patterns = dontUse.map((text) => {
    checkText("a cell to leave out", text);
    const pattern = new RegExp(
      `^${text
        .replace(/[^\w*?]/g, "\\$&")
        .replace(/\?/g, ".")
        .replace(/\*+/g, ".*")}$`,
    );
    if (all.some(({ group }) => pattern.test(group.names[0]))) return pattern;
    throw new InexactError("option", `${quote(text)} is to be left out, but ${filesText(files)} has no such cell`);
  });
  return all.filter(
    ({ group: { names, attributes } }) =>
      !patterns.some((pattern) => pattern.test(names[0])) && !SPECIAL.some((key) => attributes.get(key) === "true"),
  );
}

export const filesText = (files: SourceFile | readonly SourceFile[]): string =>
  listOf([files].flat().map(({ name }) => name));

export const libraryName = (entries: readonly LibertyEntry[]): string =>
  [...new Set(entries.map(({ figures }) => figures.library.names[0] ?? figures.file))].join(" + ");

/**
 * Reads the Liberty files of one process corner, which may be gzipped, for the option `liberty`.
 *
 * @example
 * const liberty = readLiberty({ name: "cells.lib.gz", content }, { dontUse: ["*lpflow*"] });
 */
export function readLiberty(files: SourceFile | readonly SourceFile[], options: LibertyOptions = {}): CellLibrary {
  checkOptionNames(options, ["dontUse"]);
  const entries = libertyEntries(files, options.dontUse);
  const sized = entries.filter(({ group }) => (numberIn(group, "area") ?? 0) > 0);
  const cells = sized.flatMap(({ group, figures }) => figures.cell(group, VARIABLES.length) ?? []).filter(isUsable);
  const ofFunction = (table: number): Cell[] => cells.filter(({ tables }) => tables.join() === String(table));
  const unusable = (need: string): InexactError =>
    malformed(
      filesText(files),
      `no circuit can be mapped to this library: it has no ${need} with an area and delay tables${options.dontUse?.length ? " that is not left out" : ""}`,
    );

  const inverters = ofFunction(VARIABLES[0] ^ ALL_ROWS);
  if (inverters.length === 0) throw unusable("inverter");
  const unit = Math.min(...inverters.map(({ pins }) => pins[0].load));
  const delayOf = ({ pins, outputs }: Cell, load: number): number =>
    Math.max(...outputs.map(({ intrinsic, slope }) => intrinsic + slope * load)) +
    // What its own pins cost the cell before it.
    inverters[0].outputs[0].slope * Math.max(...pins.map((pin) => pin.load));
  const smallest = (some: readonly Cell[]): Cell =>
    some.toSorted((x, y) => x.area - y.area || delayOf(x, 2 * unit) - delayOf(y, 2 * unit))[0];
  const inverter = smallest(inverters);
  const tau = inverter.outputs[0].slope * inverter.pins[0].load;
  const limited = (cell: Cell): Cell => ({
    ...cell,
    outputs: cell.outputs.map((one) => ({
      ...one,
      maxLoad: Math.min(one.maxLoad, (MAX_EFFORT * tau) / one.slope || Infinity),
    })),
  });

  // There is no sizing: the smallest cell of each function stands for all.
  const kinds = [...groupBy(cells, ({ tables }) => tables.join()).values()].map(smallest).map(limited);
  const gates = kinds.filter(({ pins, tables }) => pins.length > 1 && tables.length === 1);
  if (!gates.some(({ pins, tables }) => pins.length === 2 && !isEither(tables[0], SUM_TABLES[2])))
    throw unusable("NAND, NOR, AND or OR of two inputs");
  const merit = (cell: Cell): number => cell.area * delayOf(cell, 2 * MAX_EFFORT * unit);
  const [buffer] = ofFunction(VARIABLES[0]).sort((x, y) => merit(x) - merit(y));
  const [flipFlop] = sized
    .flatMap(({ group, figures }) => figures.flipFlop(group) ?? [])
    .sort((x, y) => x.area - y.area);
  return {
    name: libraryName(entries),
    volts: entries[0].figures.volts,
    wireLoad: 0,
    outputLoad: 0,
    inverter: limited(inverter),
    ...(buffer && { buffer: limited(buffer) }),
    gates,
    adders: kinds.filter(isAdder),
    ...(flipFlop && { flipFlop }),
  };
}

const isEither = (table: number, wanted: number): boolean => table === wanted || table === (wanted ^ ALL_ROWS);

function isAdder({ pins: { length }, tables }: Cell): boolean {
  const has = (wanted: number): boolean => tables.some((table) => isEither(table, wanted));
  return tables.length === 2 && has(SUM_TABLES[length]) && has(CARRY_TABLES[length]);
}

/** Each output depends on each pin, and is timed from it. */
function isUsable({ pins, outputs, tables }: Cell): boolean {
  const isTimed = (pin: number): boolean =>
    outputs.every(({ arcs }, output) => dependsOn(tables[output], pin) && arcs!.some((arc) => arc.pin === pin));
  return pins.length > 0 && outputs.length > 0 && pins.every((_, pin) => isTimed(pin));
}

import { keptCell, type Cell } from "../blocks/cell.js";
import type { Circuit } from "../circuit/circuit.js";
import { checkCircuit, checkFlags, checkObject, checkOptionNames, checkText } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { adders } from "./add/index.js";
import { CellFile, isCellFile } from "./cell/cell-file.js";
import { cells as cellDesigns } from "./cell/index.js";
import type { Definition, Fidelity } from "./definition.js";
import { dividers } from "./div/index.js";
import { filters } from "./filter/index.js";
import { floatMultipliers } from "./fpmul/index.js";
import { accumulators } from "./mac/index.js";
import { multipliers } from "./mul/index.js";
import type { Limits } from "./parameters.js";
import { formatSpec, parseSpec, resolveSettings, type Setting } from "./spec.js";
import { squareRoots } from "./sqrt/index.js";
import { sums } from "./sum/index.js";

export const definitions = (): Definition[] => [
  ...multipliers,
  ...adders,
  ...sums,
  ...dividers,
  ...squareRoots,
  ...filters,
  ...floatMultipliers,
  ...accumulators,
  ...cellDesigns,
];

/** A design of the catalogue, as `list` and `show` print it. */
export interface CatalogEntry {
  readonly id: string;
  readonly title: string;
  readonly citation: string;
  readonly fidelity: Fidelity;
  readonly note?: string;
  /** Where a range or a default depends on other parameters, it is given for their defaults. */
  readonly parameters: readonly {
    readonly name: string;
    readonly about: string;
    readonly range: string;
    readonly default: string;
  }[];
}

/** Every design that `design` can build. */
export function catalog(): CatalogEntry[] {
  return definitions().map((definition) => entryOf(definition, resolveSettings(definition, new Map())));
}

/** A design as one spec string sets it: enough to draw a form for it. */
export interface SpecDescription extends CatalogEntry {
  /** For the values in this spec. An integer has `limits`; any other parameter has `choices`, and may take a table too. */
  readonly parameters: readonly (CatalogEntry["parameters"][number] & {
    readonly limits?: Limits;
    readonly choices?: readonly string[];
  })[];
  /** Of every parameter, given or by default. */
  readonly values: Readonly<Record<string, string>>;
}

/** Describes a spec string without building its circuit. It gives nothing for a name that is no design's. */
export function describeSpec(spec: string): SpecDescription | undefined {
  checkText("a spec", spec);
  const definition = definitions().find(({ id }) => spec === id || spec.startsWith(`${id}:`));
  if (!definition) return undefined;
  const settings = resolveSettings(definition, parseSpec(spec).given);
  const entry = entryOf(definition, settings);
  const earlier: Record<string, number> = {};
  const parameters = settings.map(({ name, value }, index) => {
    const parameter = definition.parameters[name];
    const admitted = parameter.limits ? { limits: parameter.limits(earlier) } : { choices: parameter.values(earlier) };
    if (typeof value === "number") earlier[name] = value;
    return { ...entry.parameters[index], ...admitted };
  });
  return {
    ...entry,
    parameters,
    values: Object.fromEntries(settings.map(({ name, text }) => [name, text])),
  };
}

function entryOf({ id, title, citation, fidelity, note }: Definition, settings: readonly Setting[]): CatalogEntry {
  const parameters = settings.map(({ name, about, range, fallback }) => ({ name, about, range, default: fallback }));
  return { id, title, citation, fidelity, ...(note && { note }), parameters };
}

/** Builds a catalogue design from a spec string such as `mul/bam:width=16,vbl=18`. */
export function design(spec: string): Circuit {
  return designWith(spec, {});
}

/** The options of `designWith`. */
export interface DesignOptions {
  /** The circuit of each cell that the spec names by a file, under that name. */
  readonly cells?: Readonly<Record<string, Circuit>>;
  /** Keeps the cells that the spec chooses apart from the gates around them. In Verilog they are then modules. */
  readonly keepCells?: boolean;
}

/**
 * `design`, for a spec that needs more than its text.
 *
 * @example
 * designWith("mul/compressor:width=8,cell=cell.v", { cells: { "cell.v": await readCircuit("cell.v", { cell: true }) } });
 */
export function designWith(spec: string, options: DesignOptions): Circuit {
  checkText("a spec", spec);
  checkOptionNames(options, ["cells", "keepCells"]);
  const { cells = {}, keepCells } = options;
  checkObject("cells", "circuits by the names of their files", cells);
  checkFlags({ keepCells });
  const { id, given } = parseSpec(spec);
  const definition = findDefinition(id);
  const settings = resolveSettings(definition, given);
  const takesCell = ({ name }: Setting): boolean => definition.parameters[name].takesCell === true;
  if (keepCells && !settings.some(takesCell))
    throw new InexactError("option", `${id} has no choice of cell to keep as a module, as mul/compressor has`);
  const valueOf = (setting: Setting): unknown => {
    const value = setting.value instanceof CellFile ? cellIn(setting.value, cells) : setting.value;
    return keepCells && takesCell(setting) && value ? keptCell(value as Cell) : value;
  };
  const circuit = definition.build(Object.fromEntries(settings.map((setting) => [setting.name, valueOf(setting)])));
  return { ...circuit, name: formatSpec(id, settings), citation: definition.citation };
}

function cellIn({ path, cellFrom }: CellFile, cells: Readonly<Record<string, Circuit>>): Cell {
  if (!Object.hasOwn(cells, path))
    throw new InexactError(
      "option",
      `the cell ${path} is a file: read it, and pass it to designWith or compare in cells`,
    );
  checkCircuit(cells[path], `the cell ${path}`);
  return cellFrom(cells[path]);
}

/** The files that a spec, or a pattern of specs, names as cells. */
export function cellFilesIn(pattern: string): string[] {
  const values = pattern.slice(pattern.indexOf(":") + 1).split(/[,|]/);
  return values.map((item) => item.replace(/^[^=]*=/, "").trim()).filter(isCellFile);
}

/** The fixed-latency design that a catalogue design of variable latency competes with. */
export function baselineOf({ name, citation }: Circuit): Circuit | undefined {
  const entry = citation === undefined ? undefined : describeSpec(name);
  const spec = entry && findDefinition(entry.id).baseline?.(entry.values);
  return spec ? design(spec) : undefined;
}

export function findDefinition(id: string): Definition {
  const definition = definitions().find((candidate) => candidate.id === id);
  if (definition) return definition;
  const ids = definitions().map((candidate) => candidate.id);
  throw new InexactError("spec", `there is no design "${id}"${didYouMean(id, ids)}`, {
    kind: "missing-design",
    names: [id],
  });
}

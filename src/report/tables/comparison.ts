// A comparison as a table of text, from which each format is written.
import { NORMS, ZERO_RULES } from "../../analysis/error/conventions.js";
import type { Metric } from "../../analysis/error/metrics.js";
import type { Baseline, ComparedCircuit, Comparison } from "../../analysis/explore/compare.js";
import { pointOf, type Exploration } from "../../analysis/explore/explore.js";
import { notesOn, type Measure } from "../../analysis/explore/measures.js";
import { checkInteger } from "../../support/checks.js";
import { capitalised, formatInteger, formatNumber } from "../../support/format.js";
import { isEstimate, shown } from "../wording.js";
import { referencesOf } from "./bibtex.js";
import type { Column, Row, Table } from "./table.js";

const DIGITS = 4;
const MAX_DIGITS = 15;
const ABSENT = "-";

/** The options of `reportText`, for a comparison or an exploration. */
export interface TableOptions {
  /** The rows. By default all, but for the table of an exploration, which has its front. */
  readonly circuits?: readonly ComparedCircuit[];
  /** Significant digits. By default, 4. */
  readonly figures?: number;
  /** In LaTeX, cite each design by its key in `bibtex`. */
  readonly cite?: boolean;
}

/** A column, with how it reads a row. */
interface Reading extends Column {
  readonly text: (circuit: ComparedCircuit) => string;
  readonly baselineText: (baseline: Baseline) => string;
  /** Lower is better, and `Infinity` is no figure. */
  readonly rank: (circuit: ComparedCircuit) => number;
}

function readingsOf({ measures, columns }: Comparison, digits: number): Reading[] {
  const ofMeasure = (measure: Measure): Reading => ({
    name: measure.name,
    heading: measure.heading,
    unit: measure.unit,
    group: measure.group,
    text: (circuit) => valueText(circuit, measure, digits),
    baselineText: ({ values }) => figure(measure, values[measure.name], digits),
    rank: (circuit) => (measure.prefer === "none" ? Infinity : pointOf(circuit, [measure])[0]),
  });
  const ofSaving = ({ name }: Measure): Reading => ({
    name: "saved",
    heading: "Saved",
    unit: "%",
    text: ({ savings }) => percent(savings[name]),
    baselineText: () => ABSENT,
    rank: ({ savings }) => -(savings[name] ?? -Infinity),
  });
  if (columns) return columns.map((name) => ofMeasure(measures.find((measure) => measure.name === name)!));
  // Here each cost has its saving beside it already.
  return measures
    .filter(({ name }) => !/^saved\(\w+\)$/.test(name))
    .flatMap((measure) => [ofMeasure(measure), ...(measure.kind === "cost" ? [ofSaving(measure)] : [])]);
}

/** The text of a column's best value. There is none if all look alike, or if a lower bound would win. */
function bestText({ text, rank }: Reading, circuits: readonly ComparedCircuit[]): string | undefined {
  const best = circuits.reduce((leader, circuit) => (rank(circuit) < rank(leader) ? circuit : leader));
  const isClear = rank(best) < Infinity && !text(best).startsWith("≥");
  return isClear && circuits.some((circuit) => text(circuit) !== text(best)) ? text(best) : undefined;
}

/** Each baseline, and under it the circuits that are held against it. */
export function comparisonTable(comparison: Comparison | Exploration, options: TableOptions = {}): Table {
  const { circuits = comparison.circuits, figures = DIGITS, cite } = options;
  const readings = readingsOf(comparison, checkInteger("figures", figures, 1, MAX_DIGITS));
  const chosen = "best" in comparison ? comparison.best : undefined;
  const referencesFor = (circuit: string): string[] => (cite ? referencesOf(circuit).map(({ key }) => key) : []);

  const baselines = new Map(comparison.baselines.map((baseline) => [baseline.circuit, baseline]));
  const rows = [...baselines.values()].flatMap((baseline): Row[] => {
    const held = circuits.filter((circuit) => circuit.baseline === baseline.circuit);
    if (held.length === 0) return [];
    const bests = readings.map((reading) => bestText(reading, held));
    const rowOf = (circuit: ComparedCircuit): Row => {
      const texts = readings.map(({ text }) => text(circuit));
      return {
        cells: [circuit.label, ...texts],
        heading: circuit.name,
        best: texts.flatMap((text, index) => (text === bests[index] ? index + 1 : [])),
        references: referencesFor(circuit.circuit),
        isMarked: circuit.circuit === chosen?.circuit,
      };
    };
    const cells = [`${baseline.circuit} (baseline)`, ...readings.map(({ baselineText }) => baselineText(baseline))];
    return [{ cells, heading: baseline.name, references: referencesFor(baseline.circuit) }, ...held.map(rowOf)];
  });
  const columns = readings.map(({ name, heading, unit, group }) => ({ name, heading, unit, group }));
  const choice = rows.some(({ isMarked }) => isMarked) ? [`* marks the best by ${chosen!.by}.`] : [];
  return {
    columns: [{ name: "circuit", heading: "Design", unit: "" }, ...columns],
    rows,
    notes: [...notesOf(comparison, circuits), ...choice],
  };
}

export function valueText(circuit: ComparedCircuit, measure: Measure, digits = DIGITS): string {
  if (measure.kind === "cost" && circuit.values[measure.name] === undefined) return "no cost";
  const sign = circuit.lowerBounds?.includes(measure.name as Metric)
    ? "≥"
    : isEstimate(circuit, measure.name)
      ? "≈"
      : "";
  return sign + figure(measure, circuit.values[measure.name], digits);
}

/** With trailing zeros. A worst case is a guarantee, so it is given in full. */
function figure(measure: Measure, value: number | undefined, digits: number): string {
  if (value === undefined) return ABSENT;
  if ([Infinity, measure.infinity].includes(Math.abs(value))) return value < 0 ? "-∞" : "∞";
  if (measure.unit === "%" && measure.formula?.endsWith(" saved")) return percent(value);
  if (measure.name === "wce") return Number.isSafeInteger(value) ? formatInteger(value) : formatNumber(value, 17);
  const rounded = Number(shown(measure, value).toPrecision(digits));
  const size = Math.abs(rounded);
  // An SSIM of 1.000 or a share of 100.0 would pass for a perfect one.
  const whole = measure.unit === "%" ? 100 : 1;
  if (rounded === whole && value < 1 && digits < MAX_DIGITS && measure.kind !== "cost")
    return figure(measure, value, digits + 1);
  if (size >= 1e-4 && size < 10 ** (digits - 1)) return rounded.toPrecision(digits);
  return size > 0 && size < 1e-4 ? rounded.toExponential(digits - 1) : formatNumber(shown(measure, value), digits);
}

export const percent = (share?: number): string =>
  share === undefined ? ABSENT : (100 * share).toFixed(1).replace(/^-(0\.0)$/, "$1");

function notesOf(
  { measures, distribution, conventions, costModel }: Comparison,
  circuits: readonly ComparedCircuit[],
): string[] {
  const has = (...names: string[]): boolean => measures.some(({ name }) => names.includes(name));
  const isSampled = circuits.some((circuit) => measures.some(({ name }) => isEstimate(circuit, name)));
  const models = Object.entries(costModel).map(([name, model]) => `${name}: ${model}`);
  const formulas = measures.filter(({ formula, heading }) => formula !== undefined && formula !== heading);
  const hasArithmetic = measures.some(({ kind, unit }) => kind === "derived" && unit !== "%");
  return [
    `Inputs: ${distribution}. Errors are exact${isSampled ? ", but ≈ marks an estimate from samples and ≥ a lower bound" : ""}.`,
    ...(has("mred", "wcre") ? [`Relative errors: ${ZERO_RULES[conventions.zero]}.`] : []),
    ...(has("nmed", "nbias") ? [`Normalised errors: divided by ${NORMS[conventions.norm]}.`] : []),
    ...notesOn(measures).map((note) => `${capitalised(note)}.`),
    ...formulas.map(({ heading, formula }) => `${heading} = ${formula}.`),
    ...(hasArithmetic ? ["In a formula, a share counts as a fraction and not in percent."] : []),
    ...(models.length > 0 ? [`Costs are estimates (${models.join("; ")}).`] : []),
  ];
}

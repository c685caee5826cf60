// A comparison as a table of text, from which each format is written.
import { NORMS, ZERO_RULES } from "../../analysis/error/conventions.js";
import type { Metric } from "../../analysis/error/metrics.js";
import type { Baseline, ComparedCircuit, Comparison } from "../../analysis/explore/compare.js";
import { notesOn, type Measure } from "../../analysis/explore/measures.js";
import { MOST_DECIBELS } from "../../apps/application.js";
import { formatInteger, formatNumber } from "../../support/format.js";
import { capitalised, isEstimate, shown } from "../wording.js";
import type { Table } from "./table.js";

const DIGITS = 4;
const ABSENT = "-";

/** Each baseline, and under it those of `circuits` that are held against it. */
export function comparisonTable(comparison: Comparison, circuits = comparison.circuits, marked?: string): Table {
  const { measures, baselines } = comparison;
  const cellsOf = (value: (measure: Measure) => string, saving: (name: string) => string): string[] =>
    measures.flatMap((measure) => [value(measure), ...(measure.kind === "cost" ? [saving(measure.name)] : [])]);
  const baselineRow = ({ circuit, values }: Baseline): Table["rows"][number] => ({
    cells: [
      `${circuit} (baseline)`,
      ...cellsOf(
        (measure) => figure(measure, values[measure.name]),
        () => ABSENT,
      ),
    ],
  });
  const circuitRow = (circuit: ComparedCircuit): Table["rows"][number] => ({
    cells: [
      circuit.label,
      ...cellsOf(
        (measure) => valueText(circuit, measure),
        (name) => percent(circuit.savings[name]),
      ),
    ],
    isMarked: circuit.circuit === marked,
  });
  const rows = [...new Map(baselines.map((baseline) => [baseline.circuit, baseline])).values()].flatMap((baseline) => {
    const held = circuits.filter((circuit) => circuit.baseline === baseline.circuit);
    return held.length > 0 ? [baselineRow(baseline), ...held.map(circuitRow)] : [];
  });
  const columns = measures.flatMap(({ name, unit, kind }) => [
    { name, unit },
    ...(kind === "cost" ? [{ name: "saved", unit: "%" }] : []),
  ]);
  return { columns: [{ name: "circuit", unit: "" }, ...columns], rows, notes: notesOf(comparison, circuits) };
}

export function valueText(circuit: ComparedCircuit, measure: Measure): string {
  const sign = circuit.lowerBounds?.includes(measure.name as Metric)
    ? "≥"
    : isEstimate(circuit, measure.name)
      ? "≈"
      : "";
  return sign + figure(measure, circuit.values[measure.name]);
}

/** Four digits, with their trailing zeros. A worst case is a guarantee, so it is given in full. */
function figure(measure: Measure, value?: number): string {
  if (value === undefined) return ABSENT;
  if (measure.name === "wce") return Number.isSafeInteger(value) ? formatInteger(value) : formatNumber(value, 17);
  const size = Math.abs(shown(measure, value));
  return size >= 1e-4 && size < 999
    ? shown(measure, value).toPrecision(DIGITS)
    : formatNumber(shown(measure, value), DIGITS);
}

export const percent = (share?: number): string =>
  share === undefined ? ABSENT : (100 * share).toFixed(1).replace(/^-(0\.0)$/, "$1");

function notesOf(
  { measures, distribution, conventions, costModel }: Comparison,
  circuits: readonly ComparedCircuit[],
): string[] {
  const has = (...names: string[]): boolean => measures.some(({ name }) => names.includes(name));
  const isSampled = circuits.some((circuit) => measures.some(({ name }) => isEstimate(circuit, name)));
  const isCapped = measures.some(
    ({ name, unit }) => unit === "dB" && circuits.some(({ values }) => Math.abs(values[name]) === MOST_DECIBELS),
  );
  const models = Object.entries(costModel).map(([name, model]) => `${name}: ${model}`);
  return [
    `Inputs: ${distribution}. Errors are exact${isSampled ? ", but ≈ marks an estimate from samples and ≥ a lower bound" : ""}.`,
    ...(has("mred", "wcre") ? [`Relative errors: ${ZERO_RULES[conventions.zero]}.`] : []),
    ...(has("nmed", "nbias") ? [`Normalised errors: divided by ${NORMS[conventions.norm]}.`] : []),
    ...notesOn(measures).map((note) => `${capitalised(note)}.`),
    ...(isCapped ? [`${MOST_DECIBELS} dB stands for infinity: a result without any error.`] : []),
    ...(models.length > 0 ? [`Costs are estimates (${models.join("; ")}).`] : []),
  ];
}

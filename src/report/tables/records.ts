// What goes into the rows of CSV.
import type { ComparedCircuit, Comparison } from "../../analysis/explore/compare.js";
import type { NetworkReport } from "../../networks/report.js";
import type { ReproducedFigure } from "../../reproduce/rows.js";
import { pick } from "../../support/objects.js";

export function reportRecords(report: object): object[] {
  return ["notes" in report && Array.isArray(report.notes) ? { ...report, notes: report.notes.join("; ") } : report];
}

export function reproductionRecords(rows: readonly ReproducedFigure[]): object[] {
  return rows.map((row) => ({ ...row, points: undefined }));
}

export function comparisonRecords(comparison: Comparison, circuits = comparison.circuits): object[] {
  return circuits.map((circuit) => recordOf(circuit, comparison));
}

function recordOf(row: ComparedCircuit, { measures }: Comparison): object {
  const { circuit, label, name, method, values, intervals, baseline, savings, lowerBounds, notes } = row;
  const rest = { intervals, baseline, savings, ...pick(row, ["verdict", "onFront"]) };
  const infinite = measures
    .filter(({ name, infinity }) => Math.abs(values[name]) === infinity)
    .map(({ name }) => [name, values[name] * Infinity] as const);
  const figures = { ...values, ...Object.fromEntries(infinite) };
  return {
    circuit,
    label,
    method,
    ...figures,
    ...rest,
    lowerBounds: lowerBounds?.join(" "),
    notes: notes.join("; "),
    name,
  };
}

/** A row for each layer of a network, with the accuracy of the whole beside it. */
export function layerRecords({ model, layers, accuracy, exact, changed }: NetworkReport): object[] {
  return layers.map((layer) => ({ model, ...layer, network: { accuracy, exactAccuracy: exact?.accuracy, changed } }));
}

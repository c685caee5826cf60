// The words on a chart or a table that say what its figures are.
import type { Report } from "../analysis/error/report.js";
import type { Metric } from "../analysis/error/metrics.js";
import type { ComparedCircuit } from "../analysis/explore/compare.js";
import type { Constraint } from "../analysis/explore/constraints.js";
import type { Measure } from "../analysis/explore/measures.js";
import { formatInteger, formatNumber } from "../support/format.js";

/** A report, whatever its metrics. */
export type AnyReport = Omit<Report, "metrics" | "intervals"> & { readonly metrics: Partial<Report["metrics"]> };
export type Breakdown = "histogram" | "bitErrors" | "byMagnitude" | "within";

export function sourceText(isSampled: boolean, inputs: bigint | number): string {
  return isSampled ? `Estimated from ${formatInteger(inputs)} samples` : `Exact, over ${formatInteger(inputs)} inputs`;
}

export const isSampled = ({ sampling }: AnyReport, part: Breakdown): boolean =>
  sampling?.estimated.includes(part) ?? false;

export function breakdownSource(report: AnyReport, part: Breakdown): string {
  const source = isSampled(report, part)
    ? sourceText(true, report.sampling!.samples)
    : sourceText(false, report.inputs);
  return report.distribution === "uniform" ? source : `${source} (${report.distribution})`;
}

/** A value in its measure's unit. */
export const shown = ({ unit }: Measure, value: number): number => (unit === "%" ? 100 * value : value);

/** Whether an error figure comes from samples. */
export function isEstimate({ intervals = {}, lowerBounds = [] }: ComparedCircuit, name: string): boolean {
  return name in intervals || lowerBounds.includes(name as Metric);
}

export function constraintText(
  { measure: name, isAbsolute, relation, limit }: Constraint,
  measures: readonly Measure[],
): string {
  const measure = measures.find((other) => other.name === name)!;
  const unit = measure.unit === "%" || measure.unit === "" ? measure.unit : ` ${measure.unit}`;
  const sign = relation.replace("<=", "≤").replace(">=", "≥");
  return `${isAbsolute ? `|${name}|` : name} ${sign} ${formatNumber(shown(measure, limit), 10)}${unit}`;
}

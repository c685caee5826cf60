// The words on a chart that say what its figures are.
import type { Report } from "../analysis/error/report.js";
import { formatInteger } from "../support/format.js";

/** A report, whatever its metrics. */
export type AnyReport = Omit<Report, "metrics" | "intervals"> & { readonly metrics: Partial<Report["metrics"]> };
export type Breakdown = "histogram" | "bitErrors" | "byMagnitude" | "within";

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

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

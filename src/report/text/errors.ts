import { NORMS, ZERO_RULES } from "../../analysis/error/conventions.js";
import { METRICS, type Metric } from "../../analysis/error/metrics.js";
import type { Report } from "../../analysis/error/report.js";
import { formatFixedPoint, formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { bitLength } from "../../support/integers.js";
import { grid, headed, indented, type Layout, type Section } from "./layout.js";

/** The report of `analyze`, whatever its metrics. */
export type ErrorReport = Omit<Report<Metric>, "metrics"> & { readonly metrics: Partial<Record<Metric, number>> };

const BAR_WIDTH = 40;
const OPERATION_NAMES: Readonly<Record<string, string | undefined>> = {
  mul: "exact multiplication",
  add: "exact addition",
  sub: "exact subtraction",
  div: "exact division",
  sqrt: "the exact square root",
  square: "the exact square",
  weighted: "the exact weighted sum",
};

/** A report as a person reads it. */
export function errorLayout(report: ErrorReport): Layout {
  return [
    heading(report),
    metricRows(report),
    [...verdict(report), ...worstCase(report)],
    ...breakdowns(report),
    conventions(report),
  ];
}

function heading(report: ErrorReport): string[] {
  const { fallbackReason } = report;
  const backend = fallbackReason ? `; in JavaScript, because ${fallbackReason}` : "";
  return [...subjectLines(report), methodText(report) + backend];
}

/** What was held against what, and on which inputs. */
export function subjectLines(report: Pick<Report, "circuit" | "reference" | "operands" | "distribution">): string[] {
  const { circuit, reference, operands, distribution } = report;
  const widths = operands.map(({ width }) => width);
  const shape = widths.length > 3 ? `${widths.length} operands` : `operands of ${widths.join(" and ")} bits`;
  const sign = operands.some(({ signed }) => signed) ? "signed" : "unsigned";
  return [
    circuit,
    `against ${OPERATION_NAMES[reference] ?? reference}; ${shape}, ${sign}`,
    ...(distribution === "uniform" ? [] : [`inputs: ${distribution}`]),
  ];
}

/** A power of two that is too long to read is written as one. */
function countText(count: bigint): string {
  const exponent = bitLength(count) - 1;
  return exponent > 32 && count === 1n << BigInt(exponent) ? `2^${exponent}` : formatInteger(count);
}

function methodText({ method, inputs, sampling }: ErrorReport): string {
  const exact = `${method}: exact over ${countText(inputs)} input${inputs === 1n ? "" : "s"}`;
  if (!sampling) return exact;
  const source = `from ${formatInteger(sampling.samples)} samples, seed ${sampling.seed}`;
  return method === "sampled"
    ? `sampled: estimates ${source}`
    : `${exact}, but ${sampling.estimated.join(", ")} ${source}`;
}

function metricRows({ metrics, sampling, intervals, lowerBounds }: ErrorReport): Section {
  const rows = (Object.entries(metrics) as [Metric, number][]).map(([name, value]) => {
    const { title, isShare } = METRICS[name];
    const format = isShare ? formatPercent : formatNumber;
    if (!sampling) return [name, format(value), title];
    if (lowerBounds?.includes(name)) return [name, `≥ ${format(value)}`, "lower bound", title];
    const interval = intervals?.[name];
    if (!interval) return [name, format(value), "exact", title];
    const digits = digitsOf(value, interval);
    return [name, format(value, digits), interval.map((end) => format(end, digits)).join(" to "), title];
  });
  return [indented(sampling ? headed([["", "", "95% interval", ""], ...rows], "lr") : grid(rows, "lr"))];
}

/** The significant digits that show about two of an interval's width. */
function digitsOf(value: number, [low, high]: readonly [number, number]): number {
  return Math.min(Math.max(Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 2 || 0, 3), 10);
}

export function inputText({ operands }: Pick<Report, "operands">, values: readonly bigint[]): string {
  return values.map((value, index) => `${operands[index].name} = ${value}`).join(", ");
}

function verdict(report: ErrorReport): string[] {
  const { worst, equal, difference, method, distribution, reference } = report;
  if (difference) {
    const { output, operands, actual, exact } = difference;
    return [
      `It differs from ${reference} in ${output}: ${inputText(report, operands)} gives ${actual} in place of ${exact}.`,
    ];
  }
  if (equal !== undefined)
    return [equal ? `Proved equal to ${reference} on every input.` : `It differs from ${reference}.`];
  if (worst) return [];
  if (method === "sampled") return ["No error was found, which does not prove that there is none."];
  return [distribution === "uniform" ? "No input gives an error." : "None of these inputs gives an error."];
}

function worstCase(report: ErrorReport): string[] {
  const { worst, method, wceRange, fractionBits = 0 } = report;
  const value = (word: bigint): string => formatFixedPoint(word, fractionBits);
  const isOpen = wceRange ? wceRange.atMost !== wceRange.atLeast : method === "sampled";
  const ceiling =
    isOpen && wceRange?.atMost !== undefined ? [`Proved: no error is larger than ${value(wceRange.atMost)}.`] : [];
  if (!worst) return ceiling;
  const input = inputText(report, worst.operands);
  const error = `${worst.actual > worst.exact ? "+" : ""}${value(worst.actual - worst.exact)}`;
  return [
    `Worst input${isOpen ? " found" : ""}: ${input} gives ${value(worst.actual)} in place of ${value(worst.exact)} (error ${error})`,
    ...ceiling,
  ];
}

function breakdowns({ histogram, bitErrors, within, byMagnitude }: ErrorReport): Layout {
  const edge = (value: number): string => formatNumber(value, 12);
  const percent = (share?: number): string => (share === undefined ? "-" : formatPercent(share, 4));
  const largestBin = Math.max(...(histogram ?? []).map(({ share }) => share));
  return [
    section(
      ["error from", "to under", "share", ""],
      histogram?.map(({ from, to, share }) => [edge(from), edge(to), percent(share), bar(share / largestBin)]),
    ),
    section(
      ["result bit", "wrong", ""],
      bitErrors?.map((share, bit) => [String(bit), percent(share), bar(share)]),
    ),
    section(
      ["relative error at most", "share", ""],
      within?.map(({ limit, share }) => [percent(limit), percent(share), bar(share)]),
    ),
    section(
      ["|exact| from", "to under", "share", "er", "mred", ""],
      byMagnitude?.map(({ from, to, share, er, mred }) => [
        edge(from),
        edge(to),
        ...[share, er, mred].map(percent),
        "",
      ]),
    ),
  ];
}

function conventions({ metrics, conventions: { zero, norm }, within, byMagnitude }: ErrorReport): string[] {
  return [
    ...("mred" in metrics || "wcre" in metrics || within || byMagnitude
      ? [`Relative errors: ${ZERO_RULES[zero]}.`]
      : []),
    ...("nmed" in metrics || "nbias" in metrics ? [`Normalised errors: divided by ${NORMS[norm]}.`] : []),
  ];
}

/** Columns of numbers, then one for a bar. */
function section(header: string[], rows?: string[][]): Section {
  return rows ? [indented(headed([header, ...rows], "r".repeat(header.length - 1)))] : [];
}

function bar(share: number): string {
  return "█".repeat(Math.round(share * BAR_WIDTH));
}

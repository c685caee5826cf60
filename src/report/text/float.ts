import type { FloatErrors, FloatReport } from "../../analysis/float/analyze-float.js";
import { decodeFloat, encodeFloat, floatWidth, type FloatFormat } from "../../circuit/float-format.js";
import { formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { headed, type Layout } from "./layout.js";

export const patternText = (format: FloatFormat, pattern: bigint | number): string =>
  `0x${pattern.toString(16).padStart(Math.ceil(floatWidth(format) / 4), "0")}`;

/** The shortest decimal that stands for a pattern. */
export function decimalText(format: FloatFormat, pattern: number): string {
  const value = decodeFloat(format, pattern);
  if (!Number.isFinite(value) || value === 0) return Object.is(value, -0) ? "-0" : String(value);
  for (let digits = 1; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (encodeFloat(format, rounded) === pattern) return String(rounded);
  }
}

const ROWS = [
  ["er", "results that differ", formatPercent],
  ["mred", "mean relative error", formatNumber],
  ["bias", "the same with its sign", formatNumber],
  ["wcre", "largest relative error", formatNumber],
  ["meanUlps", "mean units in the last place", formatNumber],
  ["maxUlps", "the most of them", formatNumber],
] as const;

const CASES: Record<keyof FloatReport["special"], string> = {
  zero: "a zero operand",
  subnormal: "a subnormal operand",
  infinity: "an infinite operand",
  nan: "a NaN operand",
  underflow: "underflow",
  overflow: "overflow",
  abnormalResult: "only the result is not normal",
};

export function floatLayout(report: FloatReport): Layout {
  const { errors, worst, inputs, method } = report;
  const isSampled = method === "sampled";
  const columns: FloatErrors[] = errors ? [errors.real, errors.truncated, errors.nearest] : [];
  const rows = ROWS.map(([name, title, format]) => {
    const bound = isSampled && (name === "wcre" || name === "maxUlps") ? "≥ " : "";
    return [name, ...columns.map((column) => bound + format(column[name], isSampled ? 4 : 6)), title];
  });
  const special = Object.entries(report.special)
    .filter(([, counts]) => counts.inputs > 0)
    .map(([name, counts]) => [
      CASES[name as keyof typeof CASES],
      formatInteger(counts.inputs),
      formatInteger(counts.wrong),
    ]);
  return [
    [
      report.circuit,
      `${report.format} multiplication; inputs: ${report.distribution === "uniform" ? "uniform bit patterns" : report.distribution}`,
      `${method}: ${isSampled ? "estimates from" : "exact over"} ${formatInteger(inputs)} inputs, of which ${formatInteger(report.normal)} are normal`,
    ],
    errors ? [headed([["against", "real", "truncated", "nearest"], ...rows], "lrrr")] : [],
    worst ? [`worst: ${worst.operands.join(" × ")} is ${worst.exact}, and gives ${worst.actual}`] : [],
    special.length > 0 ? [headed([["counted apart", "inputs", "not as IEEE 754"], ...special], "lrr")] : [],
  ];
}

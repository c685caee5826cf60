import type { CellReport } from "../../analysis/cells/analyze-cell.js";
import { METRICS } from "../../analysis/error/metrics.js";
import { formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { grid, headed, indented, type Layout, type Section } from "./layout.js";

export function cellLayout(report: CellReport): Layout {
  const { pins, wrongRows, totalRows, rows } = report;
  const isEven = pins.every(({ probability }) => probability === pins[0].probability);
  const chances = isEven
    ? `each pin is 1 with probability ${formatNumber(pins[0].probability)}`
    : `the pins are 1 with probabilities ${pins.map(({ name, probability }) => `${name} ${formatNumber(probability)}`).join(", ")}`;
  const figures = (["er", "med", "bias", "mse", "wce"] as const).map((name) => {
    const { title, isShare } = METRICS[name];
    return [name, (isShare ? formatPercent : formatNumber)(report[name]), title];
  });
  const part = rows.length > 0 && rows.length < totalRows ? ` The ${rows.length} likeliest:` : "";
  return [
    [`If instead ${chances}:`],
    [indented(grid(figures, "lrl"))],
    [`Wrong rows: ${formatInteger(wrongRows)} of ${formatInteger(totalRows)}.${part}`],
    rows.length > 0 ? truthTable(report) : [],
  ];
}

function truthTable({ pins, outputs, rows }: CellReport): Section {
  const header = [
    ...pins.map(({ name }) => name),
    "|",
    ...outputs.map(({ name }) => name),
    "|",
    "value",
    "exact",
    "probability",
    "error",
  ];
  const lines = rows.map(({ pins, outputs, actual, exact, probability }) => {
    const error = actual === exact ? "" : `${actual > exact ? "+" : ""}${actual - exact}`;
    return [...pins, "|", ...outputs, "|", actual, exact, formatPercent(probability, 4), error].map(String);
  });
  return [indented(headed([header, ...lines], "r".repeat(header.length)))];
}

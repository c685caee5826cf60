// What `analyze` adds for a cell.
import { InvalidArgumentError, type Command } from "commander";
import { analyzeCell, cellWeights, type CellOptions, type CellReport } from "../../analysis/cells/analyze-cell.js";
import type { PinProbabilities } from "../../analysis/cells/pins.js";
import { METRICS } from "../../analysis/error/metrics.js";
import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { integerFlag, shareFlag } from "../flags/flag-values.js";
import { table } from "../output/output.js";

export type CellFlags = CellOptions & { readonly against?: string };

export function addCellFlags(command: Command): Command {
  return command
    .optionsGroup("Cells:")
    .option("--pins <list>", "how often each pin is 1: 1/2, or 3/4,1/4,1/4, or a=3/4 (default: 1/4 each)", pinsFlag)
    .option("--rows <n>", "most rows of the truth table; past it, the likeliest wrong ones (default: 64)", integerFlag);
}

function probabilityOf(text: string): number {
  const fraction = /^\s*(\d+)\/(\d+)\s*$/.exec(text);
  return fraction ? Number(fraction[1]) / Number(fraction[2]) : shareFlag(text);
}

function pinsFlag(text: string): PinProbabilities {
  const items = text.split(",").map((item) => item.split("="));
  if (items.every(({ length }) => length === 1))
    return items.length === 1 ? probabilityOf(text) : items.map(([item]) => probabilityOf(item));
  const names = new Set(items.map(([name]) => name.trim()));
  if (items.some(({ length }) => length !== 2) || names.size < items.length)
    throw new InvalidArgumentError("Name each pin once, as in a=3/4,b=1/2, or name none.");
  return Object.fromEntries(items.map(([name, item]) => [name.trim(), probabilityOf(item)]));
}

/** The report on a cell. Any other circuit has none, and is refused the flags for one. */
export function cellReport(circuit: Circuit, { pins, rows, backend, against }: CellFlags): CellReport | undefined {
  const isAsked = pins !== undefined || rows !== undefined;
  if (isAsked && against !== undefined)
    throw new InexactError(
      "option",
      "--pins and --rows hold a cell against its exact sum, so they cannot go with --against",
    );
  return isAsked || (against === undefined && cellWeights(circuit))
    ? analyzeCell(circuit, { pins, rows, backend })
    : undefined;
}

export function cellText(report: CellReport): string {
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
    `If instead ${chances}:\n`,
    ...table(figures, "lrl").map((line) => `  ${line}`),
    `\nWrong rows: ${formatInteger(wrongRows)} of ${formatInteger(totalRows)}.${part}`,
    ...(rows.length > 0 ? ["", ...truthTable(report).map((line) => `  ${line}`)] : []),
  ].join("\n");
}

function truthTable({ pins, outputs, rows }: CellReport): string[] {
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
  return table([header, ...lines], "r".repeat(header.length));
}

// What `analyze` adds for a cell.
import { InvalidArgumentError, type Command } from "commander";
import { analyzeCell, cellWeights, type CellOptions, type CellReport } from "../../analysis/cells/analyze-cell.js";
import type { PinProbabilities } from "../../analysis/cells/pins.js";
import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { integerFlag, shareFlag } from "../flags/flag-values.js";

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

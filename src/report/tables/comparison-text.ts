import type { Comparison } from "../../analysis/explore/compare.js";
import { checkChoice, checkFlags, checkList, checkObject, checkOptionNames } from "../../support/checks.js";
import { comparisonTable, type TableOptions } from "./comparison.js";
import { markdownTable, terminalTable } from "./formats.js";
import { latexTable } from "./latex.js";

const WRITERS = { text: terminalTable, markdown: markdownTable, latex: latexTable };

/** A way to write a table. */
export type TableFormat = keyof typeof WRITERS;

/**
 * The table of a comparison or an exploration, as the command prints it.
 *
 * @example
 * const latex = comparisonText(await compare(["mul/drum:width=8,k=4", "mul/mitchell:width=8"]), "latex");
 */
export function comparisonText(comparison: Comparison, format: TableFormat, options: TableOptions = {}): string {
  checkObject("the comparison", "a result of compare or explore", comparison, "measures");
  checkOptionNames(options, ["circuits", "figures", "cite"]);
  checkList("circuits", options.circuits ?? []);
  checkFlags({ cite: options.cite });
  const write = WRITERS[checkChoice("format", format, Object.keys(WRITERS) as TableFormat[])];
  return write(comparisonTable(comparison, options));
}

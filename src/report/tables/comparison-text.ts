import type { Comparison } from "../../analysis/explore/compare.js";
import { checkFlags, checkList, checkOptionNames } from "../../support/checks.js";
import { comparisonTable, type TableOptions } from "./comparison.js";
import { markdownTable, terminalTable } from "./formats.js";
import { latexTable } from "./latex.js";

const WRITERS = { text: terminalTable, markdown: markdownTable, latex: latexTable };

/** A way to write a table. */
export type TableFormat = keyof typeof WRITERS;

export function comparisonText(comparison: Comparison, format: TableFormat, options: TableOptions = {}): string {
  checkOptionNames(options, ["circuits", "figures", "cite"]);
  checkList("circuits", options.circuits ?? []);
  checkFlags({ cite: options.cite });
  return WRITERS[format](comparisonTable(comparison, options));
}

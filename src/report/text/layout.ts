// A report is laid out once, as sections of lines and grids, and each format is written from that.
import { printable } from "../../formats/source.js";

type Rows = readonly (readonly string[])[];

export interface Grid {
  readonly rows: Rows;
  /** A letter for each column: `l` (the default) or `r`. */
  readonly align: string;
  /** The first row names the columns. */
  readonly hasHeader?: boolean;
  readonly isIndented?: boolean;
}

export type Section = readonly (string | Grid)[];
export type Layout = readonly Section[];

export const grid = (rows: Rows, align = ""): Grid => ({ rows, align });

/** A grid whose first row names its columns. */
export const headed = (rows: Rows, align = ""): Grid => ({ rows, align, hasHeader: true });

export const indented = (grid: Grid): Grid => ({ ...grid, isIndented: true });

/** Lines of aligned columns. `align` is as in a grid. */
export function table(rows: Rows, align = ""): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number): string =>
    align[column] === "r" ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** For a terminal, with a blank line between the sections that hold anything. */
export function sections(...layout: Layout): string {
  const linesOf = (part: string | Grid): string[] =>
    typeof part === "string"
      ? [part]
      : table(part.rows, part.align).map((line) => (part.isIndented ? `  ${line}` : line));
  return layout
    .map((section) => section.flatMap(linesOf))
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}

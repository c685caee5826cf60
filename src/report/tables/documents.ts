// A report's layout as Markdown and as LaTeX.
import type { Grid, Layout } from "../text/layout.js";
import { markdownRow, markdownText } from "./formats.js";
import { latexNumber, latexRow, latexText } from "./latex.js";

/** Only a terminal draws a share as a bar. */
const isBlank = (cell = ""): boolean => /^█*$/.test(cell);

/** The grid with rows of equal length, and without the columns that say nothing. */
function squared({ rows, align }: Grid): { rows: string[][]; align: string[] } {
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const columns = [...Array(width).keys()].filter((column) => !rows.every((row) => isBlank(row[column])));
  return {
    rows: rows.map((row) => columns.map((column) => row[column]?.trim() ?? "")),
    align: columns.map((column) => align[column] ?? "l"),
  };
}

/** Each line and each grid is a paragraph. */
function paragraphs(layout: Layout, ofLine: (line: string) => string, ofGrid: (grid: Grid) => string[]): string[] {
  return layout.flat().flatMap((part) => {
    if (typeof part === "string") return ofLine(part.trim());
    return part.rows.length > 0 ? ofGrid(part).join("\n") : [];
  });
}

export function markdownDocument(layout: Layout): string {
  // At the start of a line, these would begin a heading or a list.
  const ofLine = (line: string): string => markdownText(line).replace(/^[#+=-]|(?<=^\d+)[.)](?= )/, "\\$&");
  const ofGrid = (grid: Grid): string[] => {
    const { rows, align } = squared(grid);
    const [header, ...body] = (grid.hasHeader ? rows : [align.map(() => ""), ...rows]).map((row) =>
      row.map(markdownText),
    );
    return [header, align.map((side) => (side === "r" ? "--:" : ":--")), ...body].map(markdownRow);
  };
  return paragraphs(layout, ofLine, ofGrid).join("\n\n");
}

export function latexDocument(layout: Layout): string {
  const ofGrid = (grid: Grid): string[] => {
    const { rows, align } = squared(grid);
    const lines = rows.map((row) =>
      latexRow(row.map((cell) => (/^(≥ )?-?[\d.,]+(e[+-]?\d+)?%?$/.test(cell) ? latexNumber : latexText)(cell))),
    );
    const body = grid.hasHeader ? lines.toSpliced(1, 0, "  \\midrule") : lines;
    return [`\\begin{tabular}{${align.join("")}}`, "  \\toprule", ...body, "  \\bottomrule", "\\end{tabular}"];
  };
  return `% Needs \\usepackage{booktabs}.\n${paragraphs(layout, latexText, ofGrid).join("\n\n")}`;
}

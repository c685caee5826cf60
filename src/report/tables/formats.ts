import { table } from "../text/layout.js";
import type { Table } from "./table.js";

/** A name from a file may hold a line break, or a control code that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\uFFFD");

const headingOf = ({ name, unit }: Table["columns"][number]): string => (unit ? `${name} (${unit})` : name);

export function terminalTable({ columns, rows, notes }: Table): string {
  const header = [columns.map(({ name }) => name), columns.map(({ unit }) => unit)];
  const lines = table([...header, ...rows.map(({ cells }) => cells.map(printable))], "l".padEnd(columns.length, "r"));
  const marked = lines.map((line, index) => `${rows[index - header.length]?.isMarked ? "*" : " "} ${line}`.trimEnd());
  return [...marked, "", ...notes].join("\n");
}

export function markdownTable({ columns, rows, notes }: Table): string {
  const escaped = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&~$^]/g, "\\$&");
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [
    line(columns.map(headingOf).map(escaped)),
    line(columns.map((_, index) => (index === 0 ? ":--" : "--:"))),
    ...rows.map(({ cells, isMarked }) =>
      line(cells.map((cell) => (isMarked ? `**${escaped(cell)}**` : escaped(cell)))),
    ),
    "",
    ...notes.map(escaped),
  ].join("\n");
}

const LATEX: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries([..."#$%&_{}"].map((mark) => [mark, `\\${mark}`])),
  // A bracket or a star at the start of a row would be read as part of the \\ before it.
  ...Object.fromEntries([..."[]*"].map((mark) => [mark, `{${mark}}`])),
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  µ: "$\\mu$",
  "²": "$^2$",
  "·": "$\\cdot$",
  "×": "$\\times$",
  "≈": "$\\approx$",
  "≥": "$\\geq$",
  "\uFFFD": "?",
};

/** A `tabular` with the rules of booktabs. The notes are comments, for the caption. */
export function latexTable({ columns, rows, notes }: Table): string {
  const escaped = (text: string): string =>
    printable(text)
      .replace(/./gu, (mark) => LATEX[mark] ?? mark)
      .replace(/-(?=-)/g, "-{}");
  const number = (text: string): string =>
    escaped(text)
      .replace(/e\+?(-?\d+)$/, (_, power: string) => `$\\times 10^{${power}}$`)
      .replace(/(?<!\{)-(?=\d)/, "$$-$$");
  const line = (cells: readonly string[]): string => `  ${cells.join(" & ")} \\\\`;
  return [
    "% Needs \\usepackage{booktabs}.",
    ...notes.map((note) => `% ${printable(note)}`),
    `\\begin{tabular}{${"l".padEnd(columns.length, "r")}}`,
    "  \\toprule",
    line(columns.map(({ name }) => escaped(name))),
    line(columns.map(({ unit }) => unit && `(${escaped(unit)})`)),
    "  \\midrule",
    ...rows.map(({ cells: [name, ...figures], isMarked }) =>
      line([escaped(name), ...figures.map(number)].map((cell) => (isMarked ? `\\textbf{${cell}}` : cell))),
    ),
    "  \\bottomrule",
    "\\end{tabular}",
  ].join("\n");
}

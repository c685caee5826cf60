import { groupsOf, paperCells, printable, type Row, type Table } from "./table.js";

const MATHS = {
  µ: "\\mu",
  μ: "\\mu",
  "²": "^2",
  "·": "\\cdot",
  "×": "\\times",
  "−": "-",
  "≈": "\\approx",
  "≥": "\\geq",
  "≤": "\\leq",
  "∞": "\\infty",
};

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries([..."#$%&_{}"].map((mark) => [mark, `\\${mark}`])),
  // A bracket or a star at the start of a row would be read as part of the \\ before it.
  ...Object.fromEntries([..."[]*"].map((mark) => [mark, `{${mark}}`])),
  ...Object.fromEntries(Object.entries(MATHS).map(([mark, code]) => [mark, `$${code}$`])),
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "\uFFFD": "?",
};

/** Text that LaTeX prints as it is. */
export const latexText = (text: string): string =>
  printable(text)
    .replace(/./gu, (mark) => ESCAPES[mark] ?? mark)
    .replace(/-(?=-)/g, "-{}");

export const latexNumber = (text: string): string =>
  latexText(text)
    .replace(/^-$/, "--")
    .replace(/e\+?(-?\d+)$/, (_, power: string) => `$\\times 10^{${power}}$`)
    .replace(/(?<!\{)-(?=[\d$])/, "$$-$$");

const bold = (cell: string): string => `\\textbf{${cell.includes("$") ? "\\boldmath" : ""}${cell}}`;

export const latexRow = (cells: readonly string[]): string => `  ${cells.join(" & ")} \\\\`;

function rowLine(row: Row): string {
  const [name, ...figures] = paperCells(row);
  const { cells, best = [], references = [], isMarked } = row;
  const first = [
    latexText(name),
    isMarked ? "$^*$" : "",
    references.length > 0 ? `~\\cite{${references.join(",")}}` : "",
  ];
  const rest = figures.map((figure, index) =>
    best.includes(index + 1) ? bold(latexNumber(figure)) : latexNumber(figure),
  );
  return latexRow([first.join(""), ...rest]) + (name === cells[0] ? "" : ` % ${printable(cells[0])}`);
}

function groupLines({ columns }: Table): string[] {
  const groups = groupsOf(columns);
  if (groups.length === 0) return [];
  const rules = groups.flatMap(({ heading, first, count }) =>
    heading ? `\\cmidrule(lr){${first + 1}-${first + count}}` : [],
  );
  return [
    latexRow(groups.map(({ heading, count }) => `\\multicolumn{${count}}{c}{${latexText(heading)}}`)),
    `  ${rules.join(" ")}`,
  ];
}

/** A `tabular` with the rules of booktabs. The notes are comments, for the caption. */
export function latexTable(table: Table): string {
  const { columns, rows, notes } = table;
  return [
    "% Needs \\usepackage{booktabs}.",
    ...notes.map((note) => `% ${printable(note)}`),
    `\\begin{tabular}{${"l".padEnd(columns.length, "r")}}`,
    "  \\toprule",
    ...groupLines(table),
    latexRow(columns.map(({ name, heading = name }) => latexText(heading))),
    latexRow(columns.map(({ unit }) => unit && `(${latexText(unit)})`)),
    "  \\midrule",
    ...rows.map(rowLine),
    "  \\bottomrule",
    "\\end{tabular}",
  ].join("\n");
}

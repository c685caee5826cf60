import { table } from "../text/layout.js";
import { paperCells, printable, type Column, type Row, type Table } from "./table.js";

/** It has the names that can be typed into the next command, where the other formats have a paper's. */
export function terminalTable({ columns, rows, notes }: Table): string {
  const header = [columns.map(({ name }) => name), columns.map(({ unit }) => unit)];
  const lines = table(
    [...header, ...rows.map(({ cells }) => cells)].map((cells) => cells.map(printable)),
    "l".padEnd(columns.length, "r"),
  );
  const marked = lines.map((line, index) => `${rows[index - header.length]?.isMarked ? "*" : " "} ${line}`.trimEnd());
  return [...marked, "", ...notes.map(printable)].join("\n");
}

/** Text that Markdown prints as it is. */
export const markdownText = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&~$^]/g, "\\$&");

export const markdownRow = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;

export function markdownTable({ columns, rows, notes }: Table): string {
  const headingOf = ({ name, heading = name, unit, group }: Column): string =>
    [group && `${group}:`, heading, unit && `(${unit})`].filter(Boolean).join(" ");
  const cellsOf = (row: Row): string[] =>
    paperCells(row).map((cell, column) => {
      const text = markdownText(column === 0 && row.isMarked ? `${cell}*` : cell);
      return row.best?.includes(column) ? `**${text}**` : text;
    });
  return [
    markdownRow(columns.map(headingOf).map(markdownText)),
    markdownRow(columns.map((_, index) => (index === 0 ? ":--" : "--:"))),
    ...rows.map((row) => markdownRow(cellsOf(row))),
    "",
    ...notes.map(markdownText),
  ].join("\n");
}

// Where a sheet's data begin, and what its columns are called.
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { listOf, malformed, quote } from "../source.js";
import { COMMENT, isHexWord, isLetters, isNumeric, isPlainNumber, NAMED_VALUE, splitCells } from "./cells.js";
import type { Line } from "./lines.js";
import type { Expectation, Row, Sheet } from "./table.js";

export const SAY_WHICH = phrase`say which with ${option("radix")}`;

/** In hexadecimal, a row of letters such as `f f` is data, unless it reads as a header: `a b`, or the expected names. */
export function firstRowOfData(
  name: string,
  rows: readonly Row[],
  columns: readonly number[],
  above: (row: Row) => readonly string[],
  { radix, names = [], onNote }: Expectation,
): { index: number; hasBareLetters: boolean } {
  const cellsOf = ({ cells }: Row): string[] => columns.map((column) => cells[column] ?? "");
  const namesAll = (cells: readonly string[]): boolean =>
    names.length > 0 && names.every((wanted) => columnNamed(cells, wanted) >= 0);
  const isHeader = (cells: readonly string[]): boolean =>
    cells.every(isLetters) &&
    (namesAll(cells) || (cells.length > 1 && "a,b,c,d,e,f".startsWith(cells.join().toLowerCase())));

  let index = firstClearRow(rows, columns);
  const later = rows
    .slice(index)
    .filter((row) => !isHeader(cellsOf(row)))
    .flatMap(cellsOf);
  const lettered = later.filter((cell) => /^[\da-f]*[a-f][\da-f]*$/i.test(cell) && !/^\d+e\d+$|^0b[01]+$/i.test(cell));
  const isHex = radix === 16 || (radix === undefined && lettered.length > 0);
  if (!isHex) {
    const row = rows[index - 1];
    // No header has one name twice.
    if (radix === undefined && row && cellsOf(row).every(isLetters) && new Set(cellsOf(row)).size < columns.length)
      throw malformed(`${name}:${row.line}`, "this row could be a header or hexadecimal", { advice: [SAY_WHICH] });
    return { index, hasBareLetters: false };
  }

  // Where the numbers are padded, as `%h` prints them, a row of them has their lengths.
  const hasBareLetters = later.length === 0 || later.some((cell) => cell.length === 1);
  const couldBeData = (row: Row): boolean =>
    cellsOf(row).every((cell) => isLetters(cell) && (cell.length > 1 || hasBareLetters));
  while (index > 0 && couldBeData(rows[index - 1])) index--;
  if (isHeader(cellsOf(rows[index])) && !namesAll(above(rows[index]))) {
    if (couldBeData(rows[index]))
      onNote?.(`${name}:${rows[index].line}: this row is taken for the header; if it is data, put a header above it`);
    index++;
  }
  return { index, hasBareLetters };
}

/** Where the title and the header end. A first row with a slip in it must not pass for either. */
function firstClearRow(rows: readonly Row[], columns: readonly number[]): number {
  const table = rows.map(({ cells }) => columns.map((column) => cells[column] ?? ""));
  const isHeading = (cells: string[]): boolean =>
    cells.every((cell) => cell !== "" && !isPlainNumber(cell) && !isHexWord(cell));
  const index = table.findIndex((cells, at) => {
    if (cells.some(isPlainNumber)) return cells.every(isNumeric) || !table.slice(at + 1, at + 10).some(isHeading);
    // `ff,a0` is data if hexadecimal follows; `a,b` never is.
    return (
      cells.every(isNumeric) &&
      cells.some(isHexWord) &&
      (at === table.length - 1 ||
        table
          .slice(at + 1)
          .flat()
          .some(isHexWord))
    );
  });
  return Math.max(0, index);
}

/** The names in `a=1 b=2`, or else the nearest line above the data that has as many cells, be it a comment. */
export function headerOf(lines: readonly Line[], first: Row, delimiter: string): readonly string[] {
  const upToData = lines.filter(({ number }) => number <= first.line);
  const rows = splitCells(
    upToData.map((line) => ({ ...line, text: line.text.replace(COMMENT, "") })),
    delimiter,
  );
  const names = rows.pop()!.cells.map((cell) => NAMED_VALUE.exec(cell)?.[1] ?? "");
  if (names.some(Boolean)) return names;
  const fits = (cells: readonly string[]): boolean =>
    delimiter === " " ? cells.length === names.length : cells.length >= names.length;
  // A row of units or of dashes may stand between.
  const header = rows.findLast(({ cells }) => fits(cells) && cells.some((cell) => /^[^([\d-]/.test(cell)))?.cells;
  // R and pandas may give the column of row numbers no heading at all.
  const above = rows.at(-1)?.cells ?? [];
  const isNumbered = /^[01]$/.test(first.cells[0]) && above.length > 1 && above.length === names.length - 1;
  return header ?? (isNumbered ? ["", ...above] : []);
}

/** The column that the user named, or counted from 1. */
export function findColumn({ name, header }: Sheet, wanted: string | number): number {
  const named = columnNamed(header, String(wanted));
  if (named >= 0) return named;
  if (/^[1-9]\d*$/.test(String(wanted))) return Number(wanted) - 1;
  const known = header.length > 0 ? `its columns are ${listOf(header)}` : "it has no header";
  throw new InexactError("option", `${name} has no column ${quote(String(wanted))}; ${known}`, {
    file: name,
    names: [String(wanted)],
  });
}

/** Without regard to case, or to a range or a unit after the name; else as the last word, as in `tb.a` or `Operand A`. */
export function columnNamed(header: readonly string[], name: string): number {
  const key = (text: string): string => text.toLowerCase().replace(/\s*(\[\d+:\d+\]|\(.*\))$/, "");
  const exact = header.findIndex((heading) => key(heading) === key(name));
  const ending = header.flatMap((heading, at) =>
    key(heading)
      .split(/[ ./_]/)
      .at(-1) === key(name)
      ? at
      : [],
  );
  return exact < 0 && ending.length === 1 ? ending[0] : exact;
}

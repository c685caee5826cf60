// From lines to cells, and what a cell looks like.
import Papa from "papaparse";
import { malformed } from "../source.js";
import type { Line } from "./lines.js";
import type { Row } from "./table.js";

/** A space stands for any run of blanks. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** A spreadsheet's `#N/A` or `#DIV/0!` starts no comment. */
export const COMMENT = /^\s*(#+(?![#,;\t]|N\/A\b|NV\b|[A-Z/0]+[!?])|\/\/|%|```)\s*/;
export const NAMED_VALUE = /^([a-z_][\w.]*)=/i;

/** Whether a cell could be a number in any of the spellings that are read. */
export const isNumeric = (cell: string): boolean =>
  /^[+\-−]?(0[xbo][\da-f_]+|\d*'s?[bodh][\da-f_]+|[\da-f_]+|[.,]?\d[\d.,_'’]*(e[+-]?\d+)?|\d{1,3}( \d{3})+([.,]\d+)?) ?%?$/i.test(
    cell,
  );

export const isPlainNumber = (cell = ""): boolean => /^[^a-z]/i.test(cell) && isNumeric(cell);
export const isHexWord = (cell: string): boolean => /^(?=.*[a-f])[\da-f]{2,}$/i.test(cell);

export const isLetters = (cell: string): boolean => /^[a-f]+$/i.test(cell);

export function withoutNames(row: Row): Row {
  if (!row.cells.some((cell) => cell.includes("="))) return row;
  return { ...row, cells: row.cells.map((cell) => cell.replace(NAMED_VALUE, "")) };
}

/** The delimiter that most lines have, and that leaves the most cells as numbers. */
export function chooseDelimiter(lines: readonly Line[], isHex: boolean): string {
  const declared = /^"?sep=(.)"?$/i.exec(lines[0]?.text ?? "");
  if (declared) return declared[1];
  const withNumbers = lines.filter(({ text }) => (isHex ? /\d|\b[a-f]+\b/i : /\d|\b[a-f]{2,}\b/i).test(text));
  const scores = DELIMITERS.map((delimiter) => {
    const rows = splitCells(withNumbers, delimiter).map((row) => withoutNames(row).cells.filter(Boolean));
    const parted = rows.filter((cells) => cells.length > 1 && cells.some(isNumeric));
    if (parted.length === 0 || 2 * parted.length < rows.filter((cells) => cells.some(isNumeric)).length) return 0;
    return parted.reduce((score, cells) => score + cells.filter(isNumeric).length / cells.length, 0);
  });
  // With none of them, there is one column, and a tab will split nothing.
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** With a file's `name`, a misplaced quote is an error. */
export function splitCells(lines: readonly Line[], delimiter: string, name?: string): Row[] {
  const texts = lines.map(({ text }) => {
    const bare = /[#/]/.test(text) ? text.replace(/(?<=\w) +(# |\/\/)[^"]*$/, "") : text;
    const tight = bare.includes("=") ? bare.replace(/ ?= */g, "=") : bare;
    return delimiter === " " ? tight.trim().replace(/\s+/g, " ") : tight;
  });
  const parse = (text: string): Papa.ParseResult<string[]> => Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const { data, errors } = parse(texts.join("\n"));
  if (errors.length > 0 && name !== undefined)
    throw malformed(`${name}:${lines[errors[0].row ?? 0].number}`, "a quote is out of place");
  const tidy = (cell: string): string => {
    if (/^\d*$/.test(cell)) return cell;
    // Spreadsheets keep a number as text with ="12" or '12. A lone column may end each row with a separator.
    return cell
      .trim()
      .replace(/^=?"(.*)"$|^'(-?\d.*)$/, "$1$2")
      .replace(/(?<=\d)[,;]$/, "")
      .trim();
  };
  return lines.map(({ number }, at) => {
    const cells = (data.length === lines.length ? data[at] : (parse(texts[at]).data[0] ?? [])).map(tidy);
    while (cells.at(-1) === "") cells.pop();
    return { line: number, cells };
  });
}

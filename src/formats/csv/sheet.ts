import Papa from "papaparse";
import { InexactError } from "../../support/errors.js";
import { listOf, malformed, quote } from "../source.js";
import { linesOf, type Line, type SourceStream } from "./lines.js";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A table of numbers, without its title, comments and empty rows. Its layout is judged from its first rows. */
export interface Sheet {
  readonly name: string;
  readonly delimiter: string;
  /** The name of each column; empty where there is none. */
  readonly header: readonly string[];
  /** The columns that hold numbers. */
  readonly columns: readonly number[];
  readonly sample: readonly Row[];
  /** All rows, the sample too, in batches. They can be gone through once. */
  readonly batches: AsyncIterable<readonly Row[]>;
}

const SAMPLE_LINES = 1000;
/** A space stands for any run of blanks. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** A spreadsheet's `#N/A` or `#DIV/0!` starts no comment. */
const COMMENT = /^\s*(#+(?![#,;\t]|N\/A\b|NV\b|[A-Z/0]+[!?])|\/\/|%|```)\s*/;
const SIMULATOR_NOTICE = /\$(finish|stop)\b|^VCD info/;
const TRANSCRIPT_NOTICE =
  /^(# +)?(\*\* |(VSIM|vsim|vlog|run|quit|Loading|Start time|End time|Errors|Break)\b|#$|Time: .*Iteration)/;
const NAMED_VALUE = /^([a-z_][\w.]*)=/i;

/** Whether a cell could be a number in any of the spellings that are read. */
const isNumeric = (cell: string): boolean =>
  /^[+\-−]?(0[xbo][\da-f_]+|\d*'s?[bodh][\da-f_]+|[\da-f_]+|[.,]?\d[\d.,_'’]*(e[+-]?\d+)?|\d{1,3}( \d{3})+([.,]\d+)?) ?%?$/i.test(
    cell,
  );

/** Opens a sheet for `read`, and closes its file however that ends. */
export async function* withSheet<Item>(
  source: SourceStream,
  read: (sheet: Sheet) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const stream = linesOf(source);
  try {
    const first: Line[] = [];
    while (first.length < SAMPLE_LINES) {
      const next = await stream.next();
      if (next.done) break;
      for (const line of next.value) first.push(line);
    }
    yield* read(layOut(source.name, first, stream));
  } finally {
    await stream.return(undefined);
  }
}

const isContent = ({ text }: Line): boolean => !COMMENT.test(text) && !SIMULATOR_NOTICE.test(text);
const isPlainNumber = (cell = ""): boolean => /^[^a-z]/i.test(cell) && isNumeric(cell);

/** ModelSim puts a `# ` before all that a simulation prints. */
const isTranscript = (lines: readonly Line[]): boolean =>
  lines.every(({ text }) => text.startsWith("#") || TRANSCRIPT_NOTICE.test(text));

const printedLines = (lines: readonly Line[]): Line[] =>
  lines.flatMap((line) => (TRANSCRIPT_NOTICE.test(line.text) ? [] : { ...line, text: line.text.replace(/^# /, "") }));

function layOut(name: string, lines: readonly Line[], rest: AsyncIterable<Line[]>): Sheet {
  const unwrap = isTranscript(lines.slice(0, SAMPLE_LINES)) ? printedLines : (some: readonly Line[]) => some;
  const first = unwrap(lines);
  const start = first.slice(0, SAMPLE_LINES);
  const delimiter = chooseDelimiter(start.filter(isContent));
  const rows = splitCells(start.filter(isContent), delimiter).map(withoutNames);
  const columns = numberColumns(rows);
  if (columns.length === 0)
    throw malformed(name, rows.length === 0 ? "there are no rows" : "there is no column of numbers");
  const fromData = rows.slice(firstDataRow(rows, columns));
  const header = headerOf(start, fromData[0], delimiter);
  // Files that were joined repeat their header.
  const isData = ({ line, cells }: Row): boolean =>
    line === fromData[0].line || cells[0] !== header[0] || cells.join() !== header.join();
  const sample = fromData.filter(isData);

  const width = Math.max(header.length, columns[columns.length - 1] + 1, sample[0].cells.length);
  const dataOf = (lines: readonly Line[]): Row[] => {
    const content = lines.filter((line) => line.number >= sample[0].line && isContent(line));
    const data = splitCells(content, delimiter, name).map(withoutNames);
    const long = data.find(({ cells }) => cells.length > width);
    if (long)
      throw malformed(`${name}:${long.line}`, `this row has ${long.cells.length} cells, and the first has ${width}`);
    return data.filter(isData);
  };
  async function* batches(): AsyncGenerator<Row[]> {
    yield dataOf(first);
    for await (const lines of rest) yield dataOf(unwrap(lines));
  }
  return { name, delimiter, header, columns, sample, batches: batches() };
}

/** The columns in which most rows with a number have one. */
function numberColumns(rows: readonly Row[]): number[] {
  const withNumbers = rows.filter(({ cells }) => cells.some((cell) => isPlainNumber(cell) || isHexWord(cell)));
  const counts: number[] = [];
  for (const { cells } of withNumbers)
    cells.forEach((cell, column) => (counts[column] = (counts[column] ?? 0) + Number(isNumeric(cell))));
  return counts.flatMap((count, column) => (2 * count >= withNumbers.length ? [column] : []));
}

const isHexWord = (cell: string): boolean => /^(?=.*[a-f])[\da-f]{2,}$/i.test(cell);

/** Where the title and the header end. A first row with a slip in it must not pass for either. */
function firstDataRow(rows: readonly Row[], columns: readonly number[]): number {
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
function headerOf(lines: readonly Line[], first: Row, delimiter: string): readonly string[] {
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

function withoutNames(row: Row): Row {
  if (!row.cells.some((cell) => cell.includes("="))) return row;
  return { ...row, cells: row.cells.map((cell) => cell.replace(NAMED_VALUE, "")) };
}

/** The delimiter that most lines have, and that leaves the most cells as numbers. */
function chooseDelimiter(lines: readonly Line[]): string {
  const declared = /^"?sep=(.)"?$/i.exec(lines[0]?.text ?? "");
  if (declared) return declared[1];
  const withNumbers = lines.filter(({ text }) => /\d|\b[a-f]{2,}\b/i.test(text));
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
function splitCells(lines: readonly Line[], delimiter: string, name?: string): Row[] {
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

/** The column that the user named, or counted from 1. */
export function findColumn({ name, header }: Sheet, wanted: string | number): number {
  const named = columnNamed(header, String(wanted));
  if (named >= 0) return named;
  if (/^[1-9]\d*$/.test(String(wanted))) return Number(wanted) - 1;
  const known = header.length > 0 ? `its columns are ${listOf(header)}` : "it has no header";
  throw new InexactError("option", `${name} has no column ${quote(String(wanted))}; ${known}`);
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

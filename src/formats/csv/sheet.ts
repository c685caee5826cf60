import { isNpy } from "../npy.js";
import { malformed } from "../source.js";
import { arraySheet } from "./array-sheet.js";
import {
  chooseDelimiter,
  COMMENT,
  isHexWord,
  isLetters,
  isNumeric,
  isPlainNumber,
  splitCells,
  withoutNames,
} from "./cells.js";
import { firstRowOfData, headerOf } from "./header.js";
import { linesOf, openStream, type Line, type SourceStream } from "./lines.js";
import type { Expectation, Row, Sheet } from "./table.js";

const SAMPLE_LINES = 1000;
const SIMULATOR_NOTICE = /\$(finish|stop)\b|^VCD info/;
const TRANSCRIPT_NOTICE =
  /^(# +)?(\*\* |(VSIM|vsim|vlog|run|quit|Loading|Start time|End time|Errors|Break)\b|#$|Time: .*Iteration)/;
/** Opens a sheet for `read`, and closes its file however that ends. */
export async function* withSheet<Item>(
  source: SourceStream,
  read: (sheet: Sheet) => AsyncIterable<Item>,
  expectation: Expectation = {},
): AsyncGenerator<Item> {
  const { name } = source;
  const { start, rest } = await openStream(source);
  try {
    const isArray = typeof start !== "string" && isNpy(start);
    yield* read(
      await (isArray
        ? arraySheet(name, start, rest, expectation)
        : textSheet(name, linesOf(name, start, rest), expectation)),
    );
  } finally {
    await rest.return(undefined);
  }
}

async function textSheet(name: string, stream: AsyncGenerator<Line[]>, expectation: Expectation): Promise<Sheet> {
  const first: Line[] = [];
  while (first.length < SAMPLE_LINES) {
    const next = await stream.next();
    if (next.done) break;
    for (const line of next.value) first.push(line);
  }
  return layOut(name, first, stream, expectation);
}

const isContent = ({ text }: Line): boolean => !COMMENT.test(text) && !SIMULATOR_NOTICE.test(text);

/** ModelSim puts a `# ` before all that a simulation prints. */
const isTranscript = (lines: readonly Line[]): boolean =>
  lines.every(({ text }) => text.startsWith("#") || TRANSCRIPT_NOTICE.test(text));

const printedLines = (lines: readonly Line[]): Line[] =>
  lines.flatMap((line) => (TRANSCRIPT_NOTICE.test(line.text) ? [] : { ...line, text: line.text.replace(/^# /, "") }));

function layOut(name: string, lines: readonly Line[], rest: AsyncIterable<Line[]>, expectation: Expectation): Sheet {
  const isHex = expectation.radix === 16;
  const unwrap = isTranscript(lines.slice(0, SAMPLE_LINES)) ? printedLines : (some: readonly Line[]) => some;
  const first = unwrap(lines);
  const start = first.slice(0, SAMPLE_LINES);
  const delimiter = chooseDelimiter(start.filter(isContent), isHex);
  const rows = splitCells(start.filter(isContent), delimiter).map(withoutNames);
  const columns = numberColumns(rows, isHex);
  if (columns.length === 0)
    throw malformed(name, rows.length === 0 ? "there are no rows" : "there is no column of numbers");
  const above = (row: Row): readonly string[] => headerOf(start, row, delimiter);
  const { index, hasBareLetters } = firstRowOfData(name, rows, columns, above, expectation);
  const fromData = rows.slice(index);
  if (fromData.length === 0) throw malformed(name, "there are no rows under the header");
  const header = above(fromData[0]);
  // Files that were joined repeat their header. Among single hexadecimal digits, `a b` is a row like any other.
  const mayRepeat = !(hasBareLetters && header.every(isNumeric));
  const isData = ({ line, cells }: Row): boolean =>
    !mayRepeat || line === fromData[0].line || cells[0] !== header[0] || cells.join() !== header.join();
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
function numberColumns(rows: readonly Row[], isHex: boolean): number[] {
  const isNumber = (cell: string): boolean => isPlainNumber(cell) || isHexWord(cell) || (isHex && isLetters(cell));
  const withNumbers = rows.filter(({ cells }) => cells.some(isNumber));
  const counts: number[] = [];
  for (const { cells } of withNumbers)
    cells.forEach((cell, column) => (counts[column] = (counts[column] ?? 0) + Number(isNumeric(cell))));
  return counts.flatMap((count, column) => (2 * count >= withNumbers.length ? [column] : []));
}

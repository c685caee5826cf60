// The results of a software model as text: a matrix, or a row for each input.
import type { Circuit } from "../../circuit/circuit.js";
import { Numbers } from "../csv/numbers.js";
import type { Row, Sheet } from "../csv/table.js";
import { withSheet } from "../csv/sheet.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { PortOptions } from "../options.js";
import { malformed, printable, type SourceFile } from "../source.js";
import type { Results } from "./result-sheet.js";
import { isMatrix, matrixTable } from "./result-matrix.js";
import { gridColumns, rowsTable } from "./result-rows.js";
import { tableCircuit } from "./table.js";

/** The widest number that a table holds. */
const MOST_BITS = 53;

export async function readResults(file: SourceFile, options: PortOptions): Promise<Circuit> {
  for await (const results of withSheet(file, (sheet) => gather(sheet, options))) {
    const hasRows =
      options.operands?.some((name) => !/^[ab]$/.test(name)) || gridColumns(results, [2, 3]) !== undefined;
    return tableCircuit(
      file.name,
      !hasRows && isMatrix(results) ? matrixTable(results, options) : rowsTable(results, options),
      options,
    );
  }
  throw malformed(file.name, "there are no rows");
}

async function* gather(sheet: Sheet, { onNote }: PortOptions): AsyncGenerator<Results> {
  const rows: Row[] = [];
  for await (const batch of sheet.batches) {
    for (const row of batch) rows.push(row);
    checkLimit(sheet.name, rows.length - 1, 2 ** LIMITS.readTableIndexBits, "rows");
  }
  // The first rows of a table are those of a zero operand, and show little of how its numbers are written.
  const step = Math.ceil(rows.length / 500) | 1;
  const sample = rows.filter((_, at) => at % step === step - 1 && (at > 0 || rows.length === 1));
  const widthOf = (column: number): number => {
    const cells = sample.map(({ cells }) => cells[column] ?? "");
    const isPadded = cells.every((cell) => cell.length === cells[0].length) && cells.some((cell) => /^0./.test(cell));
    return isPadded ? cells[0].length * (cells.every((cell) => /^[01]+$/.test(cell)) ? 1 : 4) : MOST_BITS;
  };
  const columns = sheet.columns.map((column) => ({ column, operand: { name: "", width: widthOf(column) } }));
  const numbers = new Numbers({ ...sheet, sample }, columns, { onNote });
  const readerOf = (column: number, name: string): ((row: Row) => number) => {
    const read = numbers.operandReader({
      column,
      operand: { name: printable(name), width: MOST_BITS + 1, signed: true },
    });
    return (row) => Number(read(row));
  };
  yield {
    name: sheet.name,
    header: sheet.header,
    columns: sheet.columns,
    rows,
    read: (column, title, from = 0) => Float64Array.from(rows.slice(from), readerOf(column, title)),
    readAcross: (columns) => Float64Array.from(columns, (column) => readerOf(column, `column ${column + 1}`)(rows[0])),
  };
}

import type { OperandShape } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { listOf, malformed, quote } from "../source.js";
import { columnNamed, findColumn } from "./header.js";
import type { SourceStream } from "./lines.js";
import { checkSheet, Numbers, type SheetOptions } from "./numbers.js";
import { withSheet } from "./sheet.js";
import type { Row, Sheet } from "./table.js";

/** Headings of columns that stand beside the operands in a simulator's log or a saved data frame. */
const BYSTANDER =
  /^(|#|no\.?|id|i|t|idx|index|row|step|sample|unnamed.*|(time|cycle|clk|result|out|prod|sum|exact|approx|expect|err).*)$/i;

const COUNT = /^(count|weight|freq|prob)/i;

/** The rows of a trace in batches, each row with a value for every operand, checked against its range. */
export function parseTrace(
  source: SourceStream,
  operands: readonly OperandShape[],
  options: SheetOptions = {},
): AsyncGenerator<bigint[][]> {
  checkSheet(source, operands, options);
  const names = operands.map(({ name }) => name);
  const expectation = { ...options, names, width: options.columns ? undefined : names.length };
  return withSheet(
    source,
    async function* (sheet) {
      const columns = operandColumns(sheet, operands, options).map((column, at) => ({ column, operand: operands[at] }));
      // A simulator's log starts before the operands have values.
      const isUnset = ({ cells }: Row): boolean =>
        columns.every(({ column }) => /^(x+|z+)$/i.test(cells[column] ?? ""));
      const unset = Math.max(
        0,
        sheet.sample.findIndex((row) => !isUnset(row)),
      );
      const sample = sheet.sample.slice(unset);
      if (unset > 0)
        options.onNote?.(
          `${sheet.name}: the operands are x before line ${sample[0].line}, where the trace is taken to start`,
        );
      const counts = sheet.columns.find(
        (column) => COUNT.test(sheet.header[column] ?? "") && !columns.some((used) => used.column === column),
      );
      if (counts !== undefined)
        options.onNote?.(`${sheet.name}: each row counts once; the column ${quote(sheet.header[counts])} is not read`);
      const numbers = new Numbers({ ...sheet, sample }, columns, options);
      const readers = columns.map((column) => numbers.operandReader(column));
      for await (const batch of sheet.batches) {
        const rows = batch.filter(({ line }) => line >= sample[0].line);
        if (rows.length > 0) yield rows.map((row) => readers.map((read) => read(row)));
      }
    },
    expectation,
  );
}

function operandColumns(
  sheet: Sheet,
  operands: readonly OperandShape[],
  { columns, onNote }: SheetOptions,
): readonly number[] {
  const { name, header } = sheet;
  const names = operands.map(({ name }) => name);
  if (columns) {
    if (columns.length === operands.length) return columns.map((column) => findColumn(sheet, column));
    throw new InexactError("option", `give a column for each of ${listOf(names)}; got ${columns.length}`);
  }
  const named = names.map((name) => columnNamed(header, name));
  if (named.every((column) => column >= 0) && new Set(named).size === named.length) return named;

  const hasSpare = sheet.columns.length > operands.length && header.length > 0;
  const kept = hasSpare ? sheet.columns.filter((column) => !BYSTANDER.test(header[column] ?? "")) : sheet.columns;
  const place = `${name}:${sheet.sample[0].line}`;
  if (kept.length !== operands.length) {
    const count = `${sheet.columns.length} column${sheet.columns.length === 1 ? "" : "s"} of numbers`;
    const advice = [phrase`head the columns with these names, or choose them with ${option("columns")}`];
    throw malformed(place, `the trace has ${count}, and the operands are ${listOf(names)}`, {
      names,
      advice: sheet.columns.length > operands.length ? advice : [],
    });
  }
  // A column that has an operand's name is that operand, even if the others are named otherwise.
  const unnamed = kept.filter((column) => !named.includes(column));
  const chosen = named.map((column) => (column >= 0 ? column : unnamed.shift()!));
  if (hasSpare)
    onNote?.(`${name}: the operands are taken from the columns ${listOf(chosen.map((column) => header[column]))}`);
  return chosen;
}

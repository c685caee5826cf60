// A row for each input, in any order: its operands, its result, and perhaps an index, the exact result or the error.
import { sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { columnNamed } from "../csv/header.js";
import { checkLimit, grouped, LIMITS } from "../limits.js";
import type { PortOptions } from "../options.js";
import { listOf, malformed, printable } from "../source.js";
import { narrow } from "../top.js";
import { axisOf, EXACT_RESULTS, patternOf, valueAt, type Results } from "./result-sheet.js";
import type { Table } from "./table.js";

const INDEX = /^(|#|no\.?|id|idx|index|row|step|sample|unnamed.*|(time|cycle).*)$/i;
const RESULT = /appro?x|apx|inexact|actual|result|prod|sum|out|quot|^(p|res)$/i;
const REFERENCE = /(?<!in)(exact|accurate)|expect|golden|ref|true|ideal|correct|err|diff|dist|^(e|ed|red|re)$/i;

const titleOf = ({ header }: Results, column: number): string => header[column] || `column ${column + 1}`;

/** More columns than this are a matrix. */
const MOST_COLUMNS = 15;

/** The first neighbouring columns that have every input just once. `counts` says how many they may be. */
export function gridColumns({ header, columns, rows }: Results, counts: readonly number[]): number[] | undefined {
  if (columns.length > MOST_COLUMNS) return undefined;
  const distinct = (run: readonly number[]): number =>
    new Set(rows.map(({ cells }) => run.map((column) => cells[column]).join())).size;
  const sizes = new Map(columns.map((column) => [column, distinct([column])]));
  // A sum that wraps has every value beside either operand.
  const free = narrow(columns, (column) => !RESULT.test(header[column] ?? ""));
  const runs = [...free.keys()].flatMap((start) =>
    counts
      .filter((count) => count < columns.length && start + count <= free.length)
      .map((count) => free.slice(start, start + count)),
  );
  return runs.find(
    (run) =>
      run.every((column) => sizes.get(column)! > 1) &&
      run.reduce((inputs, column) => inputs * sizes.get(column)!, 1) === rows.length &&
      distinct(run) === rows.length,
  );
}

export function rowsTable(results: Results, options: PortOptions): Table {
  const { name, rows, header } = results;
  const columns = options.operands?.map((wanted) => columnOf(results, wanted, "input")) ?? operandColumns(results);
  const names = columns.map((column, at) => options.operands?.[at] ?? (header[column] || "abcdefgh"[at]));
  const operands = columns.map((column) => results.read(column, titleOf(results, column)));
  const axes = operands.map(axisOf);
  const bits = sum(axes.map(({ width }) => width));
  const describe = (values: readonly number[]): string => listOf(values.map((value, at) => `${names[at]}=${value}`));
  const incomplete = (example: string): Error =>
    malformed(
      name,
      `a table needs a row for every input${example}: it has ${grouped(rows.length)} rows, and ${listOf(names)} have ${bits} bits`,
    );
  if (2 ** bits > 16 * rows.length) throw incomplete("");
  checkLimit(name, 2 ** bits, 2 ** LIMITS.readTableIndexBits, "entries");

  const column = resultColumn(results, columns, operands, options);
  const entries = new Float64Array(2 ** bits).fill(NaN);
  results.read(column, titleOf(results, column)).forEach((result, row) => {
    const index = axes.reduce((index, axis, at) => index * 2 ** axis.width + patternOf(operands[at][row], axis), 0);
    if (!Number.isNaN(entries[index]) && entries[index] !== result)
      throw malformed(
        `${name}:${rows[row].line}`,
        `${describe(operands.map((values) => values[row]))} gives ${result} here, and ${entries[index]} in an earlier row`,
      );
    entries[index] = result;
  });
  const missing = entries.findIndex(Number.isNaN);
  if (missing >= 0) {
    const below = (at: number): number => sum(axes.slice(at + 1).map(({ width }) => width));
    throw incomplete(
      `, and there is none for ${describe(axes.map((axis, at) => valueAt((missing >> below(at)) % 2 ** axis.width, axis)))}`,
    );
  }
  if (results.columns.length > columns.length + 1 && !(options.operands && options.result))
    options.onNote?.(
      printable(
        `${name}: the operands are ${listOf(columns.map((one) => titleOf(results, one)))}, and the result is ${titleOf(results, column)}`,
      ),
    );
  return {
    widths: axes.map(({ width }) => width),
    entries,
    ports: {
      operands: axes.map(({ signed }, at) => ({ name: names[at], signed })),
      result: options.result?.[0] ?? (header[column] || "result"),
    },
  };
}

function columnOf({ name, header, columns }: Results, wanted: string, kind: "input" | "output"): number {
  const column = /^\d+$/.test(wanted) ? Number(wanted) - 1 : columnNamed(header, wanted);
  if (columns.includes(column)) return column;
  const known =
    header.length > 0 ? `its columns are ${listOf(header)}` : `its columns count from 1 to ${columns.length}`;
  throw new InexactError("option", printable(`${name} has no column "${wanted}"; ${known}`), {
    kind: `missing-${kind}`,
    names: [wanted],
  });
}

/** Where no columns have every input once, the likeliest are taken, so that the row at fault can be named. */
function operandColumns(results: Results): number[] {
  const { header, columns } = results;
  const named = columns.filter((column) => header.length === 0 || !INDEX.test(header[column] ?? ""));
  const plain = named
    .slice(0, -1)
    .filter((column) => !RESULT.test(header[column] ?? "") && !REFERENCE.test(header[column] ?? ""));
  const likeliest = (plain.length > 0 ? plain : columns).slice(0, columns.length > 2 ? 2 : 1);
  const lone = gridColumns(results, [1]);
  return gridColumns(results, [2, 3]) ?? (lone?.[0] === likeliest[0] ? lone : likeliest);
}

function resultColumn(
  results: Results,
  taken: readonly number[],
  operands: readonly Float64Array[],
  { result }: PortOptions,
): number {
  if (result?.length === 1) return columnOf(results, result[0], "output");
  if (result) throw new InexactError("option", phrase`${option("result")} names one column of a table`);
  const { name, header, rows } = results;
  const rest = narrow(
    results.columns.filter((column) => !taken.includes(column)),
    (column) => column > taken[0],
  );
  const [a, b = a] = operands;
  const isExact = (column: number): boolean =>
    EXACT_RESULTS.some((exact) => rows.every(({ cells }, row) => Number(cells[column]) === exact(a[row], b[row])));
  const candidates = [
    (column: number) => !REFERENCE.test(header[column] ?? ""),
    (column: number) => RESULT.test(header[column] ?? ""),
    (column: number) => !isExact(column),
  ].reduce((left, keeps) => (left.length > 1 ? narrow(left, keeps) : left), rest);
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) throw malformed(name, "there is no column for the result");
  throw malformed(
    name,
    `the result could be ${candidates.map((column) => printable(titleOf(results, column))).join(" or ")}`,
    {
      advice: [phrase`Name it with ${option("result", header[candidates[0]] || candidates[0] + 1)}`],
    },
  );
}

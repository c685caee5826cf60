// A matrix of results: one operand down the rows and the other across, with their values in the margins or without.
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import type { PortOptions } from "../options.js";
import { malformed } from "../source.js";
import { axisOf, EXACT_RESULTS, patternOf, valueAt, type Axis, type Results } from "./result-sheet.js";
import { widthsOf, type Table } from "./table.js";

/** Up to here, the columns are more likely operands and results. */
const MOST_NAMED_COLUMNS = 7;
/** How many times better another order of the rows must fit to be taken. */
const MARGIN = 3;

const isPowerOfTwo = (count: number): boolean => Number.isInteger(Math.log2(count));
const hasMargin = (count: number): boolean => count > 2 && isPowerOfTwo(count - 1);

export function isMatrix({ header, columns, rows }: Results): boolean {
  const isNumbered = header.slice(1).every((heading) => /\d\W*$/.test(heading));
  if (columns.length === 1 || (columns.length > MOST_NAMED_COLUMNS && (isNumbered || columns.length > 15))) return true;
  // A narrow matrix starts with the results for b = 0, which stay or count up, where random operands would not.
  const isOrderly = rows
    .slice(2)
    .every(({ cells }, at) => [0, 1].includes(Number(cells[columns[0]]) - Number(rows[at + 1].cells[columns[0]])));
  return isNumbered && [4, 5].includes(columns.length) && (rows.length <= 17 || isOrderly);
}

export function matrixTable(results: Results, { onNote }: PortOptions): Table {
  const { name, rows, columns } = results;
  if (columns.length === 1)
    return { widths: widthsOf([rows.length], name), entries: results.read(columns[0], "the result") };
  if (rows.length === 1) return { widths: widthsOf([columns.length], name), entries: results.readAcross(columns) };

  const [top, left] = [rows.length, columns.length].map((count) => Number(hasMargin(count)));
  const body = columns.slice(left);
  const shape = [rows.length - top, body.length];
  if (!shape.every(isPowerOfTwo))
    throw malformed(
      name,
      `each side of a matrix must be a power of two, with every operand from 0 on; this one is ${rows.length} x ${columns.length}`,
    );
  const widths = widthsOf(shape, name);
  const cells = body.map((column) => results.read(column, `column ${column + 1}`, top));
  const margins = [
    left ? results.read(columns[0], "the first column", top) : undefined,
    top ? results.readAcross(body) : undefined,
  ];

  // Data frames number their rows and columns from 0 or 1, whatever the operands are.
  const labels = margins.map((values) =>
    values?.every((value, at) => value === values[0] + at && values[0] >= 0) ? undefined : values,
  );
  for (const [side, values] of labels.entries())
    if (values && (axisOf(values).width !== widths[side] || new Set(values).size !== values.length))
      throw malformed(
        name,
        `the first ${side ? "row" : "column"} is taken for the values of an operand, and does not have each of ${widths[side]} bits once`,
      );
  const [down, across] = likeliestOperands(labels, widths, (row, column) => cells[column][row]);
  if ([down, across].some((values, side) => axisOf(values).width > widths[side]))
    throw malformed(name, "its rows and columns seem to be for the operands from 1 on, and a table must start at 0");
  if ([down, across].some((values, side) => values[0] < 0 && !labels[side]))
    onNote?.(
      `${name}: the rows are taken to start at ${down[0]} and the columns at ${across[0]}, as only that fits; operands in the margins overrule this`,
    );

  const axes = [down, across].map(axisOf);
  const entries = new Float64Array(shape[0] * shape[1]);
  down.forEach((a, row) =>
    across.forEach(
      (b, column) => (entries[patternOf(a, axes[0]) * shape[1] + patternOf(b, axes[1])] = cells[column][row]),
    ),
  );
  return { widths, entries };
}

/** The operands along each side. Without labels they are bit patterns in order, unless another order fits far better. */
function likeliestOperands(
  labels: readonly (Float64Array | undefined)[],
  widths: readonly number[],
  cell: (row: number, column: number) => number,
): Float64Array[] {
  const [downs, acrosses] = widths.map((width, side) => {
    const listed = (value: (at: number) => number): Float64Array => Float64Array.from(range(2 ** width), value);
    const signed: Axis = { width, signed: true };
    if (labels[side]) return [{ values: labels[side], isUsual: true }];
    return [
      { values: listed((at) => at), isUsual: true },
      { values: listed((at) => valueAt(at, signed)), isUsual: true },
      { values: listed((at) => at - 2 ** (width - 1)), isUsual: false },
      { values: listed((at) => at + 1), isUsual: false },
    ];
  });
  const random = new Random(1);
  const places = range(1024).map(() => widths.map((width) => random.below(2 ** width)));
  const fits = downs.flatMap((down) =>
    acrosses.map((across) => {
      const misfits = EXACT_RESULTS.map((exact) =>
        places.reduce(
          (total, [row, column]) =>
            total + Math.abs(cell(row, column) - exact(down.values[row], across.values[column])),
          0,
        ),
      );
      return {
        sides: [down.values, across.values],
        misfit: Math.min(...misfits) * (down.isUsual && across.isUsual ? 1 : MARGIN),
      };
    }),
  );
  return fits.reduce((best, fit) => (fit.misfit < best.misfit ? fit : best)).sides;
}

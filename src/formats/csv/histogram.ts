import type { OperandShape } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { checkLimit, LIMITS } from "../limits.js";
import { malformed, printable, quote } from "../source.js";
import { columnNamed, findColumn } from "./header.js";
import type { SourceStream } from "./lines.js";
import { checkSheet, Numbers, type SheetOptions } from "./numbers.js";
import { withSheet } from "./sheet.js";
import type { Sheet } from "./table.js";

/** How often an operand takes one value. Weights are as the file gives them, and need not add up to 1. */
export interface HistogramBin {
  readonly value: bigint;
  readonly weight: number;
}

const COUNT = /(^|[^a-z])(count|freq|prob(?!e)|share|percent|occur|hits|total|tally|pmf|pdf|density)(?!er)|^%$/i;
/** These head counts too, but as often the values: a network's weights, or an operand called n. */
const MAYBE_COUNT = /weight|^[np]$/i;
const VALUE = /^(values?|val|operand|x|bin|level)$/i;
const RUNNING_TOTAL = /(^|[^a-z])(cum|cdf)/i;

/** Rows of a value and its count, as bins in ascending order. A value that comes twice has its counts added. */
export async function parseHistogram(
  source: SourceStream,
  operand: OperandShape,
  options: SheetOptions = {},
): Promise<HistogramBin[]> {
  checkSheet(source, [operand], options);
  const bins = withSheet(
    source,
    async function* (sheet) {
      if (sheet.array && sheet.columns.length === 1 && !options.columns)
        return yield* countsByValue(sheet, operand, options);
      const [column, weightColumn] = histogramColumns(sheet, operand, options);
      const numbers = new Numbers(sheet, [{ column, operand }], options);
      const valueOf = numbers.operandReader({ column, operand });
      for await (const rows of sheet.batches)
        yield rows.map((row) => ({ value: valueOf(row), weight: numbers.weight(row, weightColumn) }));
    },
    { ...options, width: options.columns ? undefined : 2 },
  );
  const weights = new Map<bigint, number>();
  for await (const batch of bins) {
    for (const { value, weight } of batch) if (weight > 0) weights.set(value, (weights.get(value) ?? 0) + weight);
    checkLimit(source.name, weights.size, LIMITS.histogramBins, "values in a histogram");
  }
  if (weights.size === 0) throw malformed(source.name, "every count is 0");
  return [...weights].map(([value, weight]) => ({ value, weight })).sort((x, y) => (x.value < y.value ? -1 : 1));
}

/** An array of one axis, as `numpy.bincount` gives it. */
async function* countsByValue(
  sheet: Sheet,
  { name, width, signed }: OperandShape,
  options: SheetOptions,
): AsyncGenerator<HistogramBin[], void> {
  const [length] = sheet.array!.shape;
  if (signed || length > 2 ** width) {
    const problem = signed ? `${name} is signed` : `it has ${length} entries, for the ${2 ** width} values of ${name}`;
    const advice = ["Save values and counts, as numpy.unique(samples, return_counts=True) gives them"];
    throw malformed(
      sheet.name,
      `an array of one axis holds the counts of 0, 1, 2 and so on, but ${printable(problem)}`,
      { advice },
    );
  }
  options.onNote?.(`${sheet.name}: the entries are taken as the counts of the values 0 to ${length - 1}`);
  const numbers = new Numbers(sheet, [], options);
  for await (const rows of sheet.batches)
    yield rows.map((row) => ({ value: BigInt(row.line - 1), weight: numbers.weight(row, 0) }));
}

function histogramColumns(sheet: Sheet, operand: OperandShape, { columns, onNote }: SheetOptions): readonly number[] {
  if (columns?.length === 2) return columns.map((column) => findColumn(sheet, column));
  if (columns)
    throw new InexactError("option", `give the column of the values, then that of the counts; got ${columns.length}`);
  const { name, header, sample } = sheet;
  const hasSpare = sheet.columns.length > 2 && header.length > 0;
  const kept = sheet.columns.filter((column) => !hasSpare || !/^(|#|index|unnamed.*)$/i.test(header[column] ?? ""));
  const heading = (column: number): string => header[column] ?? "";
  const isValue = (column: number): boolean =>
    VALUE.test(heading(column)) || columnNamed([heading(column)], operand.name) === 0;
  const counts = kept.filter((column) => COUNT.test(heading(column)));
  const told = (values: number, weights: number): number[] => {
    onNote?.(
      `${name}: the values are taken from the column ${quote(heading(values))}, and their counts from ${quote(heading(weights))}`,
    );
    return [values, weights];
  };

  if (kept.length === 2) {
    // The values come first, unless the headings say otherwise.
    const [first, second] = kept;
    if (counts.length === 1) return counts[0] === first ? [second, first] : kept;
    if (!MAYBE_COUNT.test(heading(first)) || isValue(first)) return kept;
    return isValue(second) ? told(second, first) : told(first, second);
  }
  const weights = counts.length > 0 ? counts : kept.slice(1).filter((column) => MAYBE_COUNT.test(heading(column)));
  const others = kept.filter((column) => !weights.includes(column) && !RUNNING_TOTAL.test(heading(column)));
  const plain = weights.filter((column) => !RUNNING_TOTAL.test(heading(column)));
  // One file may hold the counts of several operands: `value, count_a, count_b`, or `value, a, b`.
  const isOwn = (column: number): boolean =>
    heading(column)
      .toLowerCase()
      .split(/[^a-z\d]+/)
      .includes(operand.name.toLowerCase());
  if (others.length === 1 && plain.length > 0) return told(others[0], plain.find(isOwn) ?? plain[0]);
  const own = columnNamed(header, operand.name);
  if (own > kept[0] && weights.length === 0) return [kept[0], own];
  const problem = `a histogram has a column of values and one of counts, and this has ${kept.length} of numbers`;
  const advice = kept.length > 2 ? [phrase`choose two with ${option("columns")}`] : [];
  throw malformed(`${name}:${sample[0].line}`, problem, { advice });
}

import type { OperandShape } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { malformed } from "../source.js";
import type { SourceStream } from "./lines.js";
import { checkSheet, Numbers, type SheetOptions } from "./numbers.js";
import { columnNamed, findColumn, withSheet, type Sheet } from "./sheet.js";

/** How often an operand takes one value. Weights are as the file gives them, and need not add up to 1. */
export interface HistogramBin {
  readonly value: bigint;
  readonly weight: number;
}

const WEIGHT = /count|weight|freq|prob|share|percent|occur|hits|^(n|p|%)$/i;

/** Rows of a value and its count, as bins in ascending order. A value that comes twice has its counts added. */
export async function parseHistogram(
  source: SourceStream,
  operand: OperandShape,
  options: SheetOptions = {},
): Promise<HistogramBin[]> {
  checkSheet(source, [operand], options);
  const bins = withSheet(source, async function* (sheet) {
    const [column, weightColumn] = histogramColumns(sheet, operand, options);
    const numbers = new Numbers(sheet, [{ column, operand }], options);
    const valueOf = numbers.operandReader({ column, operand });
    for await (const rows of sheet.batches)
      yield rows.map((row) => ({ value: valueOf(row), weight: numbers.weight(row, weightColumn) }));
  });
  const weights = new Map<bigint, number>();
  for await (const batch of bins) {
    for (const { value, weight } of batch) if (weight > 0) weights.set(value, (weights.get(value) ?? 0) + weight);
    checkLimit(source.name, weights.size, LIMITS.histogramBins, "values in a histogram");
  }
  if (weights.size === 0) throw malformed(source.name, "every count is 0");
  return [...weights].map(([value, weight]) => ({ value, weight })).sort((x, y) => (x.value < y.value ? -1 : 1));
}

function histogramColumns(sheet: Sheet, operand: OperandShape, { columns }: SheetOptions): readonly number[] {
  if (columns?.length === 2) return columns.map((column) => findColumn(sheet, column));
  if (columns)
    throw new InexactError("option", `give the column of the values, then that of the counts; got ${columns.length}`);
  const { name, header, sample } = sheet;
  const hasSpare = sheet.columns.length > 2 && header.length > 0;
  const kept = sheet.columns.filter((column) => !hasSpare || !/^(|#|index|unnamed.*)$/i.test(header[column] ?? ""));
  const weights = kept.filter((column) => WEIGHT.test(header[column] ?? ""));
  const others = kept.filter((column) => !weights.includes(column));
  if (others.length === 1 && weights.length > 0) return [others[0], weights[0]];
  if (kept.length === 2) return kept;
  // One file may hold the counts of several operands: `value, a, b`.
  const own = columnNamed(header, operand.name);
  if (own > kept[0] && weights.length === 0) return [kept[0], own];
  const problem = `a histogram has a column of values and one of counts, and this has ${kept.length} of numbers`;
  throw malformed(`${name}:${sample[0].line}`, `${problem}${kept.length > 2 ? "; choose two with --columns" : ""}`);
}

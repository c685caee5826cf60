import { findColumn } from "../../formats/csv/header.js";
import { Numbers } from "../../formats/csv/numbers.js";
import { withSheet } from "../../formats/csv/sheet.js";
import type { Sheet } from "../../formats/csv/table.js";
import { checkLimit } from "../../formats/limits.js";
import { listOf, malformed, quote, type SourceFile } from "../../formats/source.js";
import { option, phrase } from "../../support/messages.js";
import { MOST_SAMPLES, type Signal } from "../signal/signal.js";

/** The options of `decodeSignal`. */
export interface SignalOptions {
  /** A column of a sheet, by heading or counted from 1, or a channel of a WAV file. */
  readonly column?: string | number;
  /** Told of each guess. */
  readonly onNote?: (note: string) => void;
}

const COUNTER =
  /^(#|no\.?|id|i|k|n|t|x|idx|index|row|step|sample ?(no|number|index)?|unnamed.*|time.*|sec(ond)?s?)( ?[([].*)?$/i;

/** What programs write for a number that they lack, or one in full-width digits. In the first row it would pass for a heading. */
const MISSING = /^([+-]?(nan|inf|infinity)|n\/a|na|null|none|#[A-Z/0]+[!?]|#N\/A|[－０-９．]+)$/i;

export async function parseSignal(file: SourceFile, options: SignalOptions): Promise<Signal> {
  const samples: number[] = [];
  const batches = withSheet(
    file,
    async function* (sheet) {
      const numbers = new Numbers(sheet, [], { radix: 10 });
      const isOneRow = sheet.sample.length === 1 && options.column === undefined;
      const column = isOneRow ? undefined : signalColumn(sheet, numbers, options);
      const heading = sheet.header[column ?? 0] ?? "";
      if (MISSING.test(heading)) throw malformed(file.name, `the first sample must be a number; got ${quote(heading)}`);
      for await (const rows of sheet.batches)
        yield rows.flatMap((row) =>
          column === undefined ? row.cells.map((_, cell) => numbers.real(row, cell)) : numbers.real(row, column),
        );
    },
    { radix: 10, width: options.column === undefined ? 1 : undefined },
  );
  for await (const batch of batches) {
    checkLimit(file.name, samples.length + batch.length, MOST_SAMPLES, "samples");
    for (const sample of batch) samples.push(sample);
  }
  return { samples: Float64Array.from(samples), name: file.name };
}

/** The one column of numbers that is not a time or a count. */
function signalColumn(sheet: Sheet, numbers: Numbers, { column, onNote }: SignalOptions): number {
  if (column !== undefined) return findColumn(sheet, column);
  const { name, header, columns, sample } = sheet;
  const rises = (index: number): boolean =>
    sample.every((row, at) => at === 0 || numbers.real(row, index) > numbers.real(sample[at - 1], index));
  const label = (index: number): string => header[index] || String(index + 1);
  const counts = (index: number, isFirst: boolean): boolean =>
    (isFirst || COUNTER.test(header[index] ?? "")) && rises(index);
  if (columns.length === 1) {
    // The signal itself may be missing, or may be text, such as "1.5 V".
    const [only] = columns;
    const isAlone = header.length < 2 && sample[0].cells.filter(Boolean).length < 2;
    if (!(isAlone ? /^time/i.test(label(only)) && rises(only) : counts(only, only === 0))) return only;
    throw malformed(
      name,
      `only the column ${listOf([label(only)])} holds plain numbers, and it looks like a time or a count`,
      { advice: [phrase`if it is the signal, choose it with ${option("column")}`] },
    );
  }
  const left = columns.filter((index, place) => !counts(index, place === 0));
  if (left.length !== 1)
    throw malformed(name, `the columns ${listOf(columns.map(label))} all hold numbers`, {
      advice: [phrase`choose the signal with ${option("column")}`],
    });
  onNote?.(`${name}: the signal is taken from the column ${listOf([label(left[0])])}`);
  return left[0];
}

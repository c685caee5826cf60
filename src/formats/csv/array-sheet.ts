// A NumPy array as a sheet, so that every reader of sheets takes one.
import { range } from "../../support/arrays.js";
import { checkLimit, LIMITS } from "../limits.js";
import { parseNpyHeader, viewOf, type NpyHeader } from "../npy.js";
import { joinBytes, malformed } from "../source.js";
import type { Expectation, Row, Sheet } from "./table.js";

const ROWS_AT_ONCE = 2048;

/** `start` holds the header, and `rest` is what follows it in the file. A row's `line` is its number, from 1. */
export async function arraySheet(
  name: string,
  start: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
  { width: expected, onNote }: Expectation,
): Promise<Sheet> {
  const header = parseNpyHeader(name, start);
  const { shape, fields, isColumnMajor } = header;
  const described = `an array of shape (${shape.join(", ")})`;
  if (shape.length < 1 || shape.length > (fields.length > 1 ? 1 : 2))
    throw malformed(name, `${described} is no table: reshape it to rows and columns`);
  if (shape.includes(0)) throw malformed(name, "there are no rows");

  // np.array([a, b]) has a row for each column.
  const isTransposed = shape.length === 2 && shape[0] === expected && shape[1] > expected;
  if (isTransposed) onNote?.(`${name}: each row of ${described} is taken as a column`);
  const [height, span = 1] = isTransposed ? shape.toReversed() : shape;
  checkLimit(name, span * header.elementBytes, LIMITS.lineLength, "bytes in a row");
  const isByColumn = span > 1 && isColumnMajor !== isTransposed;
  const rows = rowsOf(name, header, piecesOf(start.subarray(header.start), rest), { height, span, isByColumn });
  const sample = (await rows.next()).value as Row[];
  async function* batches(): AsyncGenerator<Row[]> {
    yield sample;
    yield* rows;
  }
  return {
    name,
    delimiter: ",",
    header: fields[0].name ? fields.map((field) => field.name) : [],
    columns: range(span * fields.length),
    sample,
    batches: batches(),
    array: { shape, types: fields.map(({ type }) => type) },
  };
}

async function* piecesOf(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

/** `span` elements make a row. Rows are streamed, unless the file holds one column after another. */
async function* rowsOf(
  name: string,
  { fields, elementBytes }: NpyHeader,
  pieces: AsyncIterable<Uint8Array>,
  { height, span, isByColumn }: { height: number; span: number; isByColumn: boolean },
): AsyncGenerator<Row[]> {
  const rowBytes = span * elementBytes;
  if (isByColumn) checkLimit(name, height * rowBytes, LIMITS.fileBytes, "bytes in an array that is stored by column");
  const [rowStep, columnStep] = isByColumn ? [elementBytes, height * elementBytes] : [rowBytes, elementBytes];
  const offsets = range(span).map((column) => column * columnStep);
  let [held, heldBytes, done] = [[] as Uint8Array[], 0, 0];
  for await (const piece of pieces) {
    held.push(piece);
    heldBytes += piece.length;
    if (done * rowBytes + heldBytes > height * rowBytes) throw malformed(name, "more bytes follow the array's end");
    const count = Math.floor(heldBytes / rowBytes);
    if (count < (isByColumn ? height : 1)) continue;
    const bytes = joinBytes(...held);
    const data = viewOf(bytes);
    const cellsOf = (row: number): string[] =>
      offsets.flatMap((offset) => fields.map(({ read }) => textOf(read(data, row * rowStep + offset))));
    for (let from = 0; from < count; from += ROWS_AT_ONCE)
      yield range(from, Math.min(from + ROWS_AT_ONCE, count)).map((row) => ({
        line: done + row + 1,
        cells: cellsOf(row),
      }));
    [held, heldBytes, done] = [[bytes.subarray(count * rowBytes)], heldBytes - count * rowBytes, done + count];
  }
  if (done < height) throw malformed(name, "the file is cut off");
}

/** A whole number keeps all its digits, and a zero its sign. */
function textOf(value: number | bigint): string {
  if (Object.is(value, -0)) return "-0";
  return String(Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value) : value);
}

// Streams the rows of a .npy or an IDX file, either of which may be packed by gzip.
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { isIdx, parseIdxHeader } from "../../formats/idx.js";
import { checkLimit, grouped } from "../../formats/limits.js";
import { isNpy, NPY_HEADER_BYTES, parseNpyHeader, type NpyField, type NpyHeader } from "../../formats/npy.js";
import { malformed } from "../../formats/source.js";
import { NETWORK_LIMITS, shapeText, sizeOf } from "../../networks/onnx/graph.js";
import { fileError } from "../files.js";
import { claimInput } from "../overwrites.js";

export interface ArrayFile extends AsyncIterable<Float64Array> {
  readonly rows: number;
  /** Of one row. */
  readonly shape: readonly number[];
}

/** Reads the header, and refuses a file whose length does not go with it. */
export async function openArray(path: string): Promise<ArrayFile> {
  const status = await stat(path).catch((cause: unknown) => {
    throw fileError("read", path, cause);
  });
  if (!status.isFile()) throw malformed(path, "this must be a plain file, since it is read more than once");
  claimInput(path);
  const isPacked = String(await firstBytes(path, false, 2)) === String([0x1f, 0x8b]);
  const header = headerOf(path, await firstBytes(path, isPacked, NPY_HEADER_BYTES));
  const [rows, ...shape] = header.shape;
  if (header.fields.length > 1) throw malformed(path, "the array must hold plain numbers, and not records");
  if (rows === undefined || sizeOf(header.shape) === 0) throw malformed(path, "the array holds no samples");
  checkLimit(`a sample of ${shapeText(shape)} in ${path}`, sizeOf(shape), NETWORK_LIMITS.tensorValues, "values");
  if (header.isColumnMajor && header.shape.filter((length) => length > 1).length > 1)
    throw malformed(
      path,
      "the array is in Fortran order, so a sample's values are far apart: save numpy.ascontiguousarray of it",
    );
  const [wanted, found] = [header.elementBytes * sizeOf(header.shape), status.size - header.start];
  if (!isPacked && found !== wanted) {
    const problem = found < wanted ? "the file is cut off" : "the file holds more than its array";
    throw malformed(
      path,
      `${problem}: ${shapeText(header.shape)} values take ${grouped(wanted)} bytes, and it has ${grouped(found)}`,
    );
  }
  return { rows, shape, [Symbol.asyncIterator]: () => rowsOf(path, isPacked, header) };
}

function headerOf(path: string, start: Uint8Array): NpyHeader {
  if (isNpy(start)) return parseNpyHeader(path, start);
  if (isIdx(start)) return parseIdxHeader(path, start);
  if (start[0] === 0x50 && start[1] === 0x4b)
    throw malformed(path, "this is an archive, such as .npz: unzip it, and give the .npy files in it");
  throw malformed(
    path,
    start.length === 0 ? "the file is empty" : "this is neither a NumPy array (.npy) nor an IDX file",
  );
}

async function* piecesOf(path: string, isPacked: boolean): AsyncGenerator<Buffer> {
  claimInput(path);
  const file = createReadStream(path);
  try {
    yield* isPacked ? pipeline(file, createGunzip(), () => {}) : file;
  } catch (cause) {
    const { code = "" } = cause as NodeJS.ErrnoException;
    if (!code.startsWith("Z_")) throw fileError("read", path, cause);
    throw malformed(path, code === "Z_BUF_ERROR" ? "the file is cut off" : "this gzip file is damaged", { cause });
  } finally {
    file.destroy();
  }
}

async function firstBytes(path: string, isPacked: boolean, count: number): Promise<Uint8Array> {
  let bytes = Buffer.alloc(0);
  for await (const piece of piecesOf(path, isPacked))
    if ((bytes = Buffer.concat([bytes, piece])).length >= count) break;
  return new Uint8Array(bytes.subarray(0, count));
}

async function* rowsOf(
  path: string,
  isPacked: boolean,
  { shape, start, elementBytes: size, fields: [{ read }] }: NpyHeader,
): AsyncGenerator<Float64Array> {
  const length = sizeOf(shape.slice(1));
  const row = new Uint8Array(length * size);
  const view = new DataView(row.buffer);
  let [skip, filled, rows] = [start, 0, 0];
  for await (const piece of piecesOf(path, isPacked)) {
    let at = Math.min(skip, piece.length);
    for (skip -= at; at < piece.length;) {
      const copied = piece.copy(row, filled, at);
      [at, filled] = [at + copied, (filled + copied) % row.length];
      if (filled > 0) continue;
      if (++rows > shape[0]) throw malformed(path, "the file holds more than its array");
      yield decoded(view, size, read);
    }
  }
  if (rows < shape[0])
    throw malformed(path, `the file is cut off: it has ${grouped(rows)} of its ${grouped(shape[0])} rows`);
}

function decoded(view: DataView, size: number, read: NpyField["read"]): Float64Array {
  const values = new Float64Array(view.byteLength / size);
  for (let index = 0; index < values.length; index++) values[index] = Number(read(view, index * size));
  return values;
}

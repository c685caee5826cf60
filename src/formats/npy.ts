// NumPy's file format: a magic word, a version, the length of a header, the header as a Python dictionary, and then
// the elements without gaps.
import { BINARY16, decodeFloat } from "../circuit/float-format.js";
import { malformed, quote } from "./source.js";

export const NPY_MAGIC = [0x93, ...Array.from("NUMPY", (letter) => letter.charCodeAt(0))];

/** A number within an element. A plain array has one, without a name; a structured array has several. */
export interface NpyField {
  readonly name: string;
  /** As NumPy writes it, without the byte order: `u1`, `i8`, `f4`. */
  readonly type: string;
  /** `at` is where the element starts. Integers of 64 bits are `bigint`s. */
  readonly read: (data: DataView, at: number) => number | bigint;
}

export interface NpyHeader {
  readonly shape: readonly number[];
  /** The first index changes fastest, as in Fortran. */
  readonly isColumnMajor: boolean;
  readonly fields: readonly NpyField[];
  readonly elementBytes: number;
  /** Where the elements start in the file. */
  readonly start: number;
}

export const ELEMENT_READERS: Record<
  string,
  ((data: DataView, at: number, little: boolean) => number | bigint) | undefined
> = {
  b1: (data, at) => data.getUint8(at),
  i1: (data, at) => data.getInt8(at),
  u1: (data, at) => data.getUint8(at),
  i2: (data, at, little) => data.getInt16(at, little),
  u2: (data, at, little) => data.getUint16(at, little),
  i4: (data, at, little) => data.getInt32(at, little),
  u4: (data, at, little) => data.getUint32(at, little),
  i8: (data, at, little) => data.getBigInt64(at, little),
  u8: (data, at, little) => data.getBigUint64(at, little),
  f2: (data, at, little) => decodeFloat(BINARY16, data.getUint16(at, little)),
  f4: (data, at, little) => data.getFloat32(at, little),
  f8: (data, at, little) => data.getFloat64(at, little),
};

/** The most bytes that may stand before the elements. */
export const NPY_HEADER_BYTES = 2 ** 16;

export const isNpy = (bytes: Uint8Array): boolean => NPY_MAGIC.every((byte, at) => bytes[at] === byte);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** `bytes` are the whole file, or at least its first `NPY_HEADER_BYTES`. */
export function parseNpyHeader(file: string, bytes: Uint8Array): NpyHeader {
  if (!isNpy(bytes) || bytes.length < 12) throw malformed(file, "this is not a NumPy array");
  const view = viewOf(bytes);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (start > Math.min(bytes.length, NPY_HEADER_BYTES)) throw malformed(file, "the file is cut off");
  const header = new TextDecoder().decode(bytes.subarray(10, start));
  const [, description = ""] = /'descr':\s*('[^']*'|\[.*\])/.exec(header) ?? [];
  const [, lengths] = /'shape':\s*\(([^)]*)\)/.exec(header) ?? [];
  if (lengths === undefined) throw malformed(file, "the array's header does not give its shape");

  const refusal = (): Error =>
    malformed(file, `the array must hold integers or reals; its type is ${quote(description)}`);
  // A structured type reads [('a', '<u2'), ('b', '<u2')].
  const entries = description.startsWith("[") ? description.slice(2, -2).split(/\),\s*\(/) : [`'', ${description}`];
  let elementBytes = 0;
  const fields = entries.flatMap((entry): NpyField[] => {
    const [, name, order, type = ""] = /^'([^']*)',\s*'([<>|=]?)([a-zV]\d+)'$/.exec(entry) ?? [];
    const [reader, offset] = [ELEMENT_READERS[type], elementBytes];
    elementBytes += Number(type.slice(1));
    if (reader) return [{ name, type, read: (data, at) => reader(data, at + offset, order !== ">") }];
    const isPadding = type.startsWith("V") && name === "" && entries.length > 1;
    if (isPadding) return [];
    throw refusal();
  });
  if (fields.length === 0) throw refusal();
  const shape = lengths.match(/\d+/g)?.map(Number) ?? [];
  return { shape, isColumnMajor: /'fortran_order':\s*True/.test(header), fields, elementBytes, start };
}

// The format of MNIST's files: two zero bytes, the type, the number of axes, their lengths, and then the elements.
// Every number has its most significant byte first.
import { range } from "../support/arrays.js";
import { ELEMENT_READERS, viewOf, type NpyHeader } from "./npy.js";
import { malformed } from "./source.js";

const TYPES: Record<number, string> = { 8: "u1", 9: "i1", 11: "i2", 12: "i4", 13: "f4", 14: "f8" };

export const isIdx = (bytes: Uint8Array): boolean =>
  bytes[0] === 0 && bytes[1] === 0 && bytes[2] in TYPES && bytes[3] > 0;

/** The header of a file for which `isIdx` holds, in NumPy's terms. */
export function parseIdxHeader(file: string, bytes: Uint8Array): NpyHeader {
  const [type, start] = [TYPES[bytes[2]], 4 + 4 * bytes[3]];
  if (start > bytes.length) throw malformed(file, "the file is cut off");
  const read = ELEMENT_READERS[type]!;
  return {
    shape: range(bytes[3]).map((axis) => viewOf(bytes).getUint32(4 + 4 * axis)),
    isColumnMajor: false,
    fields: [{ name: "", type, read: (data, at) => read(data, at, false) }],
    elementBytes: Number(type[1]),
    start,
  };
}

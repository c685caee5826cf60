import { malformed, printable } from "../../formats/source.js";
import { InexactError } from "../../support/errors.js";

export const startsWith = (bytes: Uint8Array, magic: string, at = 0): boolean =>
  [...magic].every((character, index) => bytes[at + index] === character.charCodeAt(0));

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Whatever a decoder throws is the file's fault. */
export function blamingFile<T>(name: string, kind: string, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    if (cause instanceof InexactError) throw cause;
    const reason =
      cause instanceof RangeError
        ? "it ends too soon"
        : printable(cause instanceof Error ? cause.message : String(cause));
    throw malformed(name, `this ${kind} file is broken, or of a kind that is not read: ${reason}`);
  }
}

/** Feeds an inflater a little at a time, and stops once it has given more than `limit` bytes. */
export function inflateUpTo(
  Inflater: new (onData: (piece: Uint8Array) => void) => { push(piece: Uint8Array, isLast: boolean): void },
  packed: Uint8Array,
  limit: number,
): Uint8Array {
  const STEP = 2 ** 14;
  const pieces: Uint8Array[] = [];
  let length = 0;
  const inflater = new Inflater((piece) => {
    pieces.push(piece);
    length += piece.length;
  });
  for (let at = 0; at < packed.length && length <= limit; at += STEP)
    inflater.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  return concatenate(pieces);
}

/** Unlike a call with one argument each, it takes any number of pieces. */
export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

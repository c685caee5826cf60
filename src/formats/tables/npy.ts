import type { Circuit } from "../../circuit/circuit.js";
import { sum } from "../../support/arrays.js";
import type { PortOptions } from "../options.js";
import { bytesOf, joinBytes, malformed, quote, type SourceFile } from "../source.js";
import { extremes, tableCircuit, tabulate, widthsOf } from "./table.js";

const MAGIC = [0x93, ...Array.from("NUMPY", (letter) => letter.charCodeAt(0))];

export const isNpy = (bytes: Uint8Array): boolean => MAGIC.every((byte, at) => bytes[at] === byte);

const ENTRY_READERS: Record<string, ((view: DataView, at: number, little: boolean) => number) | undefined> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** A NumPy array with an axis for each operand, of `int32` where that is enough. A negative index is a negative operand. */
export function writeNpy(circuit: Circuit): Uint8Array {
  const { widths, entries } = tabulate(circuit);
  const { min, max } = extremes(entries);
  const size = min >= -(2 ** 31) && max < 2 ** 31 ? 4 : 8;
  const shape = widths.map((width) => 2 ** width).join(", ") + (widths.length === 1 ? "," : "");
  const fields = `{'descr': '<i${size}', 'fortran_order': False, 'shape': (${shape}), }`;
  // The data starts at a multiple of 64 bytes.
  const header = `${fields.padEnd(64 * Math.ceil((fields.length + 11) / 64) - 11)}\n`;
  const data = new DataView(new ArrayBuffer(size * entries.length));
  entries.forEach((entry, at) =>
    size === 4 ? data.setInt32(4 * at, entry, true) : data.setBigInt64(8 * at, BigInt(entry), true),
  );
  return joinBytes(
    Uint8Array.of(...MAGIC, 1, 0, header.length & 255, header.length >> 8),
    header,
    new Uint8Array(data.buffer),
  );
}

export function readNpy(file: SourceFile, options: PortOptions): Circuit {
  const bytes = bytesOf(file);
  if (!isNpy(bytes) || bytes.length < 12) throw malformed(file.name, "this is not a NumPy array");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 4096)));
  const [, order, type = ""] = /'descr':\s*'([<>|=]?)(\w+)'/.exec(header) ?? [];
  const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (start > bytes.length) throw malformed(file.name, "the file is cut off");
  const readEntry = /^[iuf]\d$/.test(type) ? ENTRY_READERS[type] : undefined;
  if (!readEntry) throw malformed(file.name, `the array must hold integers; its type is ${quote(type)}`);
  const widths = widthsOf(shape, file.name);
  const entries = new Float64Array(2 ** sum(widths));
  const size = Number(type[1]);
  if (start + size * entries.length > bytes.length) throw malformed(file.name, "the file is cut off");

  const isColumnMajor = /'fortran_order':\s*True/.test(header);
  const reverseAxes = (index: number): number => {
    let place = 0;
    for (const width of widths.toReversed())
      [place, index] = [(place << width) | (index & (2 ** width - 1)), index >> width];
    return place;
  };
  entries.forEach(
    (_, index) =>
      (entries[index] = readEntry(view, start + size * (isColumnMajor ? reverseAxes(index) : index), order !== ">")),
  );
  return tableCircuit(file.name, { widths, entries }, options);
}

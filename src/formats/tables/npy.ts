import type { Circuit } from "../../circuit/circuit.js";
import { sum } from "../../support/arrays.js";
import { NPY_MAGIC, parseNpyHeader, viewOf } from "../npy.js";
import type { PortOptions } from "../options.js";
import { bytesOf, joinBytes, malformed, type SourceFile } from "../source.js";
import { signedByteTable } from "./byte-table.js";
import { extremes, tableCircuit, tabulate, widthsOf, type Table } from "./table.js";

/** A NumPy array with an axis for each operand, of `int32` where that is enough. A negative index is a negative operand. */
export function writeNpy(circuit: Circuit, onNote?: (note: string) => void): Uint8Array {
  const table = tabulate(circuit);
  if (
    circuit.operation?.kind === "mul" &&
    table.widths.join() === "8,8" &&
    circuit.inputs.some(({ signed }) => !signed)
  )
    onNote?.("this table is unsigned, and torch-approx's is signed: for that, use the format torchapprox");
  return npyBytes(table);
}

/** The array that torch-approx takes as its `lut`. */
export function writeTorchApprox(circuit: Circuit, onNote?: (note: string) => void): Uint8Array {
  return npyBytes({ widths: [8, 8], entries: signedByteTable(circuit, "torch-approx", onNote) });
}

function npyBytes({ widths, entries }: Table): Uint8Array {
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
    Uint8Array.of(...NPY_MAGIC, 1, 0, header.length & 255, header.length >> 8),
    header,
    new Uint8Array(data.buffer),
  );
}

export function readNpy(file: SourceFile, options: PortOptions): Circuit {
  const bytes = bytesOf(file);
  const { shape, isColumnMajor, fields, elementBytes: size, start } = parseNpyHeader(file.name, bytes);
  if (fields.length > 1) throw malformed(file.name, "a table's array must hold plain integers, and not records");
  const [view, { read }] = [viewOf(bytes), fields[0]];
  const widths = widthsOf(shape, file.name);
  const entries = new Float64Array(2 ** sum(widths));
  if (start + size * entries.length > bytes.length) throw malformed(file.name, "the file is cut off");

  const reverseAxes = (index: number): number => {
    let place = 0;
    for (const width of widths.toReversed())
      [place, index] = [(place << width) | (index & (2 ** width - 1)), index >> width];
    return place;
  };
  entries.forEach(
    (_, index) => (entries[index] = Number(read(view, start + size * (isColumnMajor ? reverseAxes(index) : index)))),
  );
  return tableCircuit(file.name, { widths, entries }, options);
}

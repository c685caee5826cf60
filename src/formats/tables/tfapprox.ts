import type { Circuit } from "../../circuit/circuit.js";
import { grouped } from "../limits.js";
import type { PortOptions } from "../options.js";
import { bytesOf, malformed, stemOf, type SourceFile } from "../source.js";
import { byteLookup, byteTable } from "./byte-table.js";
import { tableCircuit } from "./table.js";

/** TFApprox knows only unsigned numbers. A signed circuit goes in with its operands and results moved up by these. */
const OPERAND_OFFSET = 128;
const RESULT_OFFSET = 32768;
const ENTRIES = 2 ** 16;

/** 65,536 little-endian words of 16 bits, with no header. */
export function writeTfApprox(circuit: Circuit, onNote?: (note: string) => void): Uint8Array {
  const lookUp = byteLookup(circuit, "TFApprox");
  const [rowOffset, columnOffset, resultOffset] = [...circuit.inputs, circuit.outputs[0]].map(({ signed }, port) =>
    signed ? (port < 2 ? OPERAND_OFFSET : RESULT_OFFSET) : 0,
  );
  if (resultOffset > 0)
    onNote?.(
      `the table is unsigned: a signed operand is stored plus ${OPERAND_OFFSET}, and the result plus ${RESULT_OFFSET}`,
    );
  const entries = byteTable("TFApprox", -resultOffset, (row, column) => lookUp(row - rowOffset, column - columnOffset));
  const view = new DataView(new ArrayBuffer(2 * ENTRIES));
  entries.forEach((entry, index) => view.setUint16(2 * index, entry + resultOffset, true));
  return new Uint8Array(view.buffer);
}

export function readTfApprox(file: SourceFile, options: PortOptions): Circuit {
  const bytes = bytesOf(file);
  if (bytes.length !== 2 * ENTRIES)
    throw malformed(file.name, `a TFApprox table has ${grouped(2 * ENTRIES)} bytes; this has ${grouped(bytes.length)}`);
  const words = new Float64Array(ENTRIES).map((_, index) => bytes[2 * index] + 256 * bytes[2 * index + 1]);
  // Signed products lie 4,096 from the offset on average, and unsigned ones or bit patterns over 18,000.
  const hasOffset = words.reduce((total, word) => total + Math.abs(word - RESULT_OFFSET), 0) / ENTRIES < 12_000;
  const isMoved = hasOffset && (options.signed ?? options.op === undefined);
  const note = isMoved
    ? `read with its operands less ${OPERAND_OFFSET} and its results less ${RESULT_OFFSET}`
    : "this looks like the table of a signed circuit (--signed)";
  if (hasOffset) options.onNote?.(`${stemOf(file.name)}: ${note}`);
  const entries = isMoved ? words.map((_, index) => words[index ^ (OPERAND_OFFSET * 257)] - RESULT_OFFSET) : words;
  return tableCircuit(file.name, { widths: [8, 8], entries }, options);
}

// TFApprox quantises activations and weights to bytes a and b from 0 to 255, takes an entry for the product a · b, and
// corrects the sum for the zero points by itself. So whatever a multiplier's signs, an entry must be a · b plus its error.
import type { Circuit } from "../../circuit/circuit.js";
import { option, phrase, tell } from "../../support/messages.js";
import { grouped } from "../limits.js";
import type { PortOptions } from "../options.js";
import { bytesOf, malformed, stemOf, type SourceFile } from "../source.js";
import { byteLookup, byteTable, outOfRange } from "./byte-table.js";
import { extremes, tableCircuit } from "./table.js";

/** The byte that stands for 0 in a signed operand. */
const ZERO_POINT = 128;
/** What is added to the signed results of a circuit that is no multiplier. Version 0.1 did so for multipliers too. */
const RESULT_OFFSET = 32768;
const ENTRIES = 2 ** 16;
const LARGEST_ENTRY = 2 ** 16 - 1;

/** a · b − (a − aZero) · (b − bZero): what TFApprox takes off an entry where these are the zero points. */
const correction = (a: number, b: number, [aZero, bZero]: readonly number[]): number =>
  a * bZero + b * aZero - aZero * bZero;

/** 65,536 little-endian words of 16 bits, with no header. */
export function writeTfApprox(circuit: Circuit, onNote?: (note: string) => void): Uint8Array {
  const lookUp = byteLookup(circuit, "TFApprox");
  const zeros = circuit.inputs.map(({ signed }) => (signed ? ZERO_POINT : 0));
  const results = byteTable((a, b) => lookUp(a - zeros[0], b - zeros[1]));
  const isSignedProduct = zeros.some(Boolean) && (circuit.operation?.kind ?? "mul") === "mul";
  const entries = isSignedProduct ? productEntries(results, zeros, onNote) : plainEntries(circuit, results, onNote);
  const view = new DataView(new ArrayBuffer(2 * ENTRIES));
  entries.forEach((entry, index) => view.setUint16(2 * index, entry, true));
  return new Uint8Array(view.buffer);
}

function productEntries(
  results: Float64Array,
  zeros: readonly number[],
  onNote?: (note: string) => void,
): Float64Array {
  onNote?.(
    `a signed operand is stored plus ${ZERO_POINT}, and an entry is the product of its indices plus the circuit's error. ` +
      `That is the circuit itself where a signed tensor's zero point is ${ZERO_POINT}, as with a symmetric range`,
  );
  const wanted = byteTable((a, b) => results[256 * a + b] + correction(a, b, zeros));
  const entries = wanted.map((entry) => Math.min(Math.max(entry, 0), LARGEST_ENTRY));
  const changes = wanted.map((entry, index) => Math.abs(entry - entries[index])).filter(Boolean);
  if (changes.length > 0)
    onNote?.(
      `${grouped(changes.length)} of the entries do not fit TFApprox's 16 unsigned bits and are clipped, by up to ${grouped(extremes(changes).max)}`,
    );
  return entries;
}

function plainEntries({ outputs }: Circuit, results: Float64Array, onNote?: (note: string) => void): Float64Array {
  const offset = outputs[0].signed ? RESULT_OFFSET : 0;
  const { min, max } = extremes(results);
  if (min + offset < 0 || max + offset > LARGEST_ENTRY) throw outOfRange("TFApprox", -offset, { min, max });
  if (offset > 0)
    onNote?.(
      `this is no table of products for TFApprox: a signed operand is stored plus ${ZERO_POINT}, and the result plus ${offset}`,
    );
  return results.map((result) => result + offset);
}

export function readTfApprox(file: SourceFile, options: PortOptions): Circuit {
  const bytes = bytesOf(file);
  if (bytes.length !== 2 * ENTRIES)
    throw malformed(file.name, `a TFApprox table has ${grouped(2 * ENTRIES)} bytes; this has ${grouped(bytes.length)}`);
  const words = new Float64Array(ENTRIES).map((_, index) => bytes[2 * index] + 256 * bytes[2 * index + 1]);
  const distanceFrom = (entry: (a: number, b: number) => number): number =>
    words.reduce((total, word, index) => total + Math.abs(word - entry(index >> 8, index & 255)), 0) / ENTRIES;
  const note = (text: string): void => options.onNote?.(`${stemOf(file.name)}: ${text}`);
  /** The table by the operands' bit patterns. */
  const circuitOf = (zeros: readonly number[], excess: (a: number, b: number) => number): Circuit => {
    const entries = byteTable((row, column) => {
      const [a, b] = [row ^ zeros[0], column ^ zeros[1]];
      return words[256 * a + b] - excess(a, b);
    });
    return tableCircuit(file.name, { widths: [8, 8], entries }, options);
  };

  const { op, signed, signedOperands } = options;
  const zeros = ["a", "b"].map((name) => ((signedOperands?.includes(name) ?? signed) ? ZERO_POINT : 0));
  // Signed products lie 4,096 from the offset on average, and unsigned ones or bit patterns over 18,000.
  if (distanceFrom(() => RESULT_OFFSET) < 12_000) {
    if (signed ?? (signedOperands !== undefined || op === undefined)) {
      note(`read with its signed operands less ${ZERO_POINT} and its results less ${RESULT_OFFSET}`);
      return circuitOf(signedOperands ? zeros : [ZERO_POINT, ZERO_POINT], () => RESULT_OFFSET);
    }
    tell({ ...options, onNote: note }, "this looks like the table of a signed circuit", phrase`(${option("signed")})`);
  } else if (zeros.some(Boolean) && (op ?? "mul") === "mul" && distanceFrom((a, b) => a * b) < 8_000) {
    // Otherwise its words are the bit patterns of signed products.
    note(`read as TFApprox computes with it, where a signed operand's zero point is ${ZERO_POINT}`);
    return circuitOf(zeros, (a, b) => correction(a, b, zeros));
  }
  return circuitOf([0, 0], () => 0);
}

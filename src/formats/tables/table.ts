import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import { simulate, type Wire } from "../../circuit/netlist.js";
import { takesOneOperand } from "../../circuit/operation.js";
import { range, sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { bitLength, signedWidth } from "../../support/integers.js";
import { checkLimit, grouped, LIMITS } from "../limits.js";
import type { PortOptions } from "../options.js";
import { malformed, stemOf } from "../source.js";

/** A result for every input. The index is the operands' bit patterns side by side, the first operand highest. */
export interface Table {
  readonly widths: readonly number[];
  readonly entries: Float64Array;
  /** Where the file has a column for each. */
  readonly ports?: {
    readonly operands: readonly { readonly name: string; readonly signed: boolean }[];
    readonly result: string;
  };
}

/** Entries are exact in a double up to here. */
const MOST_RESULT_BITS = 53;

export function tabulate({ name, netlist, inputs, outputs, operation }: Circuit): Table {
  const bits = inputs.toReversed().flatMap(({ wires }) => wires);
  if (bits.length > LIMITS.tableIndexBits) {
    const size =
      bits.length > 64
        ? `2^${bits.length} entries`
        : `${grouped(2n ** BigInt(bits.length))} entries, ${grouped(2 ** (bits.length - 18))} MiB at 4 bytes each`;
    throw new InexactError(
      "limit",
      `a table of ${name} would have ${size}; the limit is 2^${LIMITS.tableIndexBits} entries. Export it as C`,
    );
  }
  checkLimit(`the result of ${name}`, outputs[0].wires.length, MOST_RESULT_BITS, "bits in a table");
  const portWeights = (operation?.kind === "weighted" && operation.outputWeights) || [1];
  const terms = portWeights.flatMap((weight, index) => {
    const { wires, signed } = outputs[index];
    return wires.map((wire, bit) => ({
      wire,
      weight: weight * 2 ** bit * (signed && bit === wires.length - 1 ? -1 : 1),
    }));
  });

  const entries = new Float64Array(2 ** bits.length);
  const values = new Int32Array(netlist.gates.length);
  const lowBits = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
  for (let base = 0; base < entries.length; base += 32) {
    bits.forEach((wire, bit) => (values[wire] = lowBits[bit] ?? -((base >>> bit) & 1)));
    simulate(netlist, values);
    const count = Math.min(32, entries.length);
    for (const { wire, weight } of terms)
      for (let pattern = 0; pattern < count; pattern++)
        entries[base + pattern] += weight * ((values[wire] >>> pattern) & 1);
  }
  return { widths: inputs.map(({ wires }) => wires.length), entries };
}

export function extremes(entries: Float64Array): { min: number; max: number } {
  return { min: entries.reduce((x, y) => Math.min(x, y)), max: entries.reduce((x, y) => Math.max(x, y)) };
}

/** The bits of the operands that index an array of this shape. */
export function widthsOf(shape: readonly number[], file: string): number[] {
  const widths = shape.map(Math.log2);
  if (shape.length === 0 || !widths.every((width) => Number.isInteger(width) && width > 0))
    throw malformed(
      file,
      `each side of a table must be a power of two; this one is ${shape.join(" x ") || "a single number"}`,
    );
  checkLimit(file, 2 ** sum(widths), 2 ** LIMITS.readTableIndexBits, "entries");
  return widths;
}

/** A tree of multiplexers for each result bit, with equal subtrees shared. A negative entry makes it signed. */
export function tableCircuit(file: string, table: Table, { op, onNote }: PortOptions): Circuit {
  const { entries, ports } = table;
  const odd = entries.findIndex((entry) => !Number.isSafeInteger(entry));
  if (odd >= 0)
    throw malformed(file, `entry ${odd} must be an integer below 2^${MOST_RESULT_BITS}; got ${entries[odd]}`);
  const { min, max } = extremes(entries);
  const signed = min < 0;
  const needed = signed ? signedWidth({ min: BigInt(min), max: BigInt(max) }) : bitLength(BigInt(max));
  // One long row is the table of two operands, unless its entries are as small as square roots.
  const half = table.widths[0] / 2;
  const isFlat =
    !ports &&
    table.widths.length === 1 &&
    Number.isInteger(half) &&
    (op ? !takesOneOperand(op) : needed > half && !isSquare(entries));
  const widths = isFlat ? [half, half] : table.widths;
  // The result must also hold what an exact circuit would give, or those inputs would count as overflows.
  const sumWidth = widths.length === 1 ? Math.ceil(half) : Math.max(...widths) + bitLength(BigInt(widths.length - 1));
  const productWidth = widths.length === 1 ? 2 * widths[0] : sum(widths);
  const isProduct = op ? op === "mul" || op === "square" : needed > Math.max(sumWidth, widths[0] + 1);
  const width = Math.max(needed, isProduct ? productWidth : sumWidth);
  if (widths.length === 2 && !ports)
    onNote?.(`${stemOf(file)}: a table, with the operand a as its row and b as its column`);

  const inputs = widths.map((width, index) => ({
    name: "abcdefghijklmnopqrst"[index],
    width,
    signed,
    ...ports?.operands[index],
  }));
  const circuit = buildCircuit({ name: stemOf(file), inputs }, (net, ...operands) => {
    const wires = range(width).map((bit) => {
      let level = Int32Array.from(entries, (entry): Wire =>
        Math.floor(entry / 2 ** bit) % 2 === 0 ? net.zero : net.one,
      );
      for (const select of operands.toReversed().flat()) {
        const below = level;
        level = below.subarray(below.length / 2).map((_, at) => net.mux(select, below[2 * at + 1], below[2 * at]));
      }
      checkLimit(file, net.netlist.gates.length, LIMITS.gates, "gates");
      return level[0];
    });
    return [{ name: ports?.result ?? "result", signed, wires }];
  });
  return { ...circuit, isTable: true };
}

/** The entries of one operand's squares grow far past the number of them, which those of two operands never do. */
const isSquare = (entries: Float64Array): boolean => extremes(entries).max > 2 * entries.length;

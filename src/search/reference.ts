// What is right on any input, as a netlist, and how far from it a result may be.
import { Builder } from "../circuit/builder.js";
import { compact, ONE, simulate, ZERO, type Bus, type Netlist, type Wire } from "../circuit/netlist.js";
import { inputBits, type NetlistComparison } from "../engine/comparison/comparison.js";
import { buildMiter, operandWords } from "../engine/comparison/miter.js";
import { bitsOf, portWord, sumTerms, termsOf, widthOf, type Term, type Word } from "../engine/comparison/words.js";
import type { Divisor } from "../engine/scoring/tally.js";
import { range } from "../support/arrays.js";

/** A wire's value on each of some inputs, 32 to a word. */
export type Plane = Int32Array;

/** The largest error that any input may have, in units of the result's last bit. */
export interface Tolerance {
  readonly absolute: number;
  readonly relative: number;
  readonly divisor: Divisor;
  /** The operands that must give an exact result when they are 0. */
  readonly zeroOperands: readonly number[];
}

/** Plain data. See `Patterns` in assembly/search/errors.ts for `expected`, `offsets` and `rows`. */
export interface Reference {
  readonly netlist: Netlist;
  readonly inputCount: number;
  readonly exact: Word;
  /** The input belongs in the figures. */
  readonly counted: Wire;
  /** One of the tolerance's `zeroOperands` is 0. */
  readonly hasZero: Wire;
  readonly expected: Bus;
  readonly resultBits: number;
  readonly offsets: Bus;
  readonly rows: readonly (readonly number[])[];
}

const NO_OUTPUT = -2;

/** The design's ports are those of every candidate. Any beyond its result are to stay as they are. */
export function referenceOf(comparison: NetlistComparison, zeroOperands: readonly number[]): Reference {
  const { design, designShift, operands } = comparison;
  const net = new Builder();
  const inputs = net.input(inputBits(comparison));
  const { exact, error, counted } = buildMiter(net, comparison, inputs);
  const words = operandWords(operands, inputs);
  const hasZero = net.or(ZERO, ...zeroOperands.map((operand) => net.nor(...words[operand].wires)));

  // Here a term's wire is the number of an output bit.
  const weights = design.operation?.kind === "weighted" ? design.operation.outputWeights : undefined;
  let end = 0;
  const terms = (weights ?? [1]).flatMap((weight, index) => {
    const { wires, signed } = design.outputs[index];
    const numbers = range(end, (end += wires.length));
    return termsOf(portWord({ wires: numbers, signed }), BigInt(weight) << BigInt(designShift));
  });
  const errorBits = widthOf({ min: error.bounds.min - 1n, max: error.bounds.max });
  const { rows, constant } = rowsOf(terms, errorBits);
  const offsets = sumTerms(net, termsOf(exact, -1n), constant, errorBits);
  const copied = net.copy(design.netlist, inputs);
  const others = design.outputs.flatMap(({ wires }) => wires.map((wire) => copied[wire])).slice(end);
  const expected = [...bitsOf(exact, designShift + end).slice(designShift), ...others];

  const { netlist, moved } = compact(net.netlist, [...exact.wires, counted, hasZero, ...expected, ...offsets]);
  const move = (bus: Bus): Bus => bus.map((wire) => moved[wire]);
  return {
    netlist,
    inputCount: inputs.length,
    exact: { ...exact, wires: move(exact.wires) },
    counted: moved[counted],
    hasZero: moved[hasZero],
    expected: move(expected),
    resultBits: end,
    offsets: move(offsets),
    rows,
  };
}

/** A weighted sum of output bits as binary words and a constant, by −x = NOT x − 1. */
function rowsOf(terms: readonly Term[], width: number): { rows: number[][]; constant: bigint } {
  const columns: number[][] = range(width).map(() => []);
  let constant = 0n;
  for (const { wire, weight } of terms) {
    const size = weight < 0n ? -weight : weight;
    if (weight < 0n) constant += weight;
    columns.forEach((column, bit) => (size >> BigInt(bit)) & 1n && column.push(2 * wire + Number(weight < 0n)));
  }
  const height = Math.max(...columns.map(({ length }) => length));
  return { rows: range(height).map((row) => columns.map((column) => column[row] ?? NO_OUTPUT)), constant };
}

/** Simulates a netlist on inputs that are given by their numbers, and returns what gives any of its wires' planes. */
export function planesOn(netlist: Netlist, inputCount: number, inputs: readonly bigint[]): (wire: Wire) => Plane {
  const [size, words] = [netlist.gates.length, Math.ceil(inputs.length / 32)];
  const values = new Int32Array(size * words);
  for (let low = 0; low < inputCount; low += 32) {
    const shift = BigInt(low);
    inputs.forEach((input, index) => {
      const first = (index >> 5) * size + ONE + 1 + low;
      for (let bits = Number(BigInt.asIntN(32, input >> shift)); bits !== 0; bits &= bits - 1)
        values[first + 31 - Math.clz32(bits & -bits)] |= 1 << index;
    });
  }
  for (let word = 0; word < words; word++) simulate(netlist, values.subarray(word * size, (word + 1) * size));
  return (wire) => {
    const plane = new Int32Array(words);
    for (let word = 0; word < words; word++) plane[word] = values[word * size + wire];
    return plane;
  };
}

export const bitAt = (plane: Plane, index: number): number => (plane[index >> 5] >>> index) & 1;

/** The size of a word on each input, as near as a double gets. */
export function magnitudesOf({ wires, bounds }: Word, planeOf: (wire: Wire) => Plane): Float64Array {
  const planes = wires.map(planeOf);
  const signs = bounds.min < 0n ? planes.at(-1)! : planeOf(ZERO);
  const sizes = new Float64Array(32 * signs.length).map((_, index) => bitAt(signs, index));
  planes.forEach((plane, bit) => {
    const worth = 2 ** bit;
    for (let word = 0; word < plane.length; word++)
      for (let bits = plane[word] ^ signs[word]; bits !== 0; bits &= bits - 1)
        sizes[32 * word + 31 - Math.clz32(bits & -bits)] += worth;
  });
  return sizes;
}

export const divisorFor = (size: number, { offset, floor }: Divisor): number => Math.max(size + offset, floor);

/** The largest error that is allowed where the exact result has this size. */
export function toleranceFor(size: number, { absolute, relative, divisor }: Tolerance): number {
  return Math.floor(
    Math.min(absolute, divisorFor(size, divisor) > 0 ? relative * divisorFor(size, divisor) : Infinity),
  );
}

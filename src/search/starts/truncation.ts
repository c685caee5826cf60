// Circuits to start from. A sum of weighted bits, such as a product, is built anew with its least terms left out: that
// gets near the bound at once, where annealing would take the exact circuit apart gate by gate.
import { brentKungAdder } from "../../blocks/adders.js";
import { resize } from "../../blocks/bus.js";
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { asWeightedSum } from "../../circuit/operation.js";
import { portWord, termsOf, type Term } from "../../engine/comparison/words.js";
import { chunks, groupBy, range, zip } from "../../support/arrays.js";
import { abs, bitLength } from "../../support/integers.js";

/** What becomes of the terms at the edge of those that are left out. */
export type Edge = "plain" | "merged" | "promoted";

export interface Truncation {
  /** How many terms are left out, from the least weight up. */
  readonly dropped: number;
  /** `merged` joins the lowest column's terms in pairs by ORs. `promoted` doubles the weight of half of them. */
  readonly edge: Edge;
  /** Within a column, whether the terms at its ends go first, or those of one operand's low bits. */
  readonly order: "ends" | "rows";
  /** The top bits of each operand that are taken to be copies of its sign, or zeros. */
  readonly narrowed: readonly number[];
  readonly constant: bigint;
  readonly lookahead: Lookahead;
}

/** The carries ripple up to the column `from`. Above it they skip groups of bits, or take a prefix tree if `group` is 0. */
export interface Lookahead {
  readonly from: number;
  readonly group: number;
}

export const RIPPLE: Lookahead = { from: Infinity, group: 0 };

/** The terms of a circuit's operation, in the order of the operands' bits; or nothing, if it is not such a sum. */
function operationTerms(
  net: Builder,
  circuit: Circuit,
  operands: readonly Bus[],
): { terms: Term[]; constant: bigint } | undefined {
  const { operation, inputs } = circuit;
  if (!operation || circuit.outputs.length > 1) return undefined;
  const scale = 1n << BigInt(operation.fractionBits ?? 0);
  const words = operands.map((wires, index) => termsOf(portWord({ wires, signed: inputs[index].signed })));
  const sum = asWeightedSum(operation, operands.length);
  if (sum) {
    const terms = words.flatMap((word, index) =>
      word.flatMap(({ wire, weight }) => powersOf(wire, weight * scale * BigInt(sum.weights[index]))),
    );
    return { terms, constant: scale * BigInt(sum.constant ?? 0) };
  }
  const factors = operation.kind === "square" ? [words[0], words[0]] : operation.kind === "mul" ? words : [];
  if (factors.length !== 2) return undefined;
  const products = factors[0].flatMap((x) =>
    factors[1].map((y) => ({ wire: net.and(x.wire, y.wire), weight: x.weight * y.weight * scale })),
  );
  // A square has each product twice.
  const merged = [...groupBy(products, ({ wire }) => wire).values()];
  return { terms: merged.map((same) => ({ ...same[0], weight: same[0].weight * BigInt(same.length) })), constant: 0n };
}

function powersOf(wire: Wire, weight: bigint): Term[] {
  const bits = range(bitLength(abs(weight))).filter((bit) => (abs(weight) >> BigInt(bit)) & 1n);
  return bits.map((bit) => ({ wire, weight: (weight < 0n ? -1n : 1n) << BigInt(bit) }));
}

const columnOf = ({ weight }: Term): number => bitLength(abs(weight)) - 1;

/** How many terms there are to leave out. It is 0 for a circuit that is no weighted sum of bits. */
export function termCount(circuit: Circuit): number {
  let count = 0;
  buildCircuit({ inputs: operandShapes(circuit) }, (net, ...operands) => {
    count = operationTerms(net, circuit, operands)?.terms.length ?? 0;
    return [ZERO];
  });
  return count;
}

/** A circuit with the ports and the operation of `like`. */
export function truncated(like: Circuit, { dropped, edge, order, narrowed, constant, lookahead }: Truncation): Circuit {
  const [port] = like.outputs;
  return buildCircuit(
    { name: like.name, inputs: operandShapes(like), operation: like.operation },
    (net, ...operands) => {
      const narrow = operands.map((wires, index) => wires.slice(0, wires.length - (narrowed[index] ?? 0)));
      const exact = operationTerms(net, like, narrow)!;
      const columns = [...groupBy(exact.terms, columnOf)].sort(([x], [y]) => x - y).map(([, terms]) => terms);
      const kept = withEdge(
        net,
        columns.flatMap((terms) => (order === "ends" ? fromTheEnds(terms) : terms)).slice(dropped),
        edge,
      );
      const wires = sumOfTerms(net, kept, exact.constant + constant, port.wires.length, lookahead);
      return [{ ...port, wires }];
    },
  );
}

function fromTheEnds(terms: readonly Term[]): Term[] {
  return terms.map((_, index) => terms[index % 2 === 0 ? index / 2 : terms.length - (index + 1) / 2]);
}

function withEdge(net: Builder, terms: readonly Term[], edge: Edge): readonly Term[] {
  if (edge === "plain" || terms.length === 0) return terms;
  const lowest = terms.filter(({ weight }) => weight === abs(terms[0].weight));
  const rest = terms.filter((term) => !lowest.includes(term));
  const pairs = range(Math.ceil(lowest.length / 2)).map((index) => lowest.slice(2 * index, 2 * index + 2));
  const joined = pairs.map(([one, other]): Term =>
    edge === "merged" ? { ...one, wire: net.or(one.wire, other?.wire ?? ZERO) } : { ...one, weight: 2n * one.weight },
  );
  return [...joined, ...rest];
}

interface Bit {
  readonly wire: Wire;
  /** In XOR delays. */
  readonly time: number;
}

/**
 * Sums each column with as few adders as can be, always of its earliest bits, so that the carries ripple while the
 * tree still works (Stelling, Martel, Oklobdzija and Ravi, "Optimal Circuits for Parallel Multipliers").
 */
function sumOfTerms(
  net: Builder,
  terms: readonly Term[],
  constant: bigint,
  width: number,
  { from, group }: Lookahead,
): Bus {
  const columns: Bit[][] = range(width + 1).map(() => []);
  for (const term of terms) {
    if (term.weight < 0n) constant += term.weight;
    columns[columnOf(term)]?.push({ wire: term.weight < 0n ? net.not(term.wire) : term.wire, time: 0 });
  }
  const ones = net.constant(constant, width);
  for (const [index, bits] of columns.slice(0, width).entries()) {
    const height = index < from ? 1 : 2;
    if (ones[index] === ONE) bits.push({ wire: ONE, time: -1 });
    while (bits.length > height) {
      bits.sort((x, y) => x.time - y.time);
      // A constant 1 and one bit take no cell, and a half adder goes first, where its delay matters least.
      const isHalf = (bits.length - height) % 2 === 1;
      const [x, y, z = { wire: ZERO, time: -1 }] = bits.splice(0, isHalf ? 2 : 3);
      const { sum, carry } = net.fullAdder(x.wire, y.wire, z.wire);
      const start = isHalf ? y.time : Math.max(y.time + 1, z.time);
      bits.push({ wire: sum, time: start + 1 });
      columns[index + 1].push({ wire: carry, time: start + 0.6 });
    }
  }
  const [first, second] = [0, 1].map((row) => columns.slice(0, width).map((bits) => bits[row]?.wire ?? ZERO));
  if (from >= width) return first;
  const [a, b] = [first.slice(from), second.slice(from)];
  return resize(
    [...first.slice(0, from), ...(group === 0 ? brentKungAdder(net, a, b) : skipAdder(net, a, b, group))],
    width,
  );
}

/** The carry into each group comes from the last group's in one gate, and ripples inside it. */
function skipAdder(net: Builder, a: Bus, b: Bus, group: number): Bus {
  let intoGroup = ZERO;
  return chunks(zip(a, b), group).flatMap((pairs) => {
    let [carry, generates, propagates] = [intoGroup, ZERO, ONE];
    const sums = pairs.map(([x, y]) => {
      const [differ, both] = [net.xor(x, y), net.and(x, y)];
      const sum = net.xor(differ, carry);
      [carry, generates] = [carry, generates].map((below) => net.or(both, net.and(differ, below)));
      propagates = net.and(propagates, differ);
      return sum;
    });
    intoGroup = net.or(generates, net.and(propagates, intoGroup));
    return sums;
  });
}

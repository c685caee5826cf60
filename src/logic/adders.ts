import type { Cut } from "./cuts.js";
import type { Literal } from "./gate-graph.js";
import type { Network } from "./network.js";
import { ALL_ROWS, compose, flipped, VARIABLES, type TruthTable } from "./truth-table.js";

/** A half or full adder that a graph holds, however its gates are drawn. */
export interface Adder {
  readonly inputs: readonly Literal[];
  readonly sum: Literal;
  readonly carry: Literal;
}

/** By the number of inputs. */
export const SUM_TABLES: readonly TruthTable[] = [-1, -1, 0x6666, 0x9696];
export const CARRY_TABLES: readonly TruthTable[] = [-1, -1, 0x8888, 0xe8e8];

/** Cuts that are enough to show every adder. */
export const ADDER_CUTS = { maxLeaves: 3, maxCuts: 12 };

/** 0 if a cut is the parity of its leaves, 1 if it is the inverse of that, and otherwise −1. */
export function parityFlip({ leaves, table }: Cut): number {
  return table === SUM_TABLES[leaves.length] ? 0 : (table ^ ALL_ROWS) === SUM_TABLES[leaves.length] ? 1 : -1;
}

/** For each function that is a carry of some inversion of its leaves: which of them, as a bit each. */
function carryInversions(inputs: number): Map<TruthTable, number> {
  const inversions = new Map<TruthTable, number>();
  for (let inverted = 0; inverted < 1 << inputs; inverted++) {
    const operands = VARIABLES.slice(0, inputs).map((variable, pin) => flipped(variable, inverted >> pin));
    inversions.set(compose(CARRY_TABLES[inputs], operands), inverted);
  }
  return inversions;
}

/**
 * Every pair of a parity and a carry on the same leaves, in the order of the carries. Inverting a full adder's inputs
 * inverts its outputs, so it is listed in both polarities.
 */
export function findAdders(cuts: readonly (readonly Cut[])[]): Adder[] {
  const parities = new Map<number | string, Literal[]>();
  cuts.forEach((own, node) => {
    for (const cut of own) {
      const flip = parityFlip(cut);
      if (flip >= 0) parities.set(keyOf(cut), [...(parities.get(keyOf(cut)) ?? []), 2 * node + flip]);
    }
  });

  const inversions = [undefined, undefined, carryInversions(2), carryInversions(3), undefined];
  const adders: Adder[] = [];
  for (let carry = 0; carry < 2 * cuts.length; carry++) {
    for (const cut of cuts[carry >> 1]) {
      const inverted = inversions[cut.leaves.length]?.get(flipped(cut.table, carry));
      if (inverted === undefined) continue;
      for (const parity of parities.get(keyOf(cut)) ?? []) {
        const inputs = cut.leaves.map((leaf, pin) => 2 * leaf + ((inverted >> pin) & 1));
        adders.push({ inputs, sum: inputs.reduce((sum, input) => sum ^ (input & 1), parity), carry });
      }
    }
  }
  return adders;
}

/** For each node that is an output of a full adder: the first such adder, with at most one input inverted. */
export function fullAddersByNode(adders: readonly Adder[]): Map<number, Adder> {
  const byNode = new Map<number, Adder>();
  for (const adder of adders) {
    if (adder.inputs.length < 3 || adder.inputs.filter((input) => input & 1).length > 1) continue;
    for (const output of [adder.sum, adder.carry]) if (!byNode.has(output >> 1)) byNode.set(output >> 1, adder);
  }
  return byNode;
}

/** Whether nothing else reads the gates inside an adder's sum. A look-ahead adder's carries do read its a ⊕ b. */
export function isSelfContained(network: Network, { inputs, sum, carry }: Adder): boolean {
  const { fanins, fanouts, references } = network;
  const gatesUnder = (output: Literal): number[] => {
    const gates = [output >> 1];
    for (const gate of gates) {
      for (let at = 3 * gate; at < 3 * gate + 3; at++) {
        const node = fanins[at] >> 1;
        if (node > 0 && !gates.includes(node) && !inputs.some((input) => input >> 1 === node)) gates.push(node);
      }
    }
    return gates;
  };
  const [ofSum, ofCarry] = [gatesUnder(sum), gatesUnder(carry)];
  const isInside = (reader: number): boolean => ofSum.includes(reader) || ofCarry.includes(reader);
  const isPrivate = (node: number): boolean =>
    references[node] === fanouts[node].length && fanouts[node].every(isInside);
  return ofSum.every((node) => node === sum >> 1 || node === carry >> 1 || isPrivate(node));
}

/** The nodes that fit a third of a double's bits. Numbers are quicker keys than text. */
const KEYED_NODES = 2 ** 17;

const keyOf = ({ leaves }: Cut): number | string =>
  leaves.at(-1)! < KEYED_NODES ? leaves.reduce((key, leaf) => key * KEYED_NODES + leaf) : leaves.join();

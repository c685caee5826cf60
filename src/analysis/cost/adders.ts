import type { Cut } from "./cuts.js";
import type { Literal } from "./logic-graph.js";
import { allRows, compose, VARIABLES, type TruthTable } from "./truth-table.js";

/** A half or full adder that a graph holds, however its gates are drawn. */
export interface Adder {
  readonly inputs: readonly Literal[];
  readonly sum: Literal;
  readonly carry: Literal;
}

/** By the number of inputs. */
const SUM: readonly TruthTable[] = [-1, -1, 0x6, 0x96];
const CARRY: readonly TruthTable[] = [-1, -1, 0x8, 0xe8];

/** For each function that is a carry of some inversion of its leaves: which of them, as a bit each. */
function carryInversions(inputs: number): Map<TruthTable, number> {
  const inversions = new Map<TruthTable, number>();
  for (let inverted = 0; inverted < 1 << inputs; inverted++) {
    const operands = VARIABLES.slice(0, inputs).map((variable, pin) => variable ^ -((inverted >> pin) & 1));
    inversions.set(compose(CARRY[inputs], operands) & allRows(inputs), inverted);
  }
  return inversions;
}

/**
 * Every pair of a parity and a carry on the same leaves, in the order of the carries. Inverting a full adder's inputs
 * inverts its outputs, so it is listed in both polarities.
 */
export function findAdders(cuts: readonly (readonly Cut[])[]): Adder[] {
  const parities = new Map<number | string, Literal>();
  forEachLiteral(cuts, (literal, leaves, table) => {
    if (table === SUM[leaves.length]) parities.set(keyOf(leaves), literal);
  });

  const [half, full] = [carryInversions(2), carryInversions(3)];
  const adders: Adder[] = [];
  forEachLiteral(cuts, (carry, leaves, table) => {
    const inverted = (leaves.length === 2 ? half : full).get(table);
    const parity = inverted === undefined ? undefined : parities.get(keyOf(leaves));
    if (parity === undefined) return;
    const inputs = leaves.map((leaf, pin) => 2 * leaf + ((inverted! >> pin) & 1));
    adders.push({ inputs, sum: inputs.reduce((sum, input) => sum ^ (input & 1), parity), carry });
  });
  return adders;
}

/** The nodes that fit a third of a double's bits. Numbers are quicker keys than text. */
const KEYED_NODES = 2 ** 17;

const keyOf = (leaves: readonly number[]): number | string =>
  leaves.at(-1)! < KEYED_NODES ? leaves.reduce((key, leaf) => key * KEYED_NODES + leaf) : leaves.join();

/** Visits both polarities of each cut of two or three leaves. */
function forEachLiteral(
  cuts: readonly (readonly Cut[])[],
  visit: (literal: Literal, leaves: readonly number[], table: TruthTable) => void,
): void {
  cuts.forEach((own, node) => {
    for (const { leaves, table } of own) {
      if (leaves.length !== 2 && leaves.length !== 3) continue;
      visit(2 * node, leaves, table);
      visit(2 * node + 1, leaves, table ^ allRows(leaves.length));
    }
  });
}

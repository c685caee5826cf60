// What BDDs can count from the terms, where their sum has no small BDD.
import type { Wire } from "../../circuit/netlist.js";
import { FALSE, TRUE, type Diagram, type Diagrams } from "../../logic/bdd/bdd.js";
import { walk, WireDiagrams } from "../../logic/bdd/wire-bdds.js";
import { supportsOf } from "../../logic/rewriting/tabulate.js";
import type { Pause } from "../../runtime/pause.js";
import { sumOf } from "../../support/integers.js";
import type { Measure } from "./measure.js";
import type { Term, TermSum } from "./terms.js";

const MAX_NODES = 1 << 20;
const MAX_TERM_NODES = 1 << 14;

/** Returns what weighs the inputs on which some term is not at its `end`. Either may throw a `DiagramLimitError`. */
export async function strayingInputs(
  { net, inputs, terms }: TermSum,
  split: number,
  end: "min" | "max",
  maxNodes: number,
  pause: Pause,
): Promise<(measures: readonly Measure[]) => bigint> {
  const { netlist } = net;
  const order = [...inputs.slice(0, split).reverse(), ...inputs.slice(split).reverse()];
  const wires = new WireDiagrams(netlist, order, maxNodes);
  const { diagrams } = wires;
  // Whole rows have a small BDD together, where terms picked from here and there may not.
  const supports = supportsOf(netlist);
  const supportOf = ({ leaves }: Term): bigint => leaves.reduce((mask, leaf) => mask | supports[leaf], 0n);
  const sorted = terms
    .map((term) => ({ term, support: supportOf(term) }))
    .sort((x, y) => (x.support < y.support ? -1 : 1));

  const anyOf = async (from: number, to: number): Promise<Diagram> => {
    await pause();
    if (to - from > 1) return diagrams.or(await anyOf(from, (from + to) >> 1), await anyOf((from + to) >> 1, to));
    if (to === from) return FALSE;
    const { term } = sorted[from];
    const pins = term.leaves.map((leaf) => wires.of(leaf));
    return fromTable(diagrams, pins, (row) => term.values[row] !== term[end]);
  };
  const strays = await anyOf(0, sorted.length);
  return ([first, second]) => first.weigher(diagrams, 0, second.weigher(diagrams, split))(strays);
}

function fromTable(diagrams: Diagrams, pins: readonly Diagram[], holds: (row: number) => boolean): Diagram {
  const below = (count: number, row: number): Diagram => {
    if (count === 0) return holds(row) ? TRUE : FALSE;
    return diagrams.ite(pins[count - 1], below(count - 1, row + 2 ** (count - 1)), below(count - 1, row));
  };
  return below(pins.length, 0);
}

/**
 * The weighted sum of the terms over operands whose bits are independent. Each term has BDDs of its own, in an order of
 * its own, so this reaches cells a few stages deep. It may throw a `DiagramLimitError`.
 */
export async function sumByTerms(
  { net, inputs, constant, terms }: TermSum,
  measures: readonly Measure[],
  pause: Pause,
): Promise<bigint> {
  const { netlist } = net;
  const chances = measures.flatMap((measure) => measure.chances!);
  const total = measures.reduce((product, measure) => product * measure.total, 1n);
  const placeOf = (input: Wire): number => input - inputs[0];
  let sum = constant * total;
  let nodesLeft = MAX_NODES;
  for (const { weights } of terms) {
    const { leaves } = walk(netlist, [...weights.keys()]);
    const wires = new WireDiagrams(netlist, leaves, Math.min(MAX_TERM_NODES, nodesLeft));
    const own = leaves.map((leaf) => chances[placeOf(leaf)]);
    const counts = [...weights].map(([wire, weight]) => weight * wires.diagrams.count(wires.of(wire), own));
    sum += (sumOf(counts) * total) >> sumOf(own.map(({ bits }) => bits));
    nodesLeft -= wires.diagrams.size;
    await pause();
  }
  return sum;
}

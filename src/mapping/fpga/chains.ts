import { ADDER_CUTS, findAdders, type Adder } from "../../logic/adders.js";
import { findCuts } from "../../logic/cuts.js";
import type { Network } from "../../logic/network.js";

/** One position of a carry chain. A table before it gives the XOR of its operands. All are nodes of the graph. */
export interface Stage {
  readonly operands: readonly number[];
  /** Absent at a half adder that starts a chain. */
  readonly carryIn?: number;
  readonly sum: number;
  readonly carry: number;
}

/** A shorter ripple is no better than plain tables. */
const MIN_STAGES = 4;

/** The runs of adders in which each takes the carry of the one before, the longest first. */
export function findChains(graph: Network): Stage[][] {
  const chains: Stage[][] = [];
  for (let free = distinctAdders(graph); ;) {
    const chain = longestChain(free);
    if (chain.length < MIN_STAGES) return chains;
    chains.push(chain);
    const taken = new Set(chain.flatMap(({ sum, carry }) => [sum, carry]));
    free = free.filter(({ sum, carry }) => !taken.has(sum >> 1) && !taken.has(carry >> 1));
  }
}

/** One adder for each sum and carry, without the two half adders that a full adder is made of. */
function distinctAdders(graph: Network): Adder[] {
  const isLeaf = (node: number): boolean => graph.references[node] === 0;
  const adders = findAdders(findCuts(graph, graph.size, { ...ADDER_CUTS, isLeaf }));
  const taken = new Set<number>();
  const isNew = ({ inputs, sum, carry }: Adder): boolean => {
    if (taken.has(sum >> 1) || taken.has(carry >> 1)) return false;
    taken.add(sum >> 1).add(carry >> 1);
    if (inputs.length === 3) for (const fanin of graph.faninsOf(carry >> 1)) taken.add(fanin >> 1);
    return true;
  };
  return adders
    .toSorted((x, y) => y.inputs.length - x.inputs.length)
    .filter(isNew)
    .sort((x, y) => x.carry - y.carry);
}

interface Link {
  readonly adder: Adder;
  readonly length: number;
  readonly previous?: Link;
}

function longestChain(adders: readonly Adder[]): Stage[] {
  const byCarry = new Map<number, Link>();
  const longer = (x?: Link, y?: Link): Link | undefined => ((y?.length ?? 0) > (x?.length ?? 0) ? y : x);
  let last: Link | undefined;
  for (const adder of adders) {
    const previous = adder.inputs.map((input) => byCarry.get(input >> 1)).reduce(longer);
    const link = { adder, previous, length: 1 + (previous?.length ?? 0) };
    byCarry.set(adder.carry >> 1, link);
    last = longer(last, link);
  }
  const stages: Stage[] = [];
  for (let link = last; link; link = link.previous) {
    const { adder, previous } = link;
    const inputs = adder.inputs.map((input) => input >> 1);
    const carryIn = previous ? previous.adder.carry >> 1 : inputs.at(2);
    const operands = inputs.filter((input) => input !== carryIn);
    stages.push({ operands, carryIn, sum: adder.sum >> 1, carry: adder.carry >> 1 });
  }
  return stages.reverse();
}

/** A signal: the index of the node that drives it. */
export type Wire = number;

/** A word of signals, least significant first. */
export type Bus = readonly Wire[];

export const ZERO: Wire = 0;
export const ONE: Wire = 1;

/** The kinds of node. An adder cell is a sum node and a carry node on the same fan-ins. */
export const Gate = {
  Constant: 0,
  Input: 1,
  Not: 2,
  And: 3,
  Or: 4,
  Xor: 5,
  /** Fan-ins: the select, the value when it is 1, the value when it is 0. */
  Mux: 6,
  HalfSum: 7,
  HalfCarry: 8,
  FullSum: 9,
  FullCarry: 10,
  /** A wire that no simplifier sees through. Only a circuit's `hardware` has these. */
  Keep: 11,
} as const;

export type Gate = (typeof Gate)[keyof typeof Gate];

/** By the kind of node. */
export const FANIN_COUNTS: readonly number[] = [0, 0, 1, 2, 2, 2, 3, 2, 2, 3, 3, 1];

/**
 * Nodes in an order in which each follows its fan-ins: the two constants, the input bits port by port, then the gates.
 * Node `n` is of kind `gates[n]` and reads `fanins[3n]` to `fanins[3n + 2]`; unused places hold `ZERO`.
 */
export interface Netlist {
  readonly gates: Uint8Array;
  readonly fanins: Int32Array;
}

/** One bit of state. To the logic of a cycle its `value` is an input, so a netlist has no loops. */
export interface Register {
  readonly value: Wire;
  /** What it takes at the clock's edge. */
  readonly next: Wire;
  /** What a reset gives it. */
  readonly initial: 0 | 1;
}

export function faninsOf({ gates, fanins }: Netlist, node: Wire): Wire[] {
  const wires: Wire[] = [];
  for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++) wires.push(fanins[3 * node + pin]);
  return wires;
}

/** What a gate computes, in each of 32 bit positions at once. */
export function gateOutput(gate: number, x: number, y: number, z: number): number {
  switch (gate) {
    case Gate.Not:
      return ~x;
    case Gate.And:
    case Gate.HalfCarry:
      return x & y;
    case Gate.Or:
      return x | y;
    case Gate.Xor:
    case Gate.HalfSum:
      return x ^ y;
    case Gate.Mux:
      return (x & y) | (~x & z);
    case Gate.FullSum:
      return x ^ y ^ z;
    case Gate.FullCarry:
      return (x & y) | ((x ^ y) & z);
    case Gate.Keep:
      return x;
    default:
      throw new TypeError(`node kind ${gate} is not a gate`);
  }
}

/** Fills in `values` for every gate, given those of the inputs: 32 input patterns at once, one per bit. */
export function simulate({ gates, fanins }: Netlist, values: Int32Array): void {
  values[ZERO] = 0;
  values[ONE] = -1;
  for (let node = 2, at = 6; node < gates.length; node++, at += 3) {
    if (gates[node] === Gate.Input) continue;
    values[node] = gateOutput(gates[node], values[fanins[at]], values[fanins[at + 1]], values[fanins[at + 2]]);
  }
}

/** Marks `roots` and every node that they depend on. */
export function coneOf({ gates, fanins }: Netlist, roots: Iterable<Wire>): Uint8Array {
  const inCone = new Uint8Array(gates.length);
  for (const root of roots) inCone[root] = 1;
  for (let node = gates.length - 1; node > ONE; node--) {
    if (inCone[node]) inCone[fanins[3 * node]] = inCone[fanins[3 * node + 1]] = inCone[fanins[3 * node + 2]] = 1;
  }
  return inCone;
}

/** Drops the gates that `roots` do not need and moves the inputs to the front. `moved` maps old wires to new ones. */
export function compact(source: Netlist, roots: Iterable<Wire>): { netlist: Netlist; moved: Int32Array } {
  const needed = coneOf(source, roots);
  const kept = [ZERO, ONE];
  source.gates.forEach((gate, node) => gate === Gate.Input && kept.push(node));
  source.gates.forEach((gate, node) => gate > Gate.Input && needed[node] && kept.push(node));

  const moved = new Int32Array(source.gates.length).fill(-1);
  const netlist = { gates: new Uint8Array(kept.length), fanins: new Int32Array(3 * kept.length) };
  kept.forEach((old, node) => {
    moved[old] = node;
    netlist.gates[node] = source.gates[old];
    for (let pin = 0; pin < 3; pin++) netlist.fanins[3 * node + pin] = moved[source.fanins[3 * old + pin]];
  });
  return { netlist, moved };
}

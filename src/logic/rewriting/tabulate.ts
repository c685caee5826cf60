import { Gate, gateOutput, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import { walk } from "../bdd/wire-bdds.js";

const LOW_VARIABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Truth tables of any size: bit r % 32 of word r / 32 is a root's value where the leaves spell r. */
export function tabulate(netlist: Netlist, roots: readonly Wire[], leaves: readonly Wire[]): Int32Array[] {
  const { gates, fanins } = netlist;
  const words = Math.max(1, (2 ** leaves.length) >> 5);
  const tables = new Map([ZERO, ONE].map((constant) => [constant, new Int32Array(words).fill(-constant)]));
  leaves.forEach((leaf, at) =>
    tables.set(
      leaf,
      new Int32Array(words).map((_, word) => LOW_VARIABLES[at] ?? -((word >> (at - LOW_VARIABLES.length)) & 1)),
    ),
  );
  for (const gate of walk(netlist, roots, (wire) => tables.has(wire)).gates) {
    const x = tables.get(fanins[3 * gate])!;
    const y = tables.get(fanins[3 * gate + 1])!;
    const z = tables.get(fanins[3 * gate + 2])!;
    const table = new Int32Array(words);
    for (let word = 0; word < words; word++) table[word] = gateOutput(gates[gate], x[word], y[word], z[word]);
    tables.set(gate, table);
  }
  return roots.map((root) => tables.get(root)!);
}

export function valueAt(table: Int32Array, row: number): number {
  return (table[row >> 5] >>> row) & 1;
}

/** For each wire, a mask of the inputs behind it, the first input in the lowest bit. */
export function supportsOf({ gates, fanins }: Netlist): bigint[] {
  const supports = [0n, 0n];
  for (let node = 2, inputs = 0n; node < gates.length; node++) {
    if (gates[node] === Gate.Input) supports.push(1n << inputs++);
    else supports.push(supports[fanins[3 * node]] | supports[fanins[3 * node + 1]] | supports[fanins[3 * node + 2]]);
  }
  return supports;
}

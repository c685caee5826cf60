import { faninsOf, Gate, gateOutput, type Netlist, type Wire } from "../circuit/netlist.js";

/** A node as a function of at most three other nodes. */
export interface Cut {
  /** In rising order. None is an inverter. */
  readonly leaves: readonly Wire[];
  /** Bit `n` is the node's value when leaf `i` has bit `i` of `n`. */
  readonly table: number;
  /** A bit for each leaf, modulo 32: it rules out most unions at once. */
  readonly mask: number;
}

/** The truth tables of the leaves themselves. */
export const LEAF_TABLES = [0xaa, 0xcc, 0xf0] as const;
const MAX_CUTS = 12;

/** The cuts of every node, the node alone being the first. Adder cells are not looked into. */
export function cutsOf(netlist: Netlist): Cut[][] {
  const cuts: Cut[][] = [];
  netlist.gates.forEach((gate, node) => {
    const own: Cut[] = [{ leaves: [node], table: LEAF_TABLES[0], mask: 1 << node }];
    const fanins = faninsOf(netlist, node).map((fanin) => cuts[fanin]);
    if (gate === Gate.Not)
      cuts.push(fanins[0].map(({ leaves, table, mask }) => ({ leaves, table: table ^ 0xff, mask })));
    else if (gate <= Gate.Input || gate >= Gate.FullSum) cuts.push(own);
    else cuts.push(addMerged(own, gate, fanins));
  });
  return cuts;
}

function addMerged(cuts: Cut[], gate: number, fanins: Cut[][]): Cut[] {
  const [xs, ys] = fanins;
  for (let i = 0; i < xs.length; i++) {
    for (let j = 0; j < ys.length; j++) {
      if (hasOverThree(xs[i].mask | ys[j].mask)) continue;
      if (gate !== Gate.Mux) addCut(cuts, gate, xs[i], ys[j], ys[j]);
      else for (const z of fanins[2]) addCut(cuts, gate, xs[i], ys[j], z);
    }
  }
  return cuts;
}

function hasOverThree(mask: number): boolean {
  mask &= mask - 1;
  mask &= mask - 1;
  return (mask & (mask - 1)) !== 0;
}

function addCut(cuts: Cut[], gate: number, x: Cut, y: Cut, z: Cut): void {
  const leaves = x.leaves.slice();
  if (cuts.length === MAX_CUTS || !insertAll(leaves, y.leaves) || (z !== y && !insertAll(leaves, z.leaves))) return;
  const mask = x.mask | y.mask | z.mask;
  for (let at = 1; at < cuts.length; at++)
    if ((cuts[at].mask & ~mask) === 0 && cuts[at].leaves.every((leaf) => leaves.includes(leaf))) return;
  const table = gateOutput(gate, tableOver(x, leaves), tableOver(y, leaves), z === y ? 0 : tableOver(z, leaves));
  cuts.push({ leaves, table: table & 0xff, mask });
}

/** Keeps the leaves in order. Fails if there would be more than three. */
function insertAll(leaves: Wire[], others: readonly Wire[]): boolean {
  for (let next = 0; next < others.length; next++) {
    if (leaves.includes(others[next])) continue;
    let at = leaves.length;
    if (at === 3) return false;
    for (; at > 0 && leaves[at - 1] > others[next]; at--) leaves[at] = leaves[at - 1];
    leaves[at] = others[next];
  }
  return true;
}

/** A cut's table over more leaves. */
function tableOver({ leaves, table }: Cut, wider: readonly Wire[]): number {
  if (leaves.length === wider.length) return table;
  const first = LEAF_TABLES[wider.indexOf(leaves[0])];
  const second = leaves.length > 1 ? LEAF_TABLES[wider.indexOf(leaves[1])] : 0;
  const low = (first & -((table >> 1) & 1)) | (~first & -(table & 1));
  const high = (first & -((table >> 3) & 1)) | (~first & -((table >> 2) & 1));
  return ((second & high) | (~second & low)) & 0xff;
}

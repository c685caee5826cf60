import { faninsOf, Gate, gateOutput, type Netlist, type Wire } from "../../circuit/netlist.js";

/** A node as a function of at most three other nodes. */
export interface Cut {
  /** In rising order. None is an inverter. */
  readonly leaves: readonly Wire[];
  /** Bit `n` is the node's value when leaf `i` has bit `i` of `n`. */
  readonly table: number;
}

/** The truth tables of the leaves themselves. */
export const LEAF_TABLES = [0xaa, 0xcc, 0xf0] as const;
const MAX_CUTS = 12;

/** The cuts of every node, the node alone being the first. Adder cells are not looked into. */
export function cutsOf(netlist: Netlist): Cut[][] {
  const cuts: Cut[][] = [];
  netlist.gates.forEach((gate, node) => {
    const own: Cut[] = [{ leaves: [node], table: LEAF_TABLES[0] }];
    const fanins = faninsOf(netlist, node).map((fanin) => cuts[fanin]);
    if (gate === Gate.Not) cuts.push(fanins[0].map(({ leaves, table }) => ({ leaves, table: table ^ 0xff })));
    else if (gate <= Gate.Input || gate >= Gate.FullSum) cuts.push(own);
    else cuts.push(addMerged(own, gate, fanins));
  });
  return cuts;
}

function addMerged(cuts: Cut[], gate: number, [xs, ys, zs = [ys[0]]]: Cut[][]): Cut[] {
  for (const x of xs) {
    for (const y of ys) {
      const pair = union(x.leaves, y.leaves);
      for (const z of pair ? zs : []) {
        const leaves = gate === Gate.Mux ? union(pair!, z.leaves) : pair;
        if (!leaves || cuts.some((cut) => isSubset(cut.leaves, leaves))) continue;
        const third = gate === Gate.Mux ? tableOver(z, leaves) : 0;
        cuts.push({ leaves, table: gateOutput(gate, tableOver(x, leaves), tableOver(y, leaves), third) & 0xff });
        if (cuts.length === MAX_CUTS) return cuts;
      }
    }
  }
  return cuts;
}

function union(first: readonly Wire[], second: readonly Wire[]): readonly Wire[] | undefined {
  let size = first.length;
  for (let at = 0; at < second.length; at++) if (!first.includes(second[at])) size++;
  if (size > 3) return undefined;
  return size === first.length ? first : [...new Set([...first, ...second])].sort((x, y) => x - y);
}

function isSubset(part: readonly Wire[], whole: readonly Wire[]): boolean {
  for (let at = 0; at < part.length; at++) if (!whole.includes(part[at])) return false;
  return true;
}

/** A cut's table over more leaves. */
function tableOver({ leaves, table }: Cut, wider: readonly Wire[]): number {
  if (leaves.length === wider.length) return table;
  const first = LEAF_TABLES[wider.indexOf(leaves[0])];
  const second = leaves.length > 1 ? LEAF_TABLES[wider.indexOf(leaves[1])] : 0;
  const row = (index: number): number => -((table >> index) & 1);
  const rows = (low: number): number => (first & row(low + 1)) | (~first & row(low));
  return ((second & rows(2)) | (~second & rows(0))) & 0xff;
}

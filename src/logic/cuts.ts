// A cut of a node is a set of nodes that every path from an input to it must cross. A gate's cuts are the unions of one
// cut of each fan-in: for g = (a & b) & c they are {a & b, c} and {a, b, c}.
import { FANIN_COUNTS, gateOutput } from "../circuit/netlist.js";
import { countOnes } from "../support/integers.js";
import type { GateGraph, Literal } from "./gate-graph.js";
import { ALL_ROWS, compose, VARIABLES, type TruthTable } from "./truth-table.js";

export interface Cut {
  /** In rising order. */
  readonly leaves: readonly number[];
  /** The node as a function of the leaves, if there are at most four. */
  readonly table: TruthTable;
  /** A bit for each leaf, modulo 32: it rules out most unions and subsets at once. */
  readonly mask: number;
}

export interface CutOptions {
  readonly maxLeaves: number;
  /** For each node. It keeps the work linear in graphs whose paths meet again and again. */
  readonly maxCuts: number;
  /** Which cuts are worth keeping. By default, all. */
  readonly keeps?: (leaves: number, table: TruthTable) => boolean;
  /** Whether a cut may hold all the leaves of another. By default it may not. */
  readonly keepsSupersets?: boolean;
}

export const trivialCut = (node: number): Cut => ({ leaves: [node], table: VARIABLES[0], mask: 1 << node });

/** For each of `size` nodes in topological order: the node itself, then its other cuts. None looks behind `isLeaf`. */
export function findCuts(
  { gates, fanins }: GateGraph,
  size: number,
  options: CutOptions & { readonly isLeaf?: (node: number) => boolean },
): Cut[][] {
  const cuts: Cut[][] = [];
  for (let node = 0, at = 0; node < size; node++, at += 3) {
    const isLeaf = FANIN_COUNTS[gates[node]] < 2 || options.isLeaf?.(node);
    const merged = isLeaf ? [] : mergeCuts(gates[node], fanins[at], fanins[at + 1], fanins[at + 2], cuts, options);
    cuts.push([trivialCut(node), ...merged]);
  }
  return cuts;
}

const NO_FANIN: readonly Cut[] = [{ leaves: [], table: 0, mask: 0 }];

/** The cuts of a gate on `x`, `y` and perhaps `z`, from those of each node. */
export function mergeCuts(
  gate: number,
  x: Literal,
  y: Literal,
  z: Literal,
  cuts: readonly (readonly Cut[])[],
  { maxLeaves, maxCuts, keeps, keepsSupersets }: CutOptions,
): Cut[] {
  let merged: Cut[] = [];
  const thirds = FANIN_COUNTS[gate] === 3 ? cuts[z >> 1] : NO_FANIN;
  for (const first of cuts[x >> 1]) {
    for (const second of cuts[y >> 1]) {
      unions: for (const third of thirds) {
        const mask = first.mask | second.mask | third.mask;
        if (countOnes(mask) > maxLeaves) continue;
        let leaves = mergeLeaves(first.leaves, second.leaves, maxLeaves);
        if (leaves && third.mask !== 0) leaves = mergeLeaves(leaves, third.leaves, maxLeaves);
        if (!leaves) continue;
        const table = gateOutput(gate, widen(first, leaves, x), widen(second, leaves, y), widen(third, leaves, z));
        const cut = { leaves, table: table & ALL_ROWS, mask };
        if (keeps?.(leaves.length, cut.table) === false) continue;
        let hasSuperset = false;
        for (const other of merged) {
          if (keepsSupersets && other.leaves.length !== leaves.length) continue;
          if (isWithin(other, cut)) continue unions;
          hasSuperset ||= isWithin(cut, other);
        }
        if (hasSuperset) merged = merged.filter((other) => !isWithin(cut, other));
        if (merged.push(cut) === maxCuts) return merged;
      }
    }
  }
  return merged;
}

const union: number[] = [];

/** The union of two rising lists, unless it has more than `limit` members. */
export function mergeLeaves(x: readonly number[], y: readonly number[], limit: number): number[] | undefined {
  let count = 0;
  for (let i = 0, j = 0; i < x.length || j < y.length; count++) {
    if (count === limit) return undefined;
    const next = j === y.length || (i < x.length && x[i] < y[j]) ? x[i] : y[j];
    if (i < x.length && x[i] === next) i++;
    if (j < y.length && y[j] === next) j++;
    union[count] = next;
  }
  return union.slice(0, count);
}

function isWithin(part: Cut, whole: Cut): boolean {
  return (part.mask & ~whole.mask) === 0 && part.leaves.every((leaf) => whole.leaves.includes(leaf));
}

/** By a table of up to three variables and the places that they move to. 0 marks an entry not yet worked out. */
const widened = new Uint16Array(256 * 16);

/** The table of `literal`, of whose node this is a cut, over more leaves. */
function widen({ leaves, table }: Cut, wider: readonly number[], literal: Literal): TruthTable {
  if (leaves.length < wider.length && table !== 0 && wider.length <= VARIABLES.length) {
    let places = 0;
    for (let at = 0, found = 0; found < leaves.length; at++) {
      if (wider[at] !== leaves[found]) continue;
      places |= 1 << at;
      found++;
    }
    table = widened[16 * (table & 0xff) + places] ||= compose(table, variablesAt(places));
  }
  return table ^ -(literal & 1);
}

const variablesAt = (places: number): TruthTable[] => VARIABLES.filter((_, place) => (places >> place) & 1);

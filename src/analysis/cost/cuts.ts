import type { LogicGraph } from "./logic-graph.js";
import { allRows, compose, VARIABLES, type TruthTable } from "./truth-table.js";

/** Some nodes, in rising order, that decide another, and its function of them. */
export interface Cut {
  readonly leaves: readonly number[];
  readonly table: TruthTable;
}

/** Keeps the work linear in graphs whose paths meet again and again. */
const MAX_CUTS = 16;

/**
 * For each node in use: the node itself, then its cuts of up to three leaves. The only cells of four pins are two gates
 * under a third, so a cut of four leaves is kept only in that shape.
 */
export function findCuts(graph: LogicGraph, readers: Int32Array): Cut[][] {
  const cuts: Cut[][] = [];
  for (let node = 0; node < graph.size; node++) {
    const own: Cut[] = [{ leaves: [node], table: 0b10 }];
    cuts.push(own);
    if (node < graph.firstGate || readers[node] === 0) continue;
    for (const left of cuts[graph.left[node] >> 1]) {
      for (const right of cuts[graph.right[node] >> 1]) {
        const isTwoPairs = left.leaves.length === 2 && right.leaves.length === 2 && !graph.isXor[node];
        const leaves = mergeLeaves(left.leaves, right.leaves, isTwoPairs ? 4 : 3);
        if (!leaves || own.length > MAX_CUTS || own.some((cut) => isSubset(cut.leaves, leaves))) continue;
        const table = graph.apply(node, widen(left, leaves), widen(right, leaves));
        own.push({ leaves, table: table & allRows(leaves.length) });
      }
    }
  }
  return cuts;
}

const merged: number[] = [];

/** The union of two rising lists, unless it has more than `limit` members. */
export function mergeLeaves(x: readonly number[], y: readonly number[], limit: number): number[] | undefined {
  let count = 0;
  for (let i = 0, j = 0; i < x.length || j < y.length; count++) {
    if (count === limit) return undefined;
    const next = j === y.length || (i < x.length && x[i] < y[j]) ? x[i] : y[j];
    if (i < x.length && x[i] === next) i++;
    if (j < y.length && y[j] === next) j++;
    merged[count] = next;
  }
  return merged.slice(0, count);
}

export function isSubset(part: readonly number[], whole: readonly number[]): boolean {
  let found = 0;
  for (let at = 0; at < whole.length && found < part.length; at++) if (whole[at] === part[found]) found++;
  return found === part.length;
}

/** By a table of up to three variables and the places that they move to. 0 marks an entry not yet worked out. */
const widened = new Uint16Array(256 * 16);

/** A cut's table over more leaves. */
function widen({ leaves, table }: Cut, wider: readonly number[]): TruthTable {
  let places = 0;
  for (const leaf of leaves) places |= 1 << wider.indexOf(leaf);
  return (widened[16 * table + places] ||= compose(table, variablesAt(places)));
}

const variablesAt = (places: number): TruthTable[] => VARIABLES.filter((_, place) => (places >> place) & 1);

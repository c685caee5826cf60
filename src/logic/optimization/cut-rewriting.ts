// After Mishchenko, Chatterjee and Brayton, "DAG-Aware AIG Rewriting". In place of a stored library, the smallest
// formulas of a function are found when it is first met, as one gate on two formulas from a list of all small ones.
import { Gate } from "../../circuit/netlist.js";
import type { Cut } from "../cuts.js";
import type { Literal } from "../gate-graph.js";
import { ALL_ROWS, flipped, VARIABLES, type TruthTable } from "../truth-table.js";
import { AND_SIZE, XOR_SIZE } from "./estimates.js";
import type { Replacement } from "./replacement.js";

/** A function as a gate on two others, inverted if `flip` is 1. */
interface Split {
  readonly gate: number;
  readonly left: TruthTable;
  readonly right: TruthTable;
  readonly flip: number;
}

interface Formulas {
  readonly size: number;
  readonly splits: readonly Split[];
}

const SMALL_SIZE = 4 * AND_SIZE;
const MAX_SPLITS = 6;
/** A formula may be this much larger than what it replaces, since some of its gates may be there already. */
const HOPED_SHARING = AND_SIZE;
const UNKNOWN = 255;

/** The functions that have a formula of up to `SMALL_SIZE`, the smallest first, and the size of each. */
function listSmallFunctions(): { tables: TruthTable[]; sizes: Uint8Array } {
  const sizes = new Uint8Array(ALL_ROWS + 1).fill(UNKNOWN);
  const bySize: TruthTable[][] = Array.from({ length: SMALL_SIZE + 1 }, () => []);
  const add = (table: TruthTable, size: number): void => {
    if (sizes[table] !== UNKNOWN) return;
    sizes[table] = sizes[table ^ ALL_ROWS] = size;
    bySize[size].push(table, table ^ ALL_ROWS);
  };
  sizes[0] = sizes[ALL_ROWS] = 0;
  for (const variable of VARIABLES) add(variable, 0);
  for (let size = 1; size <= SMALL_SIZE; size++) {
    for (let part = 0; 2 * part + AND_SIZE <= size; part++) {
      for (const left of bySize[part]) {
        for (const right of bySize[size - AND_SIZE - part]) add(left & right, size);
        for (const right of bySize[size - XOR_SIZE - part] ?? []) add(left ^ right, size);
      }
    }
  }
  return { tables: bySize.flat(), sizes };
}

let small: ReturnType<typeof listSmallFunctions> | undefined;
const known = new Map<TruthTable, Formulas>();

/** There are none for a function whose smallest formula has a part above `SMALL_SIZE`. */
function formulasOf(table: TruthTable): Formulas {
  let formulas = known.get(table);
  if (!formulas) known.set(table, (formulas = findFormulas(table)));
  return formulas;
}

function findFormulas(table: TruthTable): Formulas {
  const { tables, sizes } = (small ??= listSmallFunctions());
  let size = sizes[table] === UNKNOWN ? 2 * SMALL_SIZE + XOR_SIZE : sizes[table];
  let splits: Split[] = [];
  const consider = (gate: number, left: TruthTable, right: TruthTable, flip: number): void => {
    const total = sizes[left] + sizes[right] + (gate === Gate.And ? AND_SIZE : XOR_SIZE);
    if (total < size) [size, splits] = [total, []];
    if (total === size && splits.length < MAX_SPLITS) splits.push({ gate, left, right, flip });
  };
  const covers: TruthTable[][] = [[], []];
  for (const right of tables) {
    if (sizes[right] + AND_SIZE > size) break;
    // Each pair of operands comes up once, with the lesser one on the right and 0 in its first row.
    if (!(right & 1) && right < flipped(table ^ right, table)) consider(Gate.Xor, table ^ right, right, 0);
    for (let flip = 0; flip < 2; flip++) {
      const wanted = flipped(table, flip);
      if ((wanted & ~right) !== 0) continue;
      for (const left of covers[flip]) {
        if (sizes[left] + sizes[right] + AND_SIZE > size) break;
        if ((left & right) === wanted) consider(Gate.And, left, right, flip);
      }
      covers[flip].push(right);
    }
  }
  return { size, splits };
}

/** Offers the smallest formulas of the function of each cut but the first, which is the node itself. */
export function offerRewritings(replacement: Replacement, cuts: readonly Cut[]): void {
  for (let at = 1; at < cuts.length; at++) {
    const { leaves, table } = cuts[at];
    const plain = leafLiteral(table, leaves);
    if (plain !== undefined) replacement.offer(plain);
    else {
      const { size, splits } = formulasOf(table);
      if (size - HOPED_SHARING > replacement.budget || size - HOPED_SHARING > replacement.sizeAbove(cuts[at])) continue;
      for (const split of splits) replacement.offer(buildSplit(replacement, split, leaves));
    }
  }
}

function buildSplit(replacement: Replacement, { gate, left, right, flip }: Split, leaves: readonly number[]): Literal {
  const x = leafLiteral(left, leaves) ?? buildSplit(replacement, formulasOf(left).splits[0], leaves);
  const y = leafLiteral(right, leaves) ?? buildSplit(replacement, formulasOf(right).splits[0], leaves);
  return replacement.gate(gate, x, y) ^ flip;
}

/** A constant or a leaf. A formula may name a variable that makes no difference and that the cut lacks: that is 0. */
function leafLiteral(table: TruthTable, leaves: readonly number[]): Literal | undefined {
  const flip = table & 1;
  if (flipped(table, flip) === 0) return flip;
  const variable = VARIABLES.indexOf(flipped(table, flip));
  return variable < 0 ? undefined : 2 * (leaves[variable] ?? 0) + flip;
}

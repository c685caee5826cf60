// Gates for a look-up table, by disjoint-support decomposition (Ashenhurst): variables that reach the output only
// through one bit are given a gate of their own. Mapping to tables hides a circuit's adders, and this finds them again.
import type { Builder } from "../circuit/builder.js";
import { ONE, ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { countOnes } from "../support/integers.js";

/** The work grows as 4 to this power. */
export const MAX_TABLE_INPUTS = 6;

/** Row r of `table` is the output, 0 or 1, where the inputs spell r. */
export function decomposed(net: Builder, inputs: Bus, table: Uint8Array): Wire {
  const all = table.length - 1;
  const idle = inputs.findIndex((_, pin) => table.every((value, row) => value === table[row ^ (1 << pin)]));
  if (idle >= 0) return decomposed(net, inputs.toSpliced(idle, 1), cofactor(table, idle, 0));
  if (inputs.length <= 1) return net.xor(inputs[0] ?? ZERO, table[0] ? ONE : ZERO);

  for (let size = 2; size < inputs.length; size++) {
    for (let bound = 3; bound < all; bound++) {
      const split = countOnes(bound) === size ? splitOff(table, bound) : undefined;
      if (!split) continue;
      const [inner, outer] = [1, 0].map((side) => inputs.filter((_, pin) => ((bound >> pin) & 1) === side));
      return decomposed(net, [...outer, decomposed(net, inner, split.inner)], split.outer);
    }
  }
  return primeGate(net, inputs, table) ?? byCofactors(net, inputs, table);
}

function cofactor(table: Uint8Array, pin: number, value: number): Uint8Array {
  return table.filter((_, row) => ((row >> pin) & 1) === value);
}

/** The table as `outer`(the other variables, `inner`(those of the mask `bound`)), if it is one. */
function splitOff(table: Uint8Array, bound: number): { inner: Uint8Array; outer: Uint8Array } | undefined {
  const free = (table.length - 1) ^ bound;
  // (row − mask) & mask counts through the rows that set only bits of the mask.
  const isSameColumn = (x: number, y: number): boolean => {
    let row = 0;
    do if (table[x | row] !== table[y | row]) return false;
    while ((row = (row - free) & free) !== 0);
    return true;
  };
  const inner = [0];
  let other = 0;
  for (let column = -bound & bound; column !== 0; column = (column - bound) & bound) {
    const isFirst = isSameColumn(0, column);
    if (!isFirst && !isSameColumn((other ||= column), column)) return undefined;
    inner.push(isFirst ? 0 : 1);
  }
  const outer = [0, other].flatMap((column) => [...table.filter((_, row) => (row & bound) === column)]);
  return { inner: Uint8Array.from(inner), outer: Uint8Array.from(outer) };
}

/** One gate with inverters, for a table that depends on all of its two or three inputs. */
function primeGate(net: Builder, inputs: Bus, table: Uint8Array): Wire | undefined {
  const flipped = (flips: number): Wire[] => inputs.map((wire, pin) => ((flips >> pin) & 1 ? net.not(wire) : wire));
  if (inputs.length === 2) {
    const ones = table.reduce((count, value) => count + value, 0);
    if (ones === 2) return table[0] ? net.xnor(...inputs) : net.xor(...inputs);
    return ones === 1 ? net.and(...flipped(~table.indexOf(1))) : net.or(...flipped(table.indexOf(0)));
  }
  for (let flips = 0; flips < 8 && inputs.length === 3; flips++) {
    if (table.some((value, row) => value !== countOnes(row ^ flips) >> 1)) continue;
    // A majority of inverted inputs is the inverted majority, so one inverter on the inputs is always enough.
    const isInverted = countOnes(flips) > 1;
    const [x, y, z] = flipped(isInverted ? ~flips : flips);
    return isInverted ? net.not(net.majority(x, y, z)) : net.majority(x, y, z);
  }
  return undefined;
}

/** A multiplexer on the input that leaves the fewest others to its two sides. */
function byCofactors(net: Builder, inputs: Bus, table: Uint8Array): Wire {
  const countUsed = (side: Uint8Array): number =>
    inputs.slice(1).filter((_, pin) => side.some((value, row) => value !== side[row ^ (1 << pin)])).length;
  const left = inputs.map((_, pin) => countUsed(cofactor(table, pin, 0)) + countUsed(cofactor(table, pin, 1)));
  const select = left.indexOf(Math.min(...left));
  const [ifZero, ifOne] = [0, 1].map((value) =>
    decomposed(net, inputs.toSpliced(select, 1), cofactor(table, select, value)),
  );
  return net.mux(inputs[select], ifOne, ifZero);
}

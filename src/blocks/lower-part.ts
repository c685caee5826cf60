import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { orWords } from "./bitwise.js";
import { shiftUp } from "./bus.js";
import { applyCell, type Cell } from "./cell.js";
import type { Adder } from "./ripple.js";

/** The `k` low bits are ORed, and only the top pair of them can carry into the `upper` adder (Mahdiani et al.). */
export function lowerOrAdder(net: Builder, a: Bus, b: Bus, k: number, upper: Adder): Bus {
  const carry = k > 0 ? net.and(a[k - 1], b[k - 1]) : net.zero;
  return [...orWords(net, [a.slice(0, k), b.slice(0, k)]), ...upper(net, a.slice(k), b.slice(k), carry)];
}

/** The `k` low bits of the sum are 0, and nothing carries into the `upper` adder. */
export function truncatedAdder(net: Builder, a: Bus, b: Bus, k: number, upper: Adder): Bus {
  return shiftUp(upper(net, a.slice(k), b.slice(k)), k);
}

/** The `k` low bits ripple through a cell that has the pins and outputs of a full adder, into the `upper` adder. */
export function lowerCellAdder(net: Builder, a: Bus, b: Bus, k: number, cell: Cell, upper: Adder): Bus {
  let carry = net.zero;
  const low = range(k).map((bit) => {
    const outputs = applyCell(net, cell, [a[bit], b[bit], carry]);
    net.chainCells.push(cell.name);
    carry = outputs.carry;
    return outputs.sum;
  });
  return [...low, ...upper(net, a.slice(k), b.slice(k), carry)];
}

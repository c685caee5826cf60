import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { invertIf } from "./bitwise.js";
import { muxBus, resize } from "./bus.js";

/** A one-bit subtractor: x − y − `borrowIn`, as `difference` − 2 · `borrow`. */
export interface Subtractor {
  readonly name: string;
  equations(net: Builder, x: Wire, y: Wire, borrowIn: Wire): { readonly difference: Wire; readonly borrow: Wire };
}

/** A full adder on x + NOT y. The inversions of the borrow cancel along a row. */
export const exactSubtractor: Subtractor = {
  name: "exsc",
  equations(net, x, y, borrowIn) {
    const { sum, carry } = net.fullAdder(x, net.not(y), net.not(borrowIn));
    return { difference: sum, borrow: net.not(carry) };
  },
};

/** The cell of an array at `position` in the row that gives result bit `bit`. */
export type SubtractorAt = (bit: number, position: number) => Subtractor;

const allExact: SubtractorAt = () => exactSubtractor;

function subtractRow(
  net: Builder,
  x: Bus,
  y: Bus,
  cellAt: (position: number) => Subtractor,
  borrow = net.zero,
): { difference: Bus; borrow: Wire } {
  const difference = x.map((wire, position) => {
    const cell = cellAt(position);
    net.chainCells.push(cell.name);
    const outputs = cell.equations(net, wire, y[position] ?? net.zero, borrow);
    borrow = outputs.borrow;
    return outputs.difference;
  });
  return { difference, borrow };
}

/** The quotient of unsigned words, with as many bits as `a` is longer than `b`. It is right only where it fits. */
export function restoringDivider(net: Builder, a: Bus, b: Bus, cellAt = allExact): Bus {
  const quotient: Wire[] = [];
  let rest: Bus = a.slice(-b.length);
  for (const bit of range(a.length - b.length).reverse()) {
    const [x, top] = [[a[bit], ...rest.slice(0, -1)], rest[b.length - 1]];
    const { difference, borrow } = subtractRow(net, x, b, (position) => cellAt(bit, position));
    quotient[bit] = net.or(top, net.not(borrow));
    rest = muxBus(net, quotient[bit], difference, x);
  }
  return quotient;
}

/** As `restoringDivider`, but a row adds `b` where the one before went negative. Each row's sign cell is exact. */
export function nonRestoringDivider(net: Builder, a: Bus, b: Bus, cellAt = allExact): Bus {
  const quotient: Wire[] = [];
  let rest: Bus = resize(a.slice(-b.length), b.length + 1);
  for (const bit of range(a.length - b.length).reverse()) {
    const adds = rest[b.length];
    const y = invertIf(net, adds, resize(b, rest.length));
    const cells = (position: number): Subtractor => (position < b.length ? cellAt(bit, position) : exactSubtractor);
    rest = subtractRow(net, [a[bit], ...rest.slice(0, -1)], y, cells, adds).difference;
    quotient[bit] = net.not(rest[b.length]);
  }
  return quotient;
}

/** The square root of a word of even length. Rows have 2, 4, 6, … cells, as an inexact remainder can reach them all. */
export function restoringRoot(net: Builder, a: Bus, cellAt = allExact): Bus {
  let [root, rest]: Bus[] = [[], []];
  for (const bit of range(a.length / 2).reverse()) {
    const x = [a[2 * bit], a[2 * bit + 1], ...rest];
    const trial = [net.one, net.zero, ...root];
    const { difference, borrow } = subtractRow(net, x, trial, (position) => cellAt(bit, position));
    root = [net.not(borrow), ...root];
    rest = muxBus(net, root[0], difference, x);
  }
  return root;
}

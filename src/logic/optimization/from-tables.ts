// A small circuit for functions that are given as truth tables. Optimisation only finds what is near its start, so it
// is run from several: a decision tree for each of some orders of the pins, and trees on the outputs of adders.
import { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { networkOf } from "../conversion.js";
import type { Network } from "../network.js";
import { Timing, totalSize } from "./estimates.js";
import { optimizeNetwork } from "./optimize.js";

/** A function's value in each row, as "0" or "1"; or as "-" where it does not matter. The first pin is the lowest bit. */
export type Column = string;

const PASSES = "pwpwpwp";
const NEAR_SMALLEST = 1.15;

/** Splits a column on its top pin, again and again. Equal and opposite halves share their gates. */
export function decisionTree(net: Builder, pins: Bus): (column: Column) => Wire {
  const made = new Map<Column, Wire>();
  return function gatesFor(column: Column): Wire {
    if (!column.includes("1") || !column.includes("0")) return column.includes("1") ? net.one : net.zero;
    const known = made.get(column);
    if (known !== undefined) return known;
    const opposite = made.get(column.replace(/[01]/g, (bit) => (bit === "0" ? "1" : "0")));
    const half = column.length / 2;
    const [low, high] = [column.slice(0, half), column.slice(half)];
    let wire: Wire;
    if (opposite !== undefined) wire = net.not(opposite);
    else if (!low.includes("0") && !low.includes("1")) wire = gatesFor(high);
    else if (!high.includes("0") && !high.includes("1")) wire = gatesFor(low);
    else wire = net.mux(pins[Math.log2(half)], gatesFor(high), gatesFor(low));
    made.set(column, wire);
    return wire;
  };
}

/**
 * Of the circuits that are near the smallest, the one of least size × delay: optimisation never lengthens a path later
 * on, so a slow start would stay slow. It is meant for a few pins.
 */
export function smallestNetwork(columns: readonly Column[]): Network {
  const pins = Math.log2(columns[0].length);
  const rotations = range(pins).map((first) => range(pins).map((at) => (first + at) % pins));
  const orders = [...rotations, ...rotations.map((order) => order.toReversed())];
  const starts = [
    ...orders.map((order) => startFrom(columns, order, 1)),
    ...rotations.flatMap((order) => [2, 3].map((size) => startFrom(columns, order, size))),
  ].filter((start) => start !== undefined);
  const found = starts.map((start) => {
    const network = optimizeNetwork(start, { delay: "free", passes: PASSES });
    return { network, size: totalSize(network), delay: new Timing(network, network.topologicalOrder()).delay };
  });
  const limit = NEAR_SMALLEST * Math.min(...found.map(({ size }) => size));
  return found.filter(({ size }) => size <= limit).sort((x, y) => x.size * x.delay - y.size * y.delay)[0].network;
}

/**
 * Takes the pins in `order`, and counts them by adders in groups of `size`. There is no such circuit unless the
 * functions depend on a group through its count alone, as those of compressors mostly do.
 */
function startFrom(columns: readonly Column[], order: readonly number[], size: number): Network | undefined {
  const net = new Builder();
  const inputs = net.input(order.length);
  const groups = range(Math.ceil(order.length / size)).map((at) => order.slice(at * size, (at + 1) * size));
  const digits = groups.flatMap((group) => {
    const [x, y, z = net.zero] = group.map((pin) => inputs[pin]);
    if (group.length === 1) return [x];
    const { sum, carry } = net.fullAdder(x, y, z);
    return [sum, carry];
  });
  const countsIn = (row: number): number =>
    groups.reduceRight((counts, group) => {
      const count = group.filter((pin) => (row >> pin) & 1).length;
      return (counts << Math.min(group.length, 2)) | count;
    }, 0);

  const gatesFor = decisionTree(net, digits);
  const outputs: Wire[] = [];
  for (const column of columns) {
    const byCounts = new Array<string>(2 ** digits.length).fill("-");
    for (let row = 0; row < column.length; row++) {
      if (!["-", column[row]].includes(byCounts[countsIn(row)])) return undefined;
      byCounts[countsIn(row)] = column[row];
    }
    outputs.push(gatesFor(byCounts.join("")));
  }
  return networkOf(net.netlist, outputs);
}

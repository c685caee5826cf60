// Most approximate compressors are not symmetric: they err when certain pins are 1 together. Strollo et al. therefore
// give those pins the bits that are least often 1. The chances here treat the bits that enter a stage as independent.
import type { Builder } from "../circuit/builder.js";
import { evaluate } from "../circuit/evaluate.js";
import { faninsOf, Gate, gateOutput, ONE, ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { range, sum } from "../support/arrays.js";
import { InexactError } from "../support/errors.js";
import { memoized } from "../support/memo.js";
import { cellCircuit, type Cell } from "./cell.js";

/** Every order of the pins is tried. */
const MAX_PINS = 6;
/** Every input of a cone is tried. */
const MAX_LEAVES = 12;
/** Errors that differ by less are equal but for rounding. */
const TIE = 1e-12;

const bitOf = (row: number, bit: number): number => (row >> bit) & 1;

/** The mean of `valueOf` over the rows of a table whose bits are independent, and 1 with these chances. */
function meanOver(chances: readonly number[], valueOf: (row: number) => number): number {
  const weightOf = (row: number): number =>
    chances.reduce((weight, chance, bit) => weight * (bitOf(row, bit) ? chance : 1 - chance), 1);
  return sum(range(2 ** chances.length).map((row) => weightOf(row) * valueOf(row)));
}

/** How often a wire is 1 for uniform operands. It is worked out from the nearest wires that were asked about before. */
export function signalProbabilities(net: Builder): (wire: Wire) => number {
  const known = new Map([
    [ZERO, 0],
    [ONE, 1],
  ]);
  return function chanceOf(wire: Wire): number {
    if (known.has(wire)) return known.get(wire)!;
    const { netlist } = net;
    const isLeaf = (node: Wire): boolean => known.has(node) || netlist.gates[node] === Gate.Input;
    const cone = new Set([wire]);
    for (const node of cone) if (!isLeaf(node)) for (const fanin of faninsOf(netlist, node)) cone.add(fanin);

    let leaves = [...cone].filter(isLeaf);
    let gates = [...cone].filter((node) => !isLeaf(node)).sort((x, y) => x - y);
    if (leaves.length > MAX_LEAVES) [leaves, gates] = [faninsOf(netlist, wire), [wire]];
    const chances = leaves.map((leaf) => (netlist.gates[leaf] === Gate.Input ? 0.5 : chanceOf(leaf)));
    const chance = meanOver(chances, (row) => {
      const values = new Map(leaves.map((leaf, bit) => [leaf, bitOf(row, bit)]));
      for (const node of gates) {
        const [x, y = 0, z = 0] = faninsOf(netlist, node).map((fanin) => values.get(fanin)!);
        values.set(node, gateOutput(netlist.gates[node], x, y, z) & 1);
      }
      return values.get(wire)!;
    });
    known.set(wire, chance);
    return chance;
  };
}

/** The size of a cell's error in each row of its table. */
const errorsOf = memoized((cell: Cell): number[] => {
  if (cell.pins.length > MAX_PINS)
    throw new InexactError(
      "circuit",
      `cell ${cell.name} has ${cell.pins.length} pins, and at most ${MAX_PINS} can be assigned by probability`,
    );
  const circuit = cellCircuit(cell);
  return range(2 ** cell.pins.length).map((row) => {
    const pins = cell.pins.map((_, pin) => bitOf(row, pin));
    return Math.abs(Number(evaluate(circuit, pins)) - sum(pins));
  });
});

function ordersOf<Item>(items: readonly Item[]): Item[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, index) => ordersOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

/** The order of the wires in which the cell's mean error is least. `cin` stays, and so does an order that is as good. */
export function assignPins(cell: Cell, wires: Bus, chanceOf: (wire: Wire) => number): Bus {
  if (errorsOf(cell).every((error) => error === 0)) return wires;
  const meanError = (order: Bus): number => meanOver(order.map(chanceOf), (row) => errorsOf(cell)[row]);
  const cin = cell.pins.indexOf("cin");
  const orders =
    cin < 0 ? ordersOf(wires) : ordersOf(wires.toSpliced(cin, 1)).map((order) => order.toSpliced(cin, 0, wires[cin]));
  const errors = orders.map(meanError);
  const least = Math.min(...errors);
  return orders[errors.findIndex((error) => error <= least + TIE)];
}

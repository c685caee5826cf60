// The size of a diagram hangs on the order of its variables. A few orders are read off the netlist, and raced.
import type { Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { DiagramLimitError } from "../../logic/bdd/bdd.js";
import type { ErrorNetlist } from "./error-netlist.js";
import type { Pause } from "../../runtime/pause.js";
import { walk, WireDiagrams } from "../../logic/bdd/wire-bdds.js";

const TRIAL_NODES = 1 << 17;

/** Diagrams for `roots` in one order, which may be unfinished. */
export interface Trial {
  readonly wires: WireDiagrams;
  readonly isFinished: boolean;
}

/** The first order in which the diagrams of `roots` stay small, or else the one that got furthest. */
export async function bestTrial(miter: ErrorNetlist, roots: readonly Wire[], pause: Pause): Promise<Trial> {
  const { leaves, gates } = walk(miter.netlist, roots);
  let best: WireDiagrams | undefined;
  for (const order of ordersOf(miter, leaves)) {
    const wires = new WireDiagrams(miter.netlist, order, TRIAL_NODES);
    try {
      await makeAll(wires, gates, pause);
      return { wires, isFinished: true };
    } catch (error) {
      if (!(error instanceof DiagramLimitError)) throw error;
      if (!best || wires.size > best.size) best = wires;
    }
  }
  return { wires: best!, isFinished: false };
}

export async function makeAll(wires: WireDiagrams, gates: readonly Wire[], pause: Pause): Promise<void> {
  for (const gate of gates) {
    wires.of(gate);
    await pause();
  }
}

function ordersOf({ netlist, inputs, actual, exact }: ErrorNetlist, leaves: readonly Wire[]): Wire[][] {
  // An input is ranked by the lowest result bit that reads it. With the highest tested first, an adder's operands
  // interleave, a carry-in comes last, and each carry is a node or two on top of the carry below.
  const places = range(Math.max(actual.wires.length, exact.wires.length));
  const bothSides = places.flatMap((place) => [exact.wires[place] ?? 0, actual.wires[place] ?? 0]);
  const byReference = walk(netlist, [...exact.wires, ...actual.wires, ...inputs]).leaves;
  const byBoth = walk(netlist, [...bothSides, ...inputs]).leaves;
  const needed = new Set(leaves);
  const orders = [byReference.toReversed(), byBoth.toReversed(), byReference, leaves, inputs.toReversed()].map(
    (order) => order.filter((wire) => needed.has(wire)),
  );
  return [...new Map(orders.map((order) => [order.join(), order])).values()];
}

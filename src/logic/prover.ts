import { faninsOf, Gate, type Netlist, type Wire } from "../circuit/netlist.js";
import { WireSolver } from "./sat/wire-solver.js";

/** How many gates behind a wire are looked at, attempt by attempt. Most facts about adders are local. */
const WINDOWS = [12, 48, 200, 800, 3200];
const MAX_WORK = 1_000_000;

/**
 * Whether a wire is proved to be 0 on every input. The wires at the edge of a window are left free, which can hide
 * a truth but cannot prove a falsehood.
 */
export function isAlwaysZero(netlist: Netlist, wire: Wire): boolean {
  for (const size of WINDOWS) {
    const window = windowBehind(netlist, wire, size);
    const canBeOne = new WireSolver({ netlist }, (other) => !window.has(other)).canAllHold([wire], MAX_WORK);
    if (canBeOne !== true || window.size < size) return canBeOne === false;
  }
  return false;
}

/** The nearest `size` gates. */
function windowBehind(netlist: Netlist, root: Wire, size: number): Set<Wire> {
  const window = new Set([root]);
  for (const node of window) {
    for (const fanin of faninsOf(netlist, node))
      if (netlist.gates[fanin] !== Gate.Input && window.add(fanin).size === size) return window;
  }
  return window;
}

import { faninsOf, Gate, gateOutput, ONE, ZERO, type Netlist, type Wire } from "../circuit/netlist.js";
import { Solver, type Literal } from "./sat.js";

/** How many gates behind a wire are looked at, attempt by attempt. Most facts about adders are local. */
const WINDOWS = [12, 48, 200, 800, 3200];
const MAX_CONFLICTS = 2000;

/**
 * Whether a wire is proved to be 0 on every input. The wires at the edge of a window are left free, which can hide
 * a truth but cannot prove a falsehood.
 */
export function isAlwaysZero(netlist: Netlist, wire: Wire): boolean {
  if (wire <= ONE) return wire === ZERO;
  for (const size of WINDOWS) {
    const { variables, gates } = windowBehind(netlist, wire, size);
    const solver = new Solver(variables.size);
    const literalOf = (node: Wire): Literal => 2 * variables.get(node)!;
    for (const node of gates)
      addGate(solver, netlist.gates[node], literalOf(node), faninsOf(netlist, node).map(literalOf));
    solver.add(literalOf(wire));
    const canBeOne = solver.isSatisfiable(MAX_CONFLICTS);
    if (canBeOne !== true || gates.length < size) return canBeOne === false;
  }
  return false;
}

/** The nearest `size` gates, and a number for each of them and of their fan-ins. */
function windowBehind(netlist: Netlist, root: Wire, size: number): { variables: Map<Wire, number>; gates: Wire[] } {
  const variables = new Map([[root, 0]]);
  const gates: Wire[] = [];
  for (const node of variables.keys()) {
    if (netlist.gates[node] === Gate.Input) continue;
    for (const fanin of faninsOf(netlist, node)) if (!variables.has(fanin)) variables.set(fanin, variables.size);
    if (gates.push(node) === size) break;
  }
  return { variables, gates };
}

/** A builder's gates have distinct fan-ins, none of them a constant. */
function addGate(solver: Solver, gate: number, out: Literal, pins: Literal[]): void {
  if (gate === Gate.And || gate === Gate.HalfCarry || gate === Gate.Or) {
    const flip = gate === Gate.Or ? 1 : 0;
    for (const pin of pins) solver.add(out ^ 1 ^ flip, pin ^ flip);
    return solver.add(out ^ flip, pins[0] ^ 1 ^ flip, pins[1] ^ 1 ^ flip);
  }
  for (let row = 0; row < 1 << pins.length; row++) {
    const value = gateOutput(gate, row, row >> 1, row >> 2) & 1;
    solver.add(out ^ value ^ 1, ...pins.map((pin, index) => pin ^ ((row >> index) & 1)));
  }
}

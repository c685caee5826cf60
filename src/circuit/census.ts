import { faninsOf, Gate, type Netlist } from "./netlist.js";

const NAMES: Readonly<Record<number, string>> = {
  [Gate.FullSum]: "full-adder",
  [Gate.FullCarry]: "full-adder",
  [Gate.HalfSum]: "half-adder",
  [Gate.HalfCarry]: "half-adder",
  [Gate.And]: "and",
  [Gate.Or]: "or",
  [Gate.Xor]: "xor",
  [Gate.Mux]: "mux",
  [Gate.Not]: "not",
};

/** What drives a wire that is no operand bit. */
export function gateName(gate: number): string {
  const output = gate === Gate.FullSum || gate === Gate.HalfSum ? " sum" : gate >= Gate.HalfCarry ? " carry" : "";
  return gate === Gate.Input ? "register" : NAMES[gate] + output;
}

/** The gates of a netlist by kind, the most numerous first. An adder counts once, whichever of its outputs are used. */
export function countGates(netlist: Netlist): Record<string, number> {
  const faninsByKind = new Map<string, Set<string>>();
  netlist.gates.forEach((gate, node) => {
    if (!(gate in NAMES)) return;
    const seen = faninsByKind.get(NAMES[gate]) ?? new Set();
    faninsByKind.set(NAMES[gate], seen.add(faninsOf(netlist, node).join()));
  });
  const counts = [...faninsByKind].map(([name, { size }]) => [name, size] as const);
  return Object.fromEntries(counts.sort(([, x], [, y]) => y - x));
}

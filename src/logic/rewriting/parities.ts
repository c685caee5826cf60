// The ways to read a wire as the sum bit of an adder.
import type { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";

/** The gates behind a wire that are searched for an adder's inputs. */
const NEAR_GATES = 48;

/** A wire as `leaves[0]` XOR `leaves[1]` XOR `leaves[2]`, inverted if `isInverted`. A leaf may be `ZERO`. */
export interface Parity {
  readonly leaves: readonly Wire[];
  readonly isInverted: boolean;
}

export function isXor(gate: number): boolean {
  return gate === Gate.Xor || gate === Gate.HalfSum;
}

/** What a wire's own gates show: a parity of three wires if they can, then that of its fan-ins. */
export function paritiesOf(netlist: Netlist, wire: Wire): Parity[] {
  const { gates, fanins } = netlist;
  if (gates[wire] === Gate.FullSum) return [{ leaves: faninsOf(netlist, wire), isInverted: false }];
  if (!isXor(gates[wire])) return [];
  const pins = faninsOf(netlist, wire);
  const wider = pins.flatMap((pin, index) => {
    const isInverted = gates[pin] === Gate.Not;
    const inner = isInverted ? fanins[3 * pin] : pin;
    return isXor(gates[inner]) ? [{ leaves: [...faninsOf(netlist, inner), pins[1 - index]], isInverted }] : [];
  });
  return [...wider, { leaves: [...pins, ZERO], isInverted: false }];
}

/** Some gates and the nearest gates behind them, the nearest first. */
export function nearGates(netlist: Netlist, roots: readonly Wire[], count = NEAR_GATES): Wire[] {
  const near = new Set(roots);
  for (const wire of near) {
    for (const fanin of faninsOf(netlist, wire))
      if (netlist.gates[fanin] !== Gate.Input && near.add(fanin).size === count) return [...near];
  }
  return [...near];
}

/** Guesses at two inputs of the adder whose sum is `near[0]`, where multiplexers hide its carry-in. */
export function operandPairsIn(netlist: Netlist, near: readonly Wire[]): [Wire, Wire][] {
  const pairs: [Wire, Wire][] = [];
  for (const wire of near) {
    const gate = netlist.gates[wire];
    if (!isXor(gate) && gate !== Gate.FullSum) continue;
    const pins = faninsOf(netlist, wire);
    const [x, y, z] = pins;
    for (const pin of pins) pairs.push([pin, ZERO]);
    if (wire !== near[0]) pairs.push([x, y]);
    if (gate === Gate.FullSum) pairs.push([x, z], [y, z]);
  }
  return pairs;
}

/** `near[0]` with some wires held at constants, as far as the gates of `near` read them. */
export function cofactorOf(net: Builder, near: readonly Wire[], held: readonly (readonly [Wire, Wire])[]): Wire {
  const { gates, fanins } = net.netlist;
  const moved = new Map<Wire, Wire>();
  for (const [wire, value] of held) {
    if (net.inverted(wire) >= 0) moved.set(net.inverted(wire), net.not(value));
    else if (wire > ONE) moved.set(wire, value);
  }
  const movedOf = (wire: Wire): Wire =>
    moved.get(wire) ?? (gates[wire] === Gate.Not ? net.not(movedOf(fanins[3 * wire])) : wire);
  for (const gate of near.toSorted((x, y) => x - y)) {
    if (moved.has(gate)) continue;
    const [x, y, z] = [0, 1, 2].map((pin) => movedOf(fanins[3 * gate + pin]));
    moved.set(gate, net.gate(gates[gate], x, y, z));
  }
  return movedOf(near[0]);
}

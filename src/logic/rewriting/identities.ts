// Proves that two wires around an adder are equal. However an adder finds its carries, their BDDs are small as
// functions of its two rows, so the work is in telling where those rows are.
import type { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, ONE, type Bus, type Netlist, type Wire } from "../../circuit/netlist.js";
import { DiagramLimitError } from "../bdd/bdd.js";
import { walk, WireDiagrams } from "../bdd/wire-bdds.js";
import { isXor } from "./parities.js";

/** How often a window that proves nothing is moved back by one cell. */
const RETREATS = 2;
const NODES_PER_GATE = 32;
/** The gates and nodes that may go into proofs that fail, for each gate of the netlist. */
const FAILURES_PER_GATE = 200;

export class IdentityProver {
  readonly #net: Builder;
  /** For each wire, the lowest bit of the word that reads it: its column, if it enters the last adder. */
  readonly #places: Int32Array;
  readonly #operands: Uint8Array;
  readonly #refuted = new Set<string>();
  /** An adder is met at its top, and the window of that proof serves all the carries below. */
  #last?: { readonly wires: WireDiagrams; readonly gates: Set<Wire> };
  readonly #budget: number;
  #spent = 0;

  constructor(net: Builder, word: Bus) {
    const { gates, fanins } = net.netlist;
    this.#net = net;
    this.#operands = operandsOfXors(net.netlist);
    this.#budget = FAILURES_PER_GATE * gates.length;
    const places = (this.#places = new Int32Array(gates.length).fill(word.length));
    word.forEach((wire, place) => (places[wire] = Math.min(places[wire], place)));
    for (let pin = fanins.length - 1; pin >= 0; pin--)
      places[fanins[pin]] = Math.min(places[fanins[pin]], places[Math.floor(pin / 3)]);
  }

  /** The wires at the edge of a window are left free, which can hide a truth but cannot prove a falsehood. */
  provesEqual(x: Wire, y: Wire): boolean {
    if (x === y) return true;
    if (this.#spent > this.#budget || this.#refuted.has(`${x},${y}`)) return false;
    if (this.#holdsInLastWindow(x, y)) return true;
    const { netlist } = this.#net;
    const window = new Window(netlist, [x, y], this.isBorder);
    // Most proofs need no retreat, and most of what fails is spent on them, so they are given up first.
    const retreats = this.#spent < this.#budget / 2 ? RETREATS : 0;
    let spent = 0;
    for (let retreat = 0; retreat <= retreats && window.retreat(); retreat++) {
      const { gates } = window;
      const leaves = window.leavesBy((wire) => this.#places[wire] ?? 0);
      const limit = NODES_PER_GATE * gates.size + 2 * leaves.length ** 2;
      try {
        const wires = new WireDiagrams(netlist, leaves, limit);
        if (wires.of(x) === wires.of(y)) {
          this.#last = { wires, gates };
          return true;
        }
        spent += gates.size + wires.diagrams.size;
      } catch (error) {
        if (!(error instanceof DiagramLimitError)) throw error;
        spent += limit;
        break;
      }
    }
    this.#spent += spent;
    this.#refuted.add(`${x},${y}`);
    return false;
  }

  /** A carry, and then the gates between it and the rows of its adder. */
  carryLogicOf(carry: Wire): Wire[] {
    const window = new Window(this.#net.netlist, [carry], this.isBorder);
    window.retreat();
    return [...window.gates];
  }

  /** Whether a wire is the kind that an adder's rows are made of, rather than its carry logic. */
  readonly isBorder = (wire: Wire): boolean => {
    const { gates, fanins } = this.#net.netlist;
    const gate = gates[wire];
    const readsInputs = gates[fanins[3 * wire]] === Gate.Input && gates[fanins[3 * wire + 1]] === Gate.Input;
    if (isXor(gate)) return !readsInputs;
    if (gate === Gate.And || gate === Gate.HalfCarry) return readsInputs || this.#operands[wire] === 1;
    return gate === Gate.Or || gate === Gate.Mux ? this.#operands[wire] === 1 : gate !== Gate.Not;
  };

  #holdsInLastWindow(x: Wire, y: Wire): boolean {
    if (!this.#last) return false;
    const { wires, gates } = this.#last;
    const { netlist } = this.#net;
    const known = new Set(wires.leaves);
    const isKnown = (wire: Wire): boolean => gates.has(wire) || known.has(wire);
    // Only the logic between cells may be new, or the walk would run on through the whole circuit.
    const cone = walk(netlist, [x, y], (wire) => isKnown(wire) || (wire !== x && wire !== y && this.isBorder(wire)));
    if (!cone.leaves.every(isKnown)) return false;
    for (const gate of cone.gates) gates.add(gate);
    try {
      wires.diagrams.nodeLimit += NODES_PER_GATE * cone.gates.length;
      return wires.of(x, netlist) === wires.of(y, netlist);
    } catch (error) {
      if (!(error instanceof DiagramLimitError)) throw error;
      this.#last = undefined;
      return false;
    }
  }
}

/**
 * Marks the wires that XOR gates read, since a row of an adder may come from any kind of gate. A carry is read by one
 * too, but beside the sum of a half adder.
 */
function operandsOfXors({ gates, fanins }: Netlist): Uint8Array {
  const pinOf = (node: Wire, pin: number): Wire => {
    const wire = fanins[3 * node + pin];
    return gates[wire] === Gate.Not ? fanins[3 * wire] : wire;
  };
  const pairOf = (node: Wire): number =>
    Math.min(pinOf(node, 0), pinOf(node, 1)) * gates.length + Math.max(pinOf(node, 0), pinOf(node, 1));
  const carries = new Set<number>();
  gates.forEach((gate, node) => {
    if (gate === Gate.And || gate === Gate.Or || gate === Gate.HalfCarry) carries.add(pairOf(node));
  });
  const marks = new Uint8Array(gates.length);
  gates.forEach((gate, node) => {
    for (let pin = 0; pin < 2 && isXor(gate); pin++) {
      const other = pinOf(node, 1 - pin);
      if (!isXor(gates[other]) || !carries.has(pairOf(other))) marks[pinOf(node, pin)] = 1;
    }
  });
  return marks;
}

/** Gates behind some roots, as far as borders that read nothing of the window themselves. */
class Window {
  readonly gates = new Set<Wire>();
  readonly #netlist: Netlist;
  readonly #isBorder: (wire: Wire) => boolean;
  readonly #leaves: Set<Wire>;

  constructor(netlist: Netlist, roots: readonly Wire[], isBorder: (wire: Wire) => boolean) {
    this.#isBorder = isBorder;
    this.#netlist = netlist;
    this.#leaves = new Set(roots.filter((root) => root > ONE));
  }

  /** Takes in the leaves. False if they are all inputs. */
  retreat(): boolean {
    const netlist = this.#netlist;
    const isGate = (wire: Wire): boolean => netlist.gates[wire] !== Gate.Input;
    const isInside = (wire: Wire): boolean =>
      this.gates.has(wire) ||
      this.#leaves.has(wire) ||
      (netlist.gates[wire] === Gate.Not && isInside(netlist.fanins[3 * wire]));
    const before = this.gates.size;
    for (let next = [...this.#leaves].filter(isGate); next.length > 0;) {
      for (const wire of next) {
        if (this.gates.has(wire)) continue;
        this.gates.add(wire);
        this.#leaves.delete(wire);
        for (const fanin of faninsOf(netlist, wire)) {
          if (!this.#isBorder(fanin)) next.push(fanin);
          else if (!this.gates.has(fanin)) this.#leaves.add(fanin);
        }
      }
      next = [...this.#leaves].filter((leaf) => faninsOf(netlist, leaf).some(isInside));
    }
    return this.gates.size > before;
  }

  /** From the highest column down. Leaves of one place follow the gates that first read them. */
  leavesBy(placeOf: (wire: Wire) => number): Wire[] {
    const { gates, fanins } = this.#netlist;
    const firstReaders = new Map<Wire, Wire>();
    for (const gate of this.gates) {
      for (const fanin of gates[gate] === Gate.Not ? [] : faninsOf(this.#netlist, gate)) {
        const read = gates[fanin] === Gate.Not ? fanins[3 * fanin] : fanin;
        firstReaders.set(read, Math.min(firstReaders.get(read) ?? gate, gate));
      }
    }
    const readerOf = (wire: Wire): Wire => firstReaders.get(wire) ?? wire;
    return [...this.#leaves].sort((x, y) => placeOf(y) - placeOf(x) || readerOf(y) - readerOf(x));
  }
}

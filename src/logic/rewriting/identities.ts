// Proves that two wires around an adder are equal. However an adder finds its carries, their BDDs are small as
// functions of its two rows, so the work is in telling where those rows are.
import type { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, ONE, type Bus, type Netlist, type Wire } from "../../circuit/netlist.js";
import { DiagramLimitError } from "../bdd/bdd.js";
import { walk, WireDiagrams } from "../bdd/wire-bdds.js";
import { isAlwaysZero } from "../prover.js";
import { isXor } from "./parities.js";

/** How often a window that proves nothing is moved back by one cell. */
const RETREATS = { small: 3, large: 2 };
const SMALL_WINDOW = 64;
const MAX_SOLVER_FAILURES = 4;
const NODES_PER_GATE = 32;
/** The gates and nodes that may go into proofs that fail, for each gate of the netlist. */
const FAILURES_PER_GATE = 200;

type Outcome = "equal" | "different" | "too large";

export class IdentityProver {
  readonly #net: Builder;
  /** For each wire, the lowest bit of the word that reads it: its column, if it enters the last adder. */
  readonly #places: Int32Array;
  readonly #operands: Uint8Array;
  readonly #refuted = new Set<string>();
  /** An adder is met at its top, and the window of that proof serves all the carries below. */
  #last?: { readonly wires: WireDiagrams; readonly gates: Set<Wire> };
  readonly #budget: number;
  /** A window with many more leaves than two rows have has run on into the tree. */
  readonly #maxLeaves: number;
  #spent = 0;
  #solverFailures = 0;

  constructor(net: Builder, word: Bus) {
    const { gates, fanins } = net.netlist;
    this.#net = net;
    this.#maxLeaves = 4 * word.length + 64;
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
    const before = this.#spent;
    // A small window that still grows after many retreats follows a chain, which suits SAT better.
    let isDeepAndNarrow = false;
    let windows = [this.isBorder, this.#isCellOutput].map(
      (isBorder) => new Window(this.#net.netlist, [x, y], isBorder),
    );
    for (let retreat = 0; retreat <= RETREATS.small && windows.length > 0; retreat++) {
      const open: Window[] = [];
      for (const window of windows) {
        const outcome = window.retreat() ? this.#compareIn(window, x, y) : "too large";
        if (outcome === "equal") {
          this.#spent = before;
          return true;
        }
        // Most of what fails is spent on the retreats of large windows, so those are given up first.
        const mayGrow =
          window.gates.size < SMALL_WINDOW || (retreat < RETREATS.large && this.#spent < this.#budget / 2);
        isDeepAndNarrow ||= retreat > RETREATS.large;
        if (outcome === "different" && mayGrow) open.push(window);
      }
      windows = open;
    }
    if (isDeepAndNarrow && this.#solverFailures < MAX_SOLVER_FAILURES) {
      const differs = this.#net.xor(x, y);
      if (isAlwaysZero(this.#net.netlist, differs)) return true;
      this.#solverFailures++;
    }
    this.#refuted.add(`${x},${y}`);
    return false;
  }

  /** An evolved circuit may wire a low result bit to a high column, so the places can mislead. */
  #compareIn(window: Window, x: Wire, y: Wire): Outcome {
    const { gates } = window;
    const orders = [window.leavesBy((wire) => this.#places[wire] ?? 0), window.leavesBy(() => 0)];
    if (orders[0].length > this.#maxLeaves) return "too large";
    for (const leaves of new Map(orders.map((order) => [order.join(), order])).values()) {
      const limit = NODES_PER_GATE * gates.size + 2 * leaves.length ** 2;
      try {
        const wires = new WireDiagrams(this.#net.netlist, leaves, limit);
        const areEqual = wires.of(x) === wires.of(y);
        if (areEqual) this.#last = { wires, gates };
        this.#spent += gates.size + wires.diagrams.size;
        return areEqual ? "equal" : "different";
      } catch (error) {
        if (!(error instanceof DiagramLimitError)) throw error;
        this.#spent += limit;
      }
    }
    return "too large";
  }

  /** A carry, and then the gates between it and the rows of its adder. */
  carryLogicOf(carry: Wire): Wire[] {
    const window = new Window(this.#net.netlist, [carry], this.isBorder);
    window.retreat();
    return [...window.gates];
  }

  /** Whether a wire is the kind that an adder's rows are made of, rather than its carry logic. */
  readonly isBorder = (wire: Wire): boolean =>
    this.#isCellOutput(wire) || (this.#operands[wire] === 1 && !isXor(this.#net.netlist.gates[wire]));

  /** The same for rows that exact adder cells make, or partial products. */
  readonly #isCellOutput = (wire: Wire): boolean => {
    const { gates, fanins } = this.#net.netlist;
    const gate = gates[wire];
    const readsInputs = gates[fanins[3 * wire]] === Gate.Input && gates[fanins[3 * wire + 1]] === Gate.Input;
    if (isXor(gate)) return !readsInputs;
    return gate === Gate.And || gate === Gate.HalfCarry
      ? readsInputs
      : gate !== Gate.Not && gate !== Gate.Or && gate !== Gate.Mux;
  };

  #holdsInLastWindow(x: Wire, y: Wire): boolean {
    if (!this.#last) return false;
    const { wires, gates } = this.#last;
    const { netlist } = this.#net;
    const known = new Set(wires.leaves);
    const isKnown = (wire: Wire): boolean => gates.has(wire) || known.has(wire);
    // Only the logic between cells may be new, or the walk would run on through the whole circuit.
    const cone = walk(
      netlist,
      [x, y],
      (wire) => isKnown(wire) || (wire !== x && wire !== y && this.#isCellOutput(wire)),
    );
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

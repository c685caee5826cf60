import { FANIN_COUNTS, Gate } from "../../circuit/netlist.js";
import type { Literal } from "../gate-graph.js";
import type { Network } from "../network.js";
import type { Cut } from "../cuts.js";
import { gateDelay, pinLoad, plainSize, sizeOf, type Timing } from "./estimates.js";

/** What stands for a candidate that would read the very gate that it is to replace. */
export const NO_LITERAL: Literal = -2;

/** How far back the gates that only a root needs are counted. It keeps the work linear in long chains. */
const MAX_DEPTH = 6;
/** Past this many readers a node has buffers, and one more or less makes no difference. */
const MANY_READERS = 16;
/** By this much a node may become late through one more reader. The relief of the nodes behind it is not counted. */
const LOAD_TOLERANCE = 2;

/**
 * The search for a better way to make a gate. While it is open, the reference counts are as if the gate were gone, so a
 * candidate pays for exactly those gates that nothing else needs, whether they are new or were the old gate's.
 */
export class Replacement {
  /** The size that goes with the roots. */
  readonly freed: number = 0;
  /** The most that a candidate may add. At this size it must also settle before `#arrival`. */
  budget = 0;
  best = NO_LITERAL;
  #arrival = Infinity;
  #target = 0;
  /** Of the target's readers. */
  #load = 0;
  readonly #network: Network;
  readonly #timing: Timing;
  readonly #roots: readonly number[];
  readonly #loads: readonly number[];
  /** Pairs of a node and what was added to its reference count. */
  readonly #changes: number[] = [];

  /** The roots are a gate, or both halves of an adder. */
  constructor(network: Network, timing: Timing, roots: readonly number[]) {
    this.#network = network;
    this.#timing = timing;
    this.#roots = roots;
    this.#loads = roots.map((root) => timing.loadOf(root));
    for (const root of roots) {
      this.#change(root, -network.references[root]);
      this.freed += this.#release(root, MAX_DEPTH);
    }
  }

  /** Starts on one root. At a size of exactly `budget`, a candidate must settle before `arrival`. */
  aimAt(root: number, budget: number, arrival: number): void {
    this.#target = root;
    this.#load = this.#loads[this.#roots.indexOf(root)];
    this.budget = budget;
    this.#arrival = arrival;
    this.best = NO_LITERAL;
  }

  /** What a node itself would add to a candidate, without its fan-ins. */
  sizeOf(node: number): number {
    return node < this.#network.firstGate || this.#network.references[node] > 0 ? 0 : sizeOf(this.#network, node);
  }

  /** The size of the gates between a cut and the target that nothing else needs. */
  sizeAbove({ leaves }: Cut): number {
    const { gates, fanins, references, firstGate } = this.#network;
    const inner = [this.#target];
    let size = 0;
    for (const node of inner) {
      size += plainSize(gates[node]);
      for (let at = 3 * node; at < 3 * node + 3; at++) {
        const fanin = fanins[at] >> 1;
        if (fanin >= firstGate && references[fanin] === 0 && !leaves.includes(fanin) && !inner.includes(fanin))
          inner.push(fanin);
      }
    }
    return size;
  }

  /** Makes a gate for a candidate. */
  gate(gate: number, x: Literal, y: Literal, z: Literal = 0): Literal {
    if (x < 0 || y < 0 || z < 0) return NO_LITERAL;
    const made = this.#network.gate(gate, x, y, z);
    return this.#roots.includes(made >> 1) ? NO_LITERAL : made;
  }

  /** Makes an AND of any width, in which the signals that settle first have the longest way. */
  andOf(literals: Literal[]): Literal {
    while (literals.length > 1 && literals.every((literal) => literal >= 0)) {
      if (literals.length > 2) literals.sort((x, y) => this.#arrivalOf(y >> 1, 0) - this.#arrivalOf(x >> 1, 0) || 0);
      literals.push(this.gate(Gate.And, literals.pop()!, literals.pop()!));
    }
    return literals.length > 1 ? NO_LITERAL : (literals[0] ?? 1);
  }

  /** Keeps a literal that may stand for the root, if it is the best so far and lengthens no critical path. */
  offer(literal: Literal): void {
    if (literal < 0) return;
    const before = this.#changes.length;
    const size = this.#take(literal >> 1, this.budget);
    this.#restore(before);
    if (size > this.budget) return;
    const arrival = this.#arrivalOf(literal >> 1, this.#load);
    if (
      arrival > Math.max(this.#timing.required[this.#target], this.#timing.arrivals[this.#target]) ||
      (size === this.budget && arrival >= this.#arrival)
    )
      return;
    this.best = literal;
    this.budget = size;
    this.#arrival = arrival;
  }

  /** Counts the best candidate as built, so that the next root may share its gates. */
  hold(): void {
    this.#take(this.best >> 1, Infinity);
  }

  close(): void {
    this.#restore(0);
  }

  #release(node: number, depth: number): number {
    const { gates, fanins, references, firstGate } = this.#network;
    let size = sizeOf(this.#network, node);
    for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++) {
      const fanin = fanins[3 * node + pin] >> 1;
      if (depth === 0 && references[fanin] === 1) this.#change(fanin, 1);
      this.#change(fanin, -1);
      if (references[fanin] === 0 && fanin >= firstGate) size += this.#release(fanin, depth - 1);
    }
    return size;
  }

  /** Counts a node as needed, and returns the size that this adds. It gives up once that is past `limit`. */
  #take(node: number, limit: number): number {
    const { gates, fanins, references, firstGate } = this.#network;
    if (node < firstGate || references[node] > 0) return 0;
    let size = sizeOf(this.#network, node);
    this.#change(node, 1);
    for (let pin = 0; pin < FANIN_COUNTS[gates[node]] && size <= limit; pin++)
      size += this.#take(fanins[3 * node + pin] >> 1, limit - size);
    return size;
  }

  /** When a node would settle with `load` more on it; `Infinity` if that made it late for its other readers. */
  #arrivalOf(node: number, load: number): number {
    const { gates, fanins, references, fanouts, firstGate } = this.#network;
    if (node < firstGate) return 0;
    if (references[node] > 0) {
      let relief = 0;
      if (fanouts[node].length <= MANY_READERS)
        for (const reader of fanouts[node]) if (references[reader] === 0) relief += pinLoad(gates[reader]);
      const slowdown = load > relief ? this.#timing.slowdownOf(node, load - relief) : 0;
      const arrival = this.#timing.arrivals[node] + slowdown;
      return slowdown > 0 && arrival > this.#timing.required[node] + LOAD_TOLERANCE ? Infinity : arrival;
    }
    let start = 0;
    for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++)
      start = Math.max(start, this.#arrivalOf(fanins[3 * node + pin] >> 1, pinLoad(gates[node])));
    return start + gateDelay(gates[node]) + load;
  }

  #change(node: number, step: number): void {
    this.#network.references[node] += step;
    this.#changes.push(node, step);
  }

  #restore(length: number): void {
    const changes = this.#changes;
    while (changes.length > length) {
      const step = changes.pop()!;
      this.#network.references[changes.pop()!] -= step;
    }
  }
}

// Sizes and delays that hold roughly for any static CMOS library. They steer optimisation, and are never reported.
import { FANIN_COUNTS, Gate } from "../../circuit/netlist.js";
import { withRoom } from "../../support/arrays.js";
import type { Network } from "../network.js";

export const AND_SIZE = 4;
export const XOR_SIZE = 11;
export const HALF_ADDER_SAVING = 4;

/** Delays are in the time that an inverter takes to charge its own input, and loads in such inputs. */
interface Estimate {
  readonly size: number;
  /** The kind of gate with which it makes an adder, and what sharing that cell saves. */
  readonly twin: number;
  readonly saving: number;
  readonly delay: number;
  readonly load: number;
}

const ESTIMATES: Readonly<Record<number, Estimate>> = {
  [Gate.And]: { size: AND_SIZE, twin: Gate.Xor, saving: HALF_ADDER_SAVING, delay: 1.5, load: 1.5 },
  [Gate.Xor]: { size: XOR_SIZE, twin: Gate.And, saving: HALF_ADDER_SAVING, delay: 6.5, load: 3 },
  [Gate.FullSum]: { size: 21, twin: Gate.FullCarry, saving: 13, delay: 12, load: 3 },
  [Gate.FullCarry]: { size: 13, twin: Gate.FullSum, saving: 13, delay: 8, load: 3 },
  [Gate.Keep]: { size: 0, twin: Gate.Constant, saving: 0, delay: 0, load: 1.5 },
};

/** A greater load gets buffers, and then costs little more. */
const MAX_LOAD = 20;
/** The gates through which one edit is followed. It keeps the work linear in long chains. */
const MAX_FOLLOWED = 64;

/** The other half of the adder that a gate belongs to, or 0. */
export const otherHalfOf = (network: Network, node: number): number =>
  network.twinOf(node, ESTIMATES[network.gates[node]].twin);

/** What a gate adds to the size of the other live gates. */
export function sizeOf(network: Network, node: number): number {
  const gate = network.gates[node];
  const { size, saving } = ESTIMATES[gate];
  return otherHalfOf(network, node) > 0 && network.twinOf(node, gate) === 0 ? size - saving : size;
}

export function totalSize(network: Network): number {
  return network.topologicalOrder().reduce((total, node) => {
    const { size, saving } = ESTIMATES[network.gates[node]];
    const isShared = network.gates[node] === Gate.Xor || network.gates[node] === Gate.FullSum;
    return total + size - (isShared && otherHalfOf(network, node) > 0 ? saving : 0);
  }, 0);
}

export const plainSize = (gate: number): number => ESTIMATES[gate].size;
export const gateDelay = (gate: number): number => ESTIMATES[gate].delay;
export const pinLoad = (gate: number): number => ESTIMATES[gate].load;

/**
 * When each node settles, and when it must for the outputs to meet a deadline.
 * An edit that slows a path is followed through at once, and one that quickens it is only seen as its nodes come up.
 */
export class Timing {
  arrivals: Float64Array;
  required: Float64Array;
  /** When the last output settled, before any edit. */
  readonly delay: number;
  readonly #network: Network;
  #known: number;

  /** By default the deadline is the network's own delay. */
  constructor(network: Network, order: readonly number[], deadline?: number) {
    this.#network = network;
    this.#known = network.size;
    this.arrivals = new Float64Array(network.size);
    this.required = new Float64Array(network.size).fill(Infinity);
    for (const node of order) this.refresh(node);
    this.delay = network.outputs.reduce((latest, output) => Math.max(latest, this.arrivals[output >> 1]), 0);
    for (const output of network.outputs) this.required[output >> 1] = Math.max(deadline ?? 0, this.delay);
    for (let at = order.length - 1; at >= 0; at--) this.#tightenFanins(order[at]);
  }

  /** The time that a node takes to charge its readers. Inputs are ideal drivers. */
  loadOf(node: number): number {
    const { gates, fanouts, references, firstGate } = this.#network;
    if (node < firstGate) return 0;
    let load = Math.max(0, references[node] - fanouts[node].length);
    for (const reader of fanouts[node]) if ((load += pinLoad(gates[reader])) > MAX_LOAD) return MAX_LOAD;
    return load;
  }

  /** How much later a node would settle with `more` load. */
  slowdownOf(node: number, more: number): number {
    return node < this.#network.firstGate ? 0 : Math.min(more, MAX_LOAD - this.loadOf(node));
  }

  /** Works out a node's arrival from those of its fan-ins, and says whether it has become later. */
  refresh(node: number): boolean {
    const { arrivals } = this;
    const { gates, fanins } = this.#network;
    const before = arrivals[node];
    const at = 3 * node;
    const start = Math.max(arrivals[fanins[at] >> 1], arrivals[fanins[at + 1] >> 1], arrivals[fanins[at + 2] >> 1]);
    arrivals[node] = start + gateDelay(gates[node]) + this.loadOf(node);
    return arrivals[node] > before;
  }

  /** Follows through that `heir` has taken the place of `old`. `touched` are the gates that this made or loaded. */
  follow(old: number, heir: number, touched: readonly number[], isSettled: (node: number) => boolean): void {
    const { size, fanouts, references } = this.#network;
    this.arrivals = withRoom(this.arrivals, size);
    this.required = withRoom(this.required, size).fill(Infinity, this.#known, size);
    this.#known = size;
    const slowed = touched.toReversed();
    for (let steps = 0; steps < MAX_FOLLOWED && slowed.length > 0; steps++) {
      const node = slowed.pop()!;
      if (references[node] > 0 && this.refresh(node))
        for (const reader of fanouts[node]) if (isSettled(reader)) slowed.push(reader);
    }
    this.required[heir] = Math.min(this.required[heir], this.required[old]);
    const hurried = touched.toReversed();
    for (let at = 0; at < MAX_FOLLOWED && at < hurried.length; at++) this.#tightenFanins(hurried[at], hurried);
  }

  #tightenFanins(node: number, tightened?: number[]): void {
    const { gates, fanins, firstGate } = this.#network;
    if (node < firstGate) return;
    const start = this.required[node] - gateDelay(gates[node]) - this.loadOf(node);
    for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++) {
      const fanin = fanins[3 * node + pin] >> 1;
      if (start >= this.required[fanin]) continue;
      this.required[fanin] = start;
      tightened?.push(fanin);
    }
  }
}

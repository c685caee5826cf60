import { FANIN_COUNTS, Gate } from "../circuit/netlist.js";
import { withRoom } from "../support/arrays.js";
import type { GateGraph, Literal } from "./gate-graph.js";

/** A point in a network's history, to which `undo` goes back. */
export interface Checkpoint {
  readonly size: number;
  readonly edits: number;
}

/** An earlier gate and fan-ins of a node; or, with ~index for a node, an earlier literal of that output as `x`. */
type Edit = readonly [node: number, gate: number, x: Literal, y: Literal, z: Literal];

/**
 * Logic that can be edited in place: two-input ANDs and XORs, the sums and carries of full adders, and kept wires, with
 * free inversions. Node 0 is the constant 0, and the inputs follow. Trivial gates are folded and equal ones are shared.
 *
 * A gate is **live** while an output depends on it. A new one is not, so making gates and pricing them disturbs nothing.
 * Gates are numbered in topological order until the first substitution.
 *
 * @example
 * const before = network.checkpoint();
 * network.substitute(node, network.and(x, y ^ 1));
 * if (!isBetter(network)) network.undo(before);
 */
export class Network implements GateGraph {
  /** These three arrays are replaced as the network grows. */
  gates = new Uint8Array(0);
  fanins = new Int32Array(0);
  /** By node: how many live gates and outputs read it. */
  references = new Int32Array(0);
  /** By node: the live gates that read it. */
  readonly fanouts: number[][] = [];
  readonly firstGate: number;
  readonly #outputs: Literal[] = [];
  /** A hash table of the gates by the nodes that they read: each bucket's first gate, and each gate's next. */
  #buckets = new Int32Array(256);
  #next = new Int32Array(0);
  readonly #edits: Edit[] = [];
  readonly #pending: number[] = [];
  /** The gates whose readers are being moved. No other reader may be given to them meanwhile. */
  readonly #leaving = new Set<number>();

  /** Without `shares`, equal gates stay apart, as redundancy needs. */
  constructor(
    inputs: number,
    readonly shares = true,
  ) {
    this.firstGate = 1 + inputs;
    for (let node = 0; node < this.firstGate; node++) this.#append(node === 0 ? Gate.Constant : Gate.Input, 0, 0, 0);
  }

  /** All nodes, live or not. */
  get size(): number {
    return this.fanouts.length;
  }

  get outputs(): readonly Literal[] {
    return this.#outputs;
  }

  addOutput(literal: Literal): void {
    this.#outputs.push(literal);
    this.#count(literal >> 1, 1);
  }

  faninsOf(node: number): Literal[] {
    return Array.from(this.fanins.subarray(3 * node, 3 * node + FANIN_COUNTS[this.gates[node]]));
  }

  and(x: Literal, y: Literal): Literal {
    if (x > y) return this.and(y, x);
    if (x === 0 || x === (y ^ 1)) return 0;
    return x === 1 || x === y ? y : this.#shared(Gate.And, x, y, 0);
  }

  or(x: Literal, y: Literal): Literal {
    return this.and(x ^ 1, y ^ 1) ^ 1;
  }

  xor(x: Literal, y: Literal): Literal {
    if (x > y) return this.xor(y, x);
    return x <= 1 || x >> 1 === y >> 1 ? x ^ y : this.#shared(Gate.Xor, x & ~1, y & ~1, 0) ^ ((x ^ y) & 1);
  }

  sum(x: Literal, y: Literal, z: Literal): Literal {
    if (x > y || y > z) return x > y ? this.sum(y, x, z) : this.sum(x, z, y);
    if (x <= 1 || x >> 1 === y >> 1) return this.xor(this.xor(x, y), z);
    if (y >> 1 === z >> 1) return x ^ y ^ z;
    return this.#shared(Gate.FullSum, x & ~1, y & ~1, z & ~1) ^ ((x ^ y ^ z) & 1);
  }

  /** The majority. Its first fan-in is never inverted, since inverting all three inverts the result. */
  carry(x: Literal, y: Literal, z: Literal): Literal {
    if (x > y || y > z) return x > y ? this.carry(y, x, z) : this.carry(x, z, y);
    if (x >> 1 === y >> 1) return x === y ? x : z;
    if (y >> 1 === z >> 1) return y === z ? y : x;
    if (x <= 1) return x === 0 ? this.and(y, z) : this.or(y, z);
    const flip = x & 1;
    return this.#shared(Gate.FullCarry, x ^ flip, y ^ flip, z ^ flip) ^ flip;
  }

  /** A gate of one of this network's own kinds. */
  gate(gate: number, x: Literal, y: Literal, z: Literal): Literal {
    if (gate === Gate.And) return this.and(x, y);
    if (gate === Gate.Xor) return this.xor(x, y);
    if (gate === Gate.Keep) return 2 * this.#append(gate, x, 0, 0);
    return gate === Gate.FullSum ? this.sum(x, y, z) : this.carry(x, y, z);
  }

  /** Another live gate of kind `gate` on the same nodes, such as the other half of an adder, or 0. */
  twinOf(node: number, gate: number): number {
    const { fanins } = this;
    const x = fanins[3 * node] >> 1;
    const y = fanins[3 * node + 1] >> 1;
    const z = fanins[3 * node + 2] >> 1;
    for (let other = this.#buckets[this.#bucketOf(x, y, z)]; other !== 0; other = this.#next[other]) {
      if (other === node || this.gates[other] !== gate || this.references[other] === 0) continue;
      if (fanins[3 * other] >> 1 === x && fanins[3 * other + 1] >> 1 === y && fanins[3 * other + 2] >> 1 === z)
        return other;
    }
    return 0;
  }

  /** The live gates, each after its fan-ins, and otherwise in the order of their numbers. */
  topologicalOrder(): number[] {
    const order: number[] = [];
    const isSeen = new Uint8Array(this.size).fill(1, 0, this.firstGate);
    // A gate waits beneath its fan-ins as ~node.
    const stack: number[] = [];
    for (let node = this.size - 1; node >= this.firstGate; node--) if (this.references[node] > 0) stack.push(node);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node < 0) order.push(~node);
      if (node < 0 || isSeen[node]) continue;
      isSeen[node] = 1;
      stack.push(~node, this.fanins[3 * node + 2] >> 1, this.fanins[3 * node + 1] >> 1, this.fanins[3 * node] >> 1);
    }
    return order;
  }

  /**
   * Makes all that read `node` read `literal`, which must not depend on it. A reader that thereby becomes trivial, or
   * equal to another gate, is substituted in its turn.
   */
  substitute(node: number, literal: Literal): void {
    for (const stack = [[node, literal]]; stack.length > 0;) {
      const [old, replacement] = stack.at(-1)!;
      this.#leaving.add(old);
      const moved = (from: Literal): Literal => (from >> 1 === old ? replacement ^ (from & 1) : from);
      const reader = this.fanouts[old].at(-1);
      if (reader === undefined) {
        for (let index = 0; this.references[old] > 0; index++) {
          const output = this.#outputs[index];
          if (output >> 1 === old) this.#edits.push(this.#apply([~index, 0, moved(output), 0, 0]));
        }
        this.#leaving.delete(old);
        stack.pop();
        continue;
      }
      const [x, y = 0, z = 0] = this.faninsOf(reader).map(moved);
      const { size } = this;
      const made = this.gate(this.gates[reader], x, y, z);
      if (made !== 2 * size) stack.push([reader, made]);
      else this.#edits.push(this.#apply([reader, ...this.#pop()]));
    }
  }

  checkpoint(): Checkpoint {
    return { size: this.size, edits: this.#edits.length };
  }

  /** Takes back the substitutions since a checkpoint, and forgets the gates made since. */
  undo({ size, edits }: Checkpoint): void {
    while (this.#edits.length > edits) this.#apply(this.#edits.pop()!);
    while (this.size > size) this.#pop();
  }

  /** Changes a live gate or an output, and returns the edit that would change it back. */
  #apply([node, gate, x, y, z]: Edit): Edit {
    if (node < 0) {
      const old = this.#outputs[~node];
      this.#outputs[~node] = x;
      this.#count(x >> 1, 1);
      this.#count(old >> 1, -1);
      return [node, 0, old, 0, 0];
    }
    const old = this.faninsOf(node);
    const inverse: Edit = [node, this.gates[node], old[0], old[1] ?? 0, old[2] ?? 0];
    this.#unlink(node);
    this.#define(node, gate, x, y, z);
    // The new fan-ins come before the old ones go, so that the counting stops at the logic that they share.
    for (const fanin of this.faninsOf(node)) this.#count(this.#read(node, fanin, 1), 1);
    for (const fanin of old) this.#count(this.#read(node, fanin, -1), -1);
    return inverse;
  }

  /** Adds or removes one reference, and brings to life or drops what hangs on it. */
  #count(root: number, step: 1 | -1): void {
    for (let node: number | undefined = root; node !== undefined; node = this.#pending.pop()) {
      if ((this.references[node] += step) !== (step > 0 ? 1 : 0)) continue;
      for (let pin = 0; pin < FANIN_COUNTS[this.gates[node]]; pin++)
        this.#pending.push(this.#read(node, this.fanins[3 * node + pin], step));
    }
  }

  /** Enters or strikes out a reader among the fan-outs of `fanin`, and returns the node of that. */
  #read(reader: number, fanin: Literal, step: 1 | -1): number {
    const readers = this.fanouts[fanin >> 1];
    if (step > 0) readers.push(reader);
    else readers.splice(readers.lastIndexOf(reader), 1);
    return fanin >> 1;
  }

  #shared(gate: number, x: Literal, y: Literal, z: Literal): Literal {
    const { gates, fanins } = this;
    const first = this.shares ? this.#buckets[this.#bucketOf(x >> 1, y >> 1, z >> 1)] : 0;
    let found = 0;
    // An edit can leave a dead gate that equals a live one.
    for (let node = first; node !== 0 && !(found > 0 && this.references[found] > 0); node = this.#next[node]) {
      const at = 3 * node;
      if (gates[node] !== gate || fanins[at] !== x || fanins[at + 1] !== y || fanins[at + 2] !== z) continue;
      if (this.#leaving.size === 0 || !this.#leaving.has(node)) found = node;
    }
    return 2 * (found || this.#append(gate, x, y, z));
  }

  #append(gate: number, x: Literal, y: Literal, z: Literal): number {
    const node = this.size;
    if (node === this.gates.length) {
      this.gates = withRoom(this.gates, Math.max(node + 1, 128));
      this.fanins = withRoom(this.fanins, 3 * Math.max(node + 1, 128));
      this.references = withRoom(this.references, Math.max(node + 1, 128));
      this.#next = new Int32Array(this.gates.length);
      this.#buckets = new Int32Array(1 << (33 - Math.clz32(this.gates.length)));
      for (let other = this.firstGate; other < node; other++) this.#link(other);
    }
    this.fanouts.push([]);
    this.#define(node, gate, x, y, z);
    return node;
  }

  /** Forgets the last gate, which is not live, and returns what it was. */
  #pop(): [gate: number, x: Literal, y: Literal, z: Literal] {
    const node = this.size - 1;
    this.#unlink(node);
    this.fanouts.pop();
    return [this.gates[node], this.fanins[3 * node], this.fanins[3 * node + 1], this.fanins[3 * node + 2]];
  }

  #define(node: number, gate: number, x: Literal, y: Literal, z: Literal): void {
    this.gates[node] = gate;
    this.fanins[3 * node] = x;
    this.fanins[3 * node + 1] = y;
    this.fanins[3 * node + 2] = z;
    if (node >= this.firstGate) this.#link(node);
  }

  #bucketOf(x: number, y: number, z: number): number {
    const hash = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35);
    return (hash ^ (hash >>> 15)) & (this.#buckets.length - 1);
  }

  #bucketAt(node: number): number {
    return this.#bucketOf(this.fanins[3 * node] >> 1, this.fanins[3 * node + 1] >> 1, this.fanins[3 * node + 2] >> 1);
  }

  #link(node: number): void {
    const bucket = this.#bucketAt(node);
    this.#next[node] = this.#buckets[bucket];
    this.#buckets[bucket] = node;
  }

  #unlink(node: number): void {
    const bucket = this.#bucketAt(node);
    let before = this.#buckets[bucket];
    if (before === node) this.#buckets[bucket] = this.#next[node];
    else {
      while (this.#next[before] !== node) before = this.#next[before];
      this.#next[before] = this.#next[node];
    }
  }
}

import { FANIN_COUNTS, Gate, gateOutput } from "../../circuit/netlist.js";
import { range, withRoom } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import type { Network } from "../network.js";

const MAX_LEAVES = 8;
/** Of a truth table over the leaves. */
export const WORDS = 2 ** MAX_LEAVES / 32;
const MAX_INNER = 40;
const MAX_DIVISORS = 32;
/** Of the gates after the root, through which its don't-cares are looked for. */
const MAX_FOLLOWERS = 8;
/** A node of more readers than this is not searched for divisors among them. */
const MAX_FANOUT = 24;
const SLOTS = MAX_LEAVES + MAX_INNER + MAX_DIVISORS + MAX_FOLLOWERS + 4;

/** The leaves' tables, with the rows shuffled: the first word is then a fair sample, and most comparisons end on it. */
function leafTables(): Int32Array {
  const random = new Random(1);
  const rows = range(32 * WORDS);
  rows.forEach((_, at) => {
    const other = random.below(at + 1);
    [rows[at], rows[other]] = [rows[other], rows[at]];
  });
  const tables = new Int32Array(SLOTS * WORDS);
  for (let leaf = 0; leaf < MAX_LEAVES; leaf++)
    rows.forEach((row, at) => (tables[(1 + leaf) * WORDS + (at >> 5)] |= ((row >> leaf) & 1) << at));
  return tables;
}

let blankTables: Int32Array | undefined;

/**
 * The logic around a gate, as truth tables over a few leaves. Combinations that the logic cannot give never appear in
 * them, and `care` leaves out those on which the gate makes no difference to the gates after it.
 *
 *     followers     ○   ○        read the root
 *                  ╱ ╲ ╱ ╲
 *     root, sides ○   ●   ○      divisors: all that is decided by the leaves and does not read the root
 *                ╱ ╲ ╱ ╲ ╱ ╲
 *     leaves    ○   ○   ○   ○
 */
export class Window {
  readonly divisors: number[] = [];
  /** Where the table of each divisor starts. */
  readonly offsets: number[] = [];
  /** `WORDS` for each slot. Slot 0 is the constant 0. */
  readonly tables = (blankTables ??= leafTables()).slice();
  readonly care = new Int32Array(WORDS);
  /** The tables with the root inverted. */
  readonly #flipped = new Int32Array(SLOTS * WORDS);
  readonly #network: Network;
  /** By node: its slot, 0 outside the window, and −1 if it is inside but has no table yet. */
  #slots = new Int32Array(0);
  readonly #members: number[] = [];
  #leaves: readonly number[] = [];
  #used = 0;

  constructor(network: Network) {
    this.#network = network;
  }

  /** Where a node's table starts. */
  offsetOf(node: number): number {
    return this.#slots[node] * WORDS;
  }

  /** Returns the nodes under the root. `isBefore` accepts only nodes that do not depend on the root. */
  moveTo(root: number, isBefore: (node: number) => boolean): readonly number[] {
    while (this.#members.length > 0) this.#slots[this.#members.pop()!] = 0;
    this.#slots = withRoom(this.#slots, this.#network.size);
    this.#leaves = this.#findLeaves(root, isBefore);
    return this.#members;
  }

  /** `twin` is the other half of the root's adder, or 0. */
  simulate(root: number, twin: number): void {
    const { divisors } = this;
    const leaves = this.#leaves;
    divisors.length = 0;
    leaves.forEach((leaf, index) => (this.#slots[leaf] = 1 + index));
    divisors.push(...leaves);
    this.#used = 1 + MAX_LEAVES;
    for (const node of this.#members) if (node !== root) this.#simulateCone(node);
    this.#addSides(root, twin);
    this.offsets.length = 0;
    for (const divisor of divisors) this.offsets.push(this.offsetOf(divisor));
    this.#simulate(root);
    if (twin > 0) this.#simulate(twin);
    this.#findCare(root);
  }

  /** Grows the window where that adds the fewest leaves, which takes in paths that meet again. */
  #findLeaves(root: number, isBefore: (node: number) => boolean): number[] {
    const { gates, fanins, fanouts } = this.#network;
    const slots = this.#slots;
    const leaves: number[] = [];
    const enter = (node: number): void => {
      if (slots[node] !== 0) return;
      slots[node] = -1;
      this.#members.push(node);
      leaves.push(node);
    };
    const open = (node: number): void => {
      for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++) enter(fanins[3 * node + pin] >> 1);
    };
    open(root);
    if (fanouts[root].length <= 2) {
      for (const reader of fanouts[root]) {
        if (gates[reader] !== Gate.And) continue;
        const side = (fanins[3 * reader] >> 1) ^ (fanins[3 * reader + 1] >> 1) ^ root;
        if (isBefore(side)) enter(side);
      }
    }
    for (let inner = 0; inner < MAX_INNER; inner++) {
      let best = -1;
      let fewest = MAX_LEAVES - leaves.length + 2;
      for (let at = 0; at < leaves.length && fewest > 0; at++) {
        const pins = FANIN_COUNTS[gates[leaves[at]]];
        let added = pins < 2 ? Infinity : 0;
        for (let pin = 0; pin < pins; pin++) if (slots[fanins[3 * leaves[at] + pin] >> 1] === 0) added++;
        if (added < fewest) [best, fewest] = [at, added];
      }
      if (best < 0) break;
      open(leaves.splice(best, 1)[0]);
    }
    return leaves;
  }

  #simulateCone(node: number): void {
    if (this.#slots[node] > 0) return;
    const { gates, fanins } = this.#network;
    for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++) this.#simulateCone(fanins[3 * node + pin] >> 1);
    this.#simulate(node);
    this.divisors.push(node);
  }

  #addSides(root: number, twin: number): void {
    const { divisors } = this;
    for (let at = 0; at < divisors.length; at++) {
      const readers = this.#network.fanouts[divisors[at]];
      if (readers.length > MAX_FANOUT) continue;
      for (const reader of readers) {
        if (divisors.length >= MAX_DIVISORS) return;
        if (reader === root || reader === twin || !this.#canJoin(reader)) continue;
        this.#simulate(reader);
        divisors.push(reader);
      }
    }
  }

  /** Inverts the root, follows that through the gates that the window decides, and sees where it gets out. */
  #findCare(root: number): void {
    const { fanouts, references } = this.#network;
    const { tables, care } = this;
    const followers = [root];
    for (const node of followers) {
      if (fanouts[node].length > MAX_FOLLOWERS) continue;
      for (const reader of fanouts[node]) {
        if (followers.length > MAX_FOLLOWERS || !this.#canJoin(reader)) continue;
        this.#simulate(reader);
        followers.push(reader);
      }
    }
    const getsOut = (node: number): boolean =>
      references[node] > fanouts[node].length || fanouts[node].some((reader) => !followers.includes(reader));
    care.fill(getsOut(root) ? -1 : 0);
    if (care[0] !== 0) return;
    const flipped = this.#flipped;
    flipped.set(tables.subarray(0, this.#used * WORDS));
    for (let word = 0; word < WORDS; word++) flipped[this.offsetOf(root) + word] ^= -1;
    for (const node of followers.slice(1)) {
      this.#evaluate(flipped, node);
      const at = this.offsetOf(node);
      if (getsOut(node)) for (let word = 0; word < WORDS; word++) care[word] |= tables[at + word] ^ flipped[at + word];
    }
  }

  #canJoin(node: number): boolean {
    const { gates, fanins } = this.#network;
    if (this.#slots[node] !== 0 || gates[node] === Gate.Keep) return false;
    for (let pin = 0; pin < FANIN_COUNTS[gates[node]]; pin++)
      if (this.#slots[fanins[3 * node + pin] >> 1] === 0) return false;
    return true;
  }

  #simulate(node: number): void {
    if (this.#slots[node] === 0) this.#members.push(node);
    this.#slots[node] = this.#used++;
    this.#evaluate(this.tables, node);
  }

  #evaluate(tables: Int32Array, node: number): void {
    const { gates, fanins } = this.#network;
    const gate = gates[node];
    const at = this.offsetOf(node);
    const x = this.offsetOf(fanins[3 * node] >> 1);
    const y = this.offsetOf(fanins[3 * node + 1] >> 1);
    const z = this.offsetOf(fanins[3 * node + 2] >> 1);
    const xFlip = -(fanins[3 * node] & 1);
    const yFlip = -(fanins[3 * node + 1] & 1);
    const zFlip = -(fanins[3 * node + 2] & 1);
    if (gate === Gate.And)
      for (let word = 0; word < WORDS; word++)
        tables[at + word] = (tables[x + word] ^ xFlip) & (tables[y + word] ^ yFlip);
    else
      for (let word = 0; word < WORDS; word++)
        tables[at + word] = gateOutput(
          gate,
          tables[x + word] ^ xFlip,
          tables[y + word] ^ yFlip,
          tables[z + word] ^ zFlip,
        );
  }
}

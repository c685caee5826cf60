// Branch and bound over the input bits. With some of them set, a three-valued simulation tells which rows of each
// term's table are still possible, and the best of those rows add up to a bound.
import { coneOf, Gate, gateOutput, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import type { Pause } from "../../runtime/pause.js";
import { range } from "../../support/arrays.js";
import { maxOf } from "../../support/integers.js";
import type { TermSum } from "./terms.js";

/** What a wire can be: bit 0 is set if it can be 0, and bit 1 if it can be 1. */
const [LOW, HIGH, OPEN] = [1, 2, 3];

/** By a gate's kind and the states of its three fan-ins, two bits each: its own state. */
function stateTable(): Uint8Array {
  return new Uint8Array(64 * Gate.Keep).map((_, at) => {
    const allows = (row: number): boolean => range(3).every((pin) => (at >> (2 * pin + ((row >> pin) & 1))) & 1);
    const rows = at >> 6 > Gate.Input ? range(8).filter(allows) : [];
    return rows.reduce((state, row) => state | (1 << (gateOutput(at >> 6, row, row >> 1, row >> 2) & 1)), 0);
  });
}

/** The inputs to search among. */
export interface Domain {
  /** 1 on all of them. It prunes the search. */
  readonly wire: Wire;
  readonly has: (input: bigint) => boolean;
  /** Likely inputs, by their numbers. */
  readonly starts: readonly bigint[];
}

export interface Question {
  /** The largest of the sum times any of these is sought: 1 and −1 together give its largest magnitude. */
  readonly signs: readonly bigint[];
  /** The search ends once it knows whether this can be passed. */
  readonly goal?: bigint;
  /** Gates and table rows to visit, at about 10^8 a second. */
  readonly work: number;
  /** Input bits that are not to vary, by their place. */
  readonly held?: ReadonlyMap<number, boolean>;
}

export interface Maximum {
  /** The best that was found. */
  readonly best?: { readonly value: bigint; readonly input: bigint };
  /** Proved. */
  readonly atMost: bigint;
}

/** Some inputs set, and the rest open. */
interface Branch {
  readonly states: Uint8Array;
  readonly sign: bigint;
  readonly bound: bigint;
  /** The input to set next; −1 if all are set. */
  readonly next: number;
}

interface Table {
  readonly leaves: readonly Wire[];
  /** From the least value up. */
  readonly rows: Uint16Array;
  readonly values: readonly bigint[];
  readonly sizes: Float64Array;
}

export class ExtremeSearch {
  readonly #sum: TermSum;
  readonly #domain: Domain;
  readonly #netlist: Netlist;
  readonly #gates: Int32Array;
  readonly #tables: readonly Table[];
  readonly #stateTable = stateTable();
  readonly #states: Uint8Array;
  /** How much of the gap between the terms' extremes hangs on each wire. */
  readonly #stakes: Float64Array;
  #work = 0;

  constructor(sum: TermSum, domain: Domain = { wire: ONE, has: () => true, starts: [] }) {
    const { netlist } = sum.net;
    this.#sum = sum;
    this.#domain = domain;
    this.#netlist = netlist;
    const inCone = coneOf(netlist, [domain.wire, ...sum.terms.flatMap(({ leaves }) => leaves)]);
    this.#gates = Int32Array.from(
      range(inCone.length).filter((node) => inCone[node] && netlist.gates[node] > Gate.Input),
    );
    this.#states = new Uint8Array(inCone.length);
    this.#states[ZERO] = LOW;
    this.#states[ONE] = HIGH;
    this.#stakes = new Float64Array(inCone.length);
    this.#tables = sum.terms.map(({ leaves, values }) => {
      const rows = range(values.length).sort((x, y) => (values[x] < values[y] ? -1 : values[x] > values[y] ? 1 : 0));
      const sorted = rows.map((row) => values[row]);
      return { leaves, rows: Uint16Array.from(rows), values: sorted, sizes: Float64Array.from(sorted, Number) };
    });
  }

  async maximise({ signs, goal, work, held }: Question, pause: Pause): Promise<Maximum> {
    const limit = this.#work + work;
    const first = new Uint8Array(this.#sum.inputs.length).fill(OPEN);
    held?.forEach((isOne, place) => (first[place] = isOne ? HIGH : LOW));
    const open = signs.flatMap((sign) => this.#branch(first, sign) ?? []).sort(byBound);
    let best: Branch | undefined;
    const offer = (leaf: Branch | undefined): void => {
      if (leaf && (!best || leaf.bound > best.bound) && this.#domain.has(numberOf(leaf.states))) best = leaf;
    };
    const isSettled = (): boolean => {
      const [high, low] = [open.at(-1)?.bound, best?.bound];
      if (high === undefined || (low !== undefined && low >= high)) return true;
      return goal !== undefined && ((low !== undefined && low > goal) || high <= goal);
    };

    // Good inputs come first, since they prune the rest.
    for (const root of open.toReversed()) {
      const starts = this.#domain.starts.map((input) =>
        first.map((state, place) => (state !== OPEN ? state : (input >> BigInt(place)) & 1n ? HIGH : LOW)),
      );
      const leaves = isSettled() ? [] : starts.flatMap((states) => this.#branch(states, root.sign) ?? []);
      leaves.forEach(offer);
      for (const start of [() => leaves.sort(byBound).at(-1), () => this.#dive(root)]) {
        if (isSettled() || (best && best.bound >= root.bound)) break;
        offer(this.#climb(start(), first, root.bound, limit));
        await pause();
      }
    }
    while (!isSettled() && this.#work < limit) {
      for (const child of this.#childrenOf(open.pop()!)) {
        if (child.next < 0) offer(child);
        else if (!best || child.bound > best.bound) open.splice(placeFor(open, child), 0, child);
      }
      await pause();
    }
    const bounds = [open.at(-1), best].flatMap((branch) => branch?.bound ?? []);
    return {
      best: best && { value: best.bound, input: numberOf(best.states) },
      atMost: bounds.length > 0 ? maxOf(...bounds) : 0n,
    };
  }

  /** The better one last. */
  #childrenOf(parent: Branch): Branch[] {
    if (parent.next < 0) return [parent];
    return [LOW, HIGH]
      .flatMap((state) => this.#branch(parent.states.with(parent.next, state), parent.sign) ?? [])
      .sort(byBound);
  }

  #dive(root: Branch): Branch | undefined {
    let branch: Branch | undefined = root;
    while (branch && branch.next >= 0) branch = this.#childrenOf(branch).at(-1);
    return branch;
  }

  /** Flips one input after another for as long as that gains. */
  #climb(start: Branch | undefined, first: Uint8Array, top: bigint, limit: number): Branch | undefined {
    let leaf = start;
    const count = first.length;
    for (let place = 0, idle = 0; leaf && leaf.bound < top && idle < count && this.#work < limit; place++, idle++) {
      if (first[place % count] !== OPEN) continue;
      const other = this.#branch(leaf.states.with(place % count, leaf.states[place % count] ^ OPEN), leaf.sign);
      if (other && other.bound > leaf.bound) [leaf, idle] = [other, 0];
    }
    return leaf;
  }

  /** `undefined` if none of these inputs is in the domain. */
  #branch(inputStates: Uint8Array, sign: bigint): Branch | undefined {
    const { gates, fanins } = this.#netlist;
    const [states, stakes, table, order] = [this.#states, this.#stakes, this.#stateTable, this.#gates];
    const { inputs, constant } = this.#sum;
    states.set(inputStates, inputs[0]);
    for (let at = 0; at < order.length; at++) {
      const [node, pins] = [order[at], 3 * order[at]];
      const index = states[fanins[pins]] | (states[fanins[pins + 1]] << 2) | (states[fanins[pins + 2]] << 4);
      states[node] = table[(gates[node] << 6) | index];
    }
    this.#work += 2 * order.length + inputs.length;
    if (states[this.#domain.wire] === LOW) return undefined;

    stakes.fill(0);
    let total = constant;
    for (const term of this.#tables) total += this.#extremeOf(term, sign > 0n);
    return { states: inputStates, sign, bound: sign * total, next: this.#nextInput(inputStates) };
  }

  /** Also puts the term's gap at stake on its open leaves. */
  #extremeOf({ leaves, rows, values, sizes }: Table, isLargest: boolean): bigint {
    const states = this.#states;
    let [known, ones, open] = [0, 0, 0];
    for (let pin = 0; pin < leaves.length; pin++) {
      const state = states[leaves[pin]];
      if (state === OPEN) open++;
      else known |= 1 << pin;
      if (state === HIGH) ones |= 1 << pin;
    }
    let [low, high] = [0, rows.length - 1];
    while ((rows[low] & known) !== ones) low++;
    while ((rows[high] & known) !== ones) high--;
    this.#work += 8 + ((low + rows.length - high) >> 2);
    for (let pin = 0; open > 0 && pin < leaves.length; pin++)
      if (states[leaves[pin]] === OPEN) this.#stakes[leaves[pin]] += (sizes[high] - sizes[low]) / open;
    return values[isLargest ? high : low];
  }

  /** The open input with most at stake, once each gate has passed its own on to its open fan-ins. */
  #nextInput(inputStates: Uint8Array): number {
    const { fanins } = this.#netlist;
    const [states, stakes, order] = [this.#states, this.#stakes, this.#gates];
    if (!inputStates.includes(OPEN)) return -1;
    for (let at = order.length - 1; at >= 0; at--) {
      const [stake, pins] = [stakes[order[at]], 3 * order[at]];
      if (stake === 0) continue;
      let open = 0;
      for (let pin = pins; pin < pins + 3; pin++) if (states[fanins[pin]] === OPEN) open++;
      for (let pin = pins; pin < pins + 3; pin++) if (states[fanins[pin]] === OPEN) stakes[fanins[pin]] += stake / open;
    }
    const { inputs } = this.#sum;
    let next = -1;
    // Among equals the highest bit goes first, which settles a range soonest.
    inputStates.forEach((state, place) => {
      if (state === OPEN && (next < 0 || stakes[inputs[place]] >= stakes[inputs[next]])) next = place;
    });
    return next;
  }
}

function byBound(x: Branch, y: Branch): number {
  return x.bound < y.bound ? -1 : x.bound > y.bound ? 1 : 0;
}

/** After all of the same bound, so that ties go deeper. */
function placeFor(sorted: readonly Branch[], branch: Branch): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].bound <= branch.bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function numberOf(states: Uint8Array): bigint {
  return states.reduceRight((number, state) => (number << 1n) | (state === HIGH ? 1n : 0n), 0n);
}

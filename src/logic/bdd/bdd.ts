// Reduced ordered binary decision diagrams with complement edges, after Brace, Rudell and Bryant,
// "Efficient Implementation of a BDD Package".
import { Gate } from "../../circuit/netlist.js";
import { sumOf } from "../../support/integers.js";

/** A Boolean function: twice a node's index, plus 1 for its complement. Equal functions are equal numbers. */
export type Diagram = number;

export const FALSE: Diagram = 0;
export const TRUE: Diagram = 1;

/** An operation recurses once for each variable, whatever the netlist's depth, so this bounds the stack. */
export const MAX_VARIABLES = 2500;

const FIRST_CAPACITY = 64;
const MAX_CACHE_ENTRIES = 1 << 18;
/** An operation can run long without making a node, so steps are limited too. */
const STEPS_PER_NODE = 8;

/** A variable is 1 with probability `ones` / 2^`bits`. */
export interface Chance {
  readonly ones: bigint;
  readonly bits: bigint;
}

export const EVEN: Chance = { ones: 1n, bits: 1n };

/** The diagrams outgrew their limit. Those made so far remain valid. */
export class DiagramLimitError extends Error {
  override readonly name = "DiagramLimitError";
}

export function not(f: Diagram): Diagram {
  return f ^ 1;
}

/** Diagrams over `variables` variables, of which level 0 is tested first. No node is ever freed. */
export class Diagrams {
  /** Four places a node: its level, its low edge (never complemented), its high edge, and the next in its bucket. */
  #nodes = new Int32Array(4 * FIRST_CAPACITY);
  #buckets = new Int32Array(FIRST_CAPACITY);
  /** Four places an entry: the arguments of `ite`, and its result. */
  #cache = new Int32Array(4 * FIRST_CAPACITY);
  #size = 1;
  #steps = 0;

  constructor(
    readonly variables: number,
    /** It may be raised, to go on with work that it stopped. */
    public nodeLimit: number,
  ) {
    if (variables > MAX_VARIABLES) throw new DiagramLimitError(`over ${MAX_VARIABLES} variables`);
    this.#nodes[0] = variables;
  }

  /** The nodes made so far. */
  get size(): number {
    return this.#size;
  }

  variable(level: number): Diagram {
    if (!(level >= 0 && level < this.variables)) throw new RangeError(`there is no variable at level ${level}`);
    return this.#node(level, FALSE, TRUE);
  }

  /** The level of the first variable that `f` depends on; `variables` for a constant. */
  level(f: Diagram): number {
    return this.#nodes[(f >> 1) << 2];
  }

  /** `f` with the variable at `level` fixed. It must depend on no earlier variable. */
  cofactor(f: Diagram, level: number, value: number): Diagram {
    const at = (f >> 1) << 2;
    return this.#nodes[at] === level ? this.#nodes[at + 1 + value] ^ (f & 1) : f;
  }

  and(f: Diagram, g: Diagram): Diagram {
    return f < g ? this.ite(f, g, FALSE) : this.ite(g, f, FALSE);
  }

  or(f: Diagram, g: Diagram): Diagram {
    return not(this.and(not(f), not(g)));
  }

  xor(f: Diagram, g: Diagram): Diagram {
    return f < g ? this.ite(f, not(g), g) : this.ite(g, not(f), f);
  }

  /** `f ? g : h` */
  ite(f: Diagram, g: Diagram, h: Diagram): Diagram {
    if (f <= TRUE) return f === TRUE ? g : h;
    if (g >> 1 === f >> 1) g = g === f ? TRUE : FALSE;
    if (h >> 1 === f >> 1) h = h === f ? FALSE : TRUE;
    if (g === h) return g;
    if (g <= TRUE && h <= TRUE) return f ^ h;

    // A result and its complement share one entry.
    const flip = h & 1;
    g ^= flip;
    h ^= flip;
    const key = hash(f, g, h) << 2;
    let cache = this.#cache;
    let at = key & (cache.length - 1);
    if (cache[at] === f && cache[at + 1] === g && cache[at + 2] === h) return cache[at + 3] ^ flip;

    this.spend(1);
    const top = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.ite(this.cofactor(f, top, 0), this.cofactor(g, top, 0), this.cofactor(h, top, 0));
    const high = this.ite(this.cofactor(f, top, 1), this.cofactor(g, top, 1), this.cofactor(h, top, 1));
    const result = this.#node(top, low, high);
    cache = this.#cache;
    at = key & (cache.length - 1);
    cache[at] = f;
    cache[at + 1] = g;
    cache[at + 2] = h;
    cache[at + 3] = result;
    return result ^ flip;
  }

  /** What a netlist's gate computes from the diagrams of its three fan-in places. */
  gate(gate: number, x: Diagram, y: Diagram, z: Diagram): Diagram {
    switch (gate) {
      case Gate.Not:
        return not(x);
      case Gate.And:
      case Gate.HalfCarry:
        return this.and(x, y);
      case Gate.Or:
        return this.or(x, y);
      case Gate.Xor:
      case Gate.HalfSum:
        return this.xor(x, y);
      case Gate.Mux:
        return this.ite(x, y, z);
      case Gate.FullSum:
        return this.xor(this.xor(x, y), z);
      case Gate.FullCarry:
        return this.ite(this.xor(x, y), z, x);
      default:
        throw new TypeError(`node kind ${gate} is not a gate`);
    }
  }

  /** How many assignments make `f` true. Given a chance for each level: its probability, times 2^(Σ `bits`). */
  count(f: Diagram, chances?: readonly Chance[]): bigint {
    const all = 1n << (chances ? sumOf(chances.map(({ bits }) => bits)) : BigInt(this.variables));
    const counts = new Map<Diagram, bigint>([[FALSE, 0n]]);
    const visit = (edge: Diagram): bigint => {
      const node = edge & ~1;
      let count = counts.get(node);
      if (count === undefined) {
        const level = this.level(node);
        const { ones, bits } = chances?.[level] ?? EVEN;
        const low = visit(this.cofactor(node, level, 0));
        count = low + (((visit(this.cofactor(node, level, 1)) - low) * ones) >> bits);
        counts.set(node, count);
      }
      return edge === node ? count : all - count;
    };
    return visit(f);
  }

  /** A value for each level that makes `f` true, with 0 wherever there is a choice; `undefined` if there is none. */
  satisfy(f: Diagram): Uint8Array | undefined {
    if (f === FALSE) return undefined;
    const values = new Uint8Array(this.variables);
    while (f !== TRUE) {
      const level = this.level(f);
      values[level] = this.cofactor(f, level, 0) === FALSE ? 1 : 0;
      f = this.cofactor(f, level, values[level]);
    }
    return values;
  }

  /** Charges work on these diagrams to their limit. */
  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > STEPS_PER_NODE * this.nodeLimit) throw new DiagramLimitError("too many steps");
  }

  #node(level: number, low: Diagram, high: Diagram): Diagram {
    if (low === high) return low;
    const flip = low & 1;
    low ^= flip;
    high ^= flip;
    const nodes = this.#nodes;
    const bucket = hash(level, low, high) & (this.#buckets.length - 1);
    for (let at = this.#buckets[bucket]; at !== 0; at = nodes[at + 3]) {
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === level) return (at >> 1) | flip;
    }
    if (this.#size >= this.nodeLimit) throw new DiagramLimitError(`over ${this.nodeLimit} nodes`);
    if (this.#size === this.#buckets.length) this.#grow();
    const at = this.#size++ << 2;
    this.#nodes[at] = level;
    this.#nodes[at + 1] = low;
    this.#nodes[at + 2] = high;
    this.#link(at);
    return (at >> 1) | flip;
  }

  #link(at: number): void {
    const nodes = this.#nodes;
    const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (this.#buckets.length - 1);
    nodes[at + 3] = this.#buckets[bucket];
    this.#buckets[bucket] = at;
  }

  #grow(): void {
    const capacity = 4 * this.#size;
    const nodes = new Int32Array(4 * capacity);
    nodes.set(this.#nodes);
    this.#nodes = nodes;
    this.#buckets = new Int32Array(capacity);
    for (let node = 1; node < this.#size; node++) this.#link(node << 2);
    if (capacity <= MAX_CACHE_ENTRIES) this.#cache = new Int32Array(4 * capacity);
  }
}

function hash(x: number, y: number, z: number): number {
  const mixed = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

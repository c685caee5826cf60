import { range } from "../support/arrays.js";
import { InexactError } from "../support/errors.js";
import type { Instance } from "./model.js";
import { Gate, ONE, ZERO, type Bus, type Netlist, type Register, type Wire } from "./netlist.js";
import { NodeTable } from "./node-table.js";
import type { Tree } from "./structure.js";

/** The outputs of a half or full adder. */
export type SumAndCarry = {
  readonly sum: Wire;
  readonly carry: Wire;
};

/** A word of registers. */
export interface RegisterWord {
  /** What it holds during a cycle. */
  readonly value: Bus;
  /** Says, once, what it takes at each clock edge. */
  readonly load: (next: Bus) => void;
}

/** The `next` of a register that is still to be loaded. */
export const UNLOADED = -1;

/** Makes gates. It folds constants and trivial cases, and hands back the existing wire for a gate made before. */
export class Builder {
  readonly zero: Wire = ZERO;
  readonly one: Wire = ONE;
  /** @internal The reduction trees built so far. */
  readonly trees: Tree[] = [];
  /** @internal The name of each cell placed outside a tree, as in a divider's array. */
  readonly chainCells: string[] = [];
  /** @internal The registers made so far. */
  readonly registers: Register[] = [];
  /** @internal In a protected circuit, the gates of the original. */
  readonly core: Wire[] = [];
  /** @internal The cells that are kept as modules. */
  readonly instances: Instance[] = [];
  readonly #nodes = new NodeTable();
  /** The register behind each wire, by twice the wire plus the initial value. */
  readonly #delays = new Map<number, Wire>();
  #keeps = 0;

  /** @internal Everything made so far, used or not. */
  get netlist(): Netlist {
    return this.#nodes.netlist;
  }

  /** @internal New input bits. */
  input(width: number): Bus {
    return range(width).map(() => this.#nodes.input());
  }

  /** The low `width` bits of `value` in two's complement. */
  constant(value: bigint | number, width: number): Bus {
    return range(width).map((bit) => ((BigInt(value) >> BigInt(bit)) & 1n ? ONE : ZERO));
  }

  /** Registers whose next value may depend on their own, as an accumulator's does. A reset gives them `initial`. */
  register(width: number, initial: bigint | number = 0): RegisterWord {
    const first = this.registers.length;
    const value = this.input(width);
    this.constant(initial, width).forEach((bit, index) =>
      this.registers.push({ value: value[index], next: UNLOADED, initial: bit === ONE ? 1 : 0 }),
    );
    const load = (next: Bus): void => {
      if (next.length !== width)
        throw new InexactError("circuit", `a register of ${width} bits cannot load a word of ${next.length}`);
      next.forEach((wire, index) => {
        this.#check(wire);
        if (this.registers[first + index].next !== UNLOADED)
          throw new InexactError("circuit", "a register is loaded twice: choose between the two words with a mux");
        this.registers[first + index] = { ...this.registers[first + index], next: wire };
      });
    };
    return { value, load };
  }

  /** A word as it was one cycle earlier, and `initial` after a reset. Equal registers are shared. */
  delay(word: Bus, initial: bigint | number = 0): Bus {
    return this.constant(initial, word.length).map((bit, index) => {
      if (word[index] === bit) return bit;
      const key = 2 * word[index] + bit;
      if (!this.#delays.has(key)) {
        const { value, load } = this.register(1, bit);
        load([word[index]]);
        this.#delays.set(key, value[0]);
      }
      return this.#delays.get(key)!;
    });
  }

  /** A new wire with the value of `x`, which neither this builder nor synthesis may merge with it: for redundancy. */
  keep(x: Wire): Wire {
    this.#check(x);
    return x <= ONE ? x : this.boundary(x);
  }

  /** @internal As `keep`, even for a constant. */
  boundary(x: Wire): Wire {
    this.#keeps++;
    return this.#nodes.append(Gate.Keep, x);
  }

  /** @internal Whether there is more to build than a function needs. */
  get hasHardware(): boolean {
    return this.registers.length + this.#keeps > 0;
  }

  not(x: Wire): Wire {
    this.#check(x);
    if (x <= ONE) return ONE - x;
    const original = this.#nodes.inverted(x);
    return original >= 0 ? original : this.#nodes.gate(Gate.Not, x);
  }

  /** AND of any number of wires, as a balanced tree. */
  and(...wires: Wire[]): Wire {
    return this.#tree(Gate.And, wires, ONE);
  }

  /** OR of any number of wires, as a balanced tree. */
  or(...wires: Wire[]): Wire {
    return this.#tree(Gate.Or, wires, ZERO);
  }

  /** Parity of any number of wires, as a balanced tree. */
  xor(...wires: Wire[]): Wire {
    return this.#tree(Gate.Xor, wires, ZERO);
  }

  nand(...wires: Wire[]): Wire {
    return this.not(this.and(...wires));
  }

  nor(...wires: Wire[]): Wire {
    return this.not(this.or(...wires));
  }

  xnor(...wires: Wire[]): Wire {
    return this.not(this.xor(...wires));
  }

  /** `select ? ifOne : ifZero` */
  mux(select: Wire, ifOne: Wire, ifZero: Wire): Wire {
    this.#check(select);
    this.#check(ifOne);
    this.#check(ifZero);
    if (select <= ONE) return select === ONE ? ifOne : ifZero;
    if (ifOne === ifZero) return ifOne;
    if (ifZero === ZERO || ifZero === select) return this.and(select, ifOne);
    if (ifOne === ONE || ifOne === select) return this.or(select, ifZero);
    if (ifOne === ZERO) return this.and(this.not(select), ifZero);
    if (ifZero === ONE) return this.or(this.not(select), ifOne);
    if (this.#opposite(ifOne, ifZero)) return this.xor(select, ifZero);
    return this.#nodes.gate(Gate.Mux, select, ifOne, ifZero);
  }

  /** 1 when at least two of the three are: a full adder's carry. */
  majority(x: Wire, y: Wire, z: Wire): Wire {
    return this.fullAdder(x, y, z).carry;
  }

  halfAdder(x: Wire, y: Wire): SumAndCarry {
    return { sum: this.#binary(Gate.HalfSum, x, y), carry: this.#binary(Gate.HalfCarry, x, y) };
  }

  fullAdder(first: Wire, second: Wire, third: Wire): SumAndCarry {
    this.#check(first);
    this.#check(second);
    this.#check(third);
    const x = Math.min(first, second, third);
    const z = Math.max(first, second, third);
    const y = first + second + third - x - z;
    if (x === ZERO) return this.halfAdder(y, z);
    if (x === y) return { sum: z, carry: x };
    if (y === z) return { sum: x, carry: y };
    if (x === ONE) return { sum: this.xnor(y, z), carry: this.or(y, z) };
    if (this.#opposite(x, y)) return { sum: this.not(z), carry: z };
    if (this.#opposite(x, z)) return { sum: this.not(y), carry: y };
    if (this.#opposite(y, z)) return { sum: this.not(x), carry: x };
    return { sum: this.#nodes.gate(Gate.FullSum, x, y, z), carry: this.#nodes.gate(Gate.FullCarry, x, y, z) };
  }

  /** @internal The wire that `wire` inverts, or −1. */
  inverted(wire: Wire): Wire {
    return this.#nodes.inverted(wire);
  }

  /** @internal `wire` without its inverter, if it has one. */
  plain(wire: Wire): Wire {
    const original = this.#nodes.inverted(wire);
    return original >= 0 ? original : wire;
  }

  /** @internal A gate by its kind, for code that copies or rewrites netlists. */
  gate(gate: number, x: Wire, y: Wire, z: Wire): Wire {
    if (gate === Gate.Not) return this.not(x);
    if (gate === Gate.Keep) return this.keep(x);
    if (gate === Gate.Mux) return this.mux(x, y, z);
    if (gate === Gate.FullSum) return this.fullAdder(x, y, z).sum;
    if (gate === Gate.FullCarry) return this.fullAdder(x, y, z).carry;
    return this.#binary(gate as Gate, x, y);
  }

  /**
   * @internal Copies a netlist with its inputs driven by `inputs`, and returns the new wire of each of its nodes.
   * Kept wires become plain ones, unless `keeps`.
   */
  copy({ gates, fanins }: Netlist, inputs: Bus, keeps = false): Int32Array {
    const wires = new Int32Array(gates.length);
    wires[ONE] = ONE;
    for (let node = 2, next = 0, at = 6; node < gates.length; node++, at += 3) {
      if (gates[node] === Gate.Input) wires[node] = inputs[next++];
      else if (gates[node] === Gate.Keep) wires[node] = keeps ? this.boundary(wires[fanins[at]]) : wires[fanins[at]];
      else wires[node] = this.gate(gates[node], wires[fanins[at]], wires[fanins[at + 1]], wires[fanins[at + 2]]);
    }
    return wires;
  }

  #tree(gate: Gate, wires: Bus, neutral: Wire): Wire {
    if (wires.length <= 2)
      return this.#binary(gate, wires.length > 0 ? wires[0] : neutral, wires.length > 1 ? wires[1] : neutral);
    const half = Math.ceil(wires.length / 2);
    return this.#binary(
      gate,
      this.#tree(gate, wires.slice(0, half), neutral),
      this.#tree(gate, wires.slice(half), neutral),
    );
  }

  #binary(gate: Gate, first: Wire, second: Wire): Wire {
    this.#check(first);
    this.#check(second);
    const x = Math.min(first, second);
    const y = Math.max(first, second);
    if (gate === Gate.Or) {
      if (x === ZERO || x === y) return y;
      if (x === ONE || this.#opposite(x, y)) return ONE;
    } else if (gate === Gate.And || gate === Gate.HalfCarry) {
      if (x === ONE || x === y) return y;
      if (x === ZERO || this.#opposite(x, y)) return ZERO;
    } else {
      if (x <= ONE) return x === ZERO ? y : this.not(y);
      if (x === y || this.#opposite(x, y)) return x === y ? ZERO : ONE;
    }
    return this.#nodes.gate(gate, x, y);
  }

  #opposite(x: Wire, y: Wire): boolean {
    return this.#nodes.inverted(x) === y || this.#nodes.inverted(y) === x;
  }

  /** Catches a generator that reads past the end of a bus, which would otherwise pass for a constant 0. */
  #check(wire: Wire): void {
    if (Number.isInteger(wire) && wire >= 0 && wire < this.#nodes.size) return;
    throw new InexactError("circuit", `a gate's input must be a wire of this builder; got ${String(wire)}`);
  }
}

import { Gate, ZERO, type Netlist, type Wire } from "./netlist.js";

/** The growing storage behind a builder. It finds a node by its kind and fan-ins, so that equal gates are shared. */
export class NodeTable {
  #gates = new Uint8Array(256);
  #fanins = new Int32Array(3 * 256);
  /** Open addressing, at most half full; 0 marks a free slot. */
  #slots = new Int32Array(2 * 256);
  #size = 2;
  #view?: Netlist;

  get size(): number {
    return this.#size;
  }

  /** The nodes so far. The view is not kept up to date. */
  get netlist(): Netlist {
    if (this.#view?.gates.length !== this.#size)
      this.#view = { gates: this.#gates.subarray(0, this.#size), fanins: this.#fanins.subarray(0, 3 * this.#size) };
    return this.#view;
  }

  /** The wire that `wire` inverts, or −1. */
  inverted(wire: Wire): Wire {
    return this.#gates[wire] === Gate.Not ? this.#fanins[3 * wire] : -1;
  }

  input(): Wire {
    return this.append(Gate.Input);
  }

  /** A node that is never shared. */
  append(gate: Gate, x: Wire = ZERO): Wire {
    if (this.#size === this.#gates.length) this.#grow();
    this.#gates[this.#size] = gate;
    this.#fanins[3 * this.#size] = x;
    return this.#size++;
  }

  gate(gate: Gate, x: Wire, y: Wire = ZERO, z: Wire = ZERO): Wire {
    if (this.#size === this.#gates.length) this.#grow();
    const slot = this.#find(gate, x, y, z);
    if (this.#slots[slot] !== 0) return this.#slots[slot];
    const node = this.#size++;
    this.#gates[node] = gate;
    this.#fanins[3 * node] = x;
    this.#fanins[3 * node + 1] = y;
    this.#fanins[3 * node + 2] = z;
    return (this.#slots[slot] = node);
  }

  #find(gate: number, x: Wire, y: Wire, z: Wire): number {
    const fanins = this.#fanins;
    const mask = this.#slots.length - 1;
    const hash = Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca6b) ^ Math.imul(z + (gate << 24), 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 15) ^ (hash >>> 24)) & mask; ; slot = (slot + 1) & mask) {
      const node = this.#slots[slot];
      if (node === 0) return slot;
      const at = 3 * node;
      if (this.#gates[node] === gate && fanins[at] === x && fanins[at + 1] === y && fanins[at + 2] === z) return slot;
    }
  }

  #grow(): void {
    const { gates, fanins } = this.netlist;
    this.#gates = new Uint8Array(2 * gates.length);
    this.#fanins = new Int32Array(2 * fanins.length);
    this.#slots = new Int32Array(4 * gates.length);
    this.#gates.set(gates);
    this.#fanins.set(fanins);
    gates.forEach((gate, node) => {
      if (gate > Gate.Input)
        this.#slots[this.#find(gate, fanins[3 * node], fanins[3 * node + 1], fanins[3 * node + 2])] = node;
    });
  }
}

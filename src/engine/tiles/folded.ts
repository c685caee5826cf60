import { SLICE_BITS } from "#abi/core";
import { Builder } from "../../circuit/builder.js";
import { coneOf, Gate, type Bus, type Wire } from "../../circuit/netlist.js";
import { BLOCK_BITS } from "../programs/program.js";
import { wiresOf, type TiledForm, type WordForm } from "./form.js";
import { placeForm, type Tile } from "./tile.js";

/** When a wire of a dense tile must be computed: once for each row, if it is inner or outer, or for each block. */
export type Reach = "inner" | "outer" | "mixed";

/** The places of the first and the last bit of the column that a wire depends on. */
export type Extent = readonly [first: number, last: number];

const NO_BIT = { first: 127, last: -1 };
/** The operations that each kind of gate takes. A full adder's five are shared between its sum and its carry. */
const OPERATIONS: Partial<Record<number, number>> = { [Gate.Mux]: 3, [Gate.FullSum]: 2, [Gate.FullCarry]: 3 };

/** A form with a tile's fixed bits folded in. It knows which bits of the column each wire depends on. */
export class FoldedForm {
  readonly net = new Builder();
  readonly rowWires: Bus;
  readonly columnWires: Bus;
  readonly words: readonly WordForm[];
  #firsts = new Int8Array(0);
  #lasts = new Int8Array(0);

  constructor(form: TiledForm, tile: Tile) {
    this.rowWires = this.net.input(tile.rows.length);
    this.columnWires = this.net.input(tile.columns.length);
    this.words = placeForm(this.net, form, tile, this.rowWires, this.columnWires);
  }

  /** Of the terms that depend on the column at all. */
  extents(): Extent[] {
    return this.words
      .flatMap(wiresOf)
      .map((wire) => this.#extentOf(wire))
      .filter(([, last]) => last >= 0);
  }

  reachOf(wire: Wire): Reach {
    const [first, last] = this.#extentOf(wire);
    if (last < BLOCK_BITS) return "inner";
    return first >= SLICE_BITS ? "outer" : "mixed";
  }

  /** The vector operations that the forms need, by their reach. Each term takes a full adder to add up. */
  operationCounts(): Record<Reach, number> {
    const { netlist } = this.net;
    const wires = this.words.flatMap(wiresOf);
    const counts = { inner: 0, outer: 0, mixed: 0 };
    coneOf(netlist, wires).forEach((isNeeded, node) => {
      if (isNeeded && netlist.gates[node] > Gate.Not)
        counts[this.reachOf(node)] += OPERATIONS[netlist.gates[node]] ?? 1;
    });
    for (const wire of wires) if (wire > 1) counts[this.reachOf(wire)] += 3;
    return counts;
  }

  #extentOf(wire: Wire): Extent {
    if (wire >= this.#firsts.length) {
      const { gates, fanins } = this.net.netlist;
      const firsts = (this.#firsts = new Int8Array(gates.length).fill(NO_BIT.first));
      const lasts = (this.#lasts = new Int8Array(gates.length).fill(NO_BIT.last));
      this.columnWires.forEach((input, place) => (firsts[input] = lasts[input] = place));
      for (let node = 0, at = 0; node < gates.length; node++, at += 3) {
        firsts[node] = Math.min(firsts[node], firsts[fanins[at]], firsts[fanins[at + 1]], firsts[fanins[at + 2]]);
        lasts[node] = Math.max(lasts[node], lasts[fanins[at]], lasts[fanins[at + 1]], lasts[fanins[at + 2]]);
      }
    }
    return [this.#firsts[wire], this.#lasts[wire]];
  }
}

import { Builder } from "../../circuit/builder.js";
import { coneOf, Gate, type Bus, type Wire } from "../../circuit/netlist.js";
import { BLOCK_BITS } from "../programs/program.js";
import { cutsBetween, type Cuts } from "./cuts.js";
import { placeForm, type ProductForm, type Tile } from "./tile.js";

/** The column bits within a slice of a dense block. */
export const SLICE_BITS = 8;

/** When a wire of a dense tile must be computed: once for each row, if it is inner or outer, or for each block. */
export type Reach = "inner" | "outer" | "mixed";

/** A form with a tile's fixed bits folded in. It knows which bits of the column each wire depends on. */
export class FoldedForm {
  readonly net = new Builder();
  /** The builder's inputs, in this order. */
  readonly rowBits: Bus;
  readonly columnBits: Bus;
  readonly wires: readonly Wire[];
  #supports = new Int32Array(0);

  constructor(form: ProductForm, tile: Tile) {
    this.rowBits = this.net.input(tile.rows.freeBits);
    this.columnBits = this.net.input(tile.columns.freeBits);
    this.wires = placeForm(this.net, form, tile, this.rowBits, this.columnBits);
  }

  /** How the column splits, if it does. */
  cuts(): Cuts | undefined {
    return cutsBetween(
      this.wires.map((wire) => this.#supportOf(wire)),
      this.columnBits.length,
    );
  }

  reachOf(wire: Wire): Reach {
    const support = this.#supportOf(wire);
    if (support >> BLOCK_BITS === 0) return "inner";
    return support % 2 ** SLICE_BITS === 0 ? "outer" : "mixed";
  }

  /** The gates that the form needs, by their reach. */
  gateCounts(): Record<Reach, number> {
    const { netlist } = this.net;
    const counts = { inner: 0, outer: 0, mixed: 0 };
    coneOf(netlist, this.wires).forEach((isNeeded, node) => {
      if (isNeeded && netlist.gates[node] > Gate.Not) counts[this.reachOf(node)]++;
    });
    for (const wire of this.wires) if (this.#supportOf(wire) !== 0) counts[this.reachOf(wire)] += 2;
    return counts;
  }

  #supportOf(wire: Wire): number {
    if (wire >= this.#supports.length) {
      const { gates, fanins } = this.net.netlist;
      const known = this.#supports;
      const supports = (this.#supports = new Int32Array(gates.length));
      supports.set(known);
      this.columnBits.forEach((input, bit) => (supports[input] = 1 << bit));
      for (let node = known.length, at = 3 * node; node < gates.length; node++, at += 3)
        supports[node] |= supports[fanins[at]] | supports[fanins[at + 1]] | supports[fanins[at + 2]];
    }
    return this.#supports[wire];
  }
}

import { faninsOf, Gate, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import { Diagrams, FALSE, TRUE, type Diagram } from "./bdd.js";

/** The logic between some roots and the wires at which a walk stopped. */
export interface Cone {
  /** In the order in which a depth-first walk meets them, which keeps wires that feed the same gates together. */
  readonly leaves: Wire[];
  /** Each after its fan-ins. */
  readonly gates: Wire[];
}

/** Walks back from each root in turn, as far as the inputs or the wires that `isLeaf` accepts. */
export function walk(netlist: Netlist, roots: readonly Wire[], isLeaf?: (wire: Wire) => boolean): Cone {
  const cone: Cone = { leaves: [], gates: [] };
  const seen = new Set([ZERO, ONE]);
  // A gate waits beneath its fan-ins as ~wire.
  const stack = roots.toReversed();
  for (let wire = stack.pop(); wire !== undefined; wire = stack.pop()) {
    if (wire < 0) cone.gates.push(~wire);
    if (wire < 0 || seen.has(wire)) continue;
    seen.add(wire);
    if (netlist.gates[wire] === Gate.Input || isLeaf?.(wire)) cone.leaves.push(wire);
    else stack.push(~wire, ...faninsOf(netlist, wire).reverse());
  }
  return cone;
}

/** The wires of a netlist as functions of `leaves`, the first of which is tested first. Each is made on demand. */
export class WireDiagrams {
  readonly diagrams: Diagrams;
  readonly #netlist: Netlist;
  readonly #made = new Map([
    [ZERO, FALSE],
    [ONE, TRUE],
  ]);

  constructor(
    netlist: Netlist,
    readonly leaves: readonly Wire[],
    nodeLimit: number,
  ) {
    this.#netlist = netlist;
    this.diagrams = new Diagrams(leaves.length, nodeLimit);
    leaves.forEach((leaf, level) => this.#made.set(leaf, this.diagrams.variable(level)));
  }

  /** How many wires have a diagram so far. */
  get size(): number {
    return this.#made.size;
  }

  /** A builder's netlist that has grown since must be given anew. */
  of(wire: Wire, netlist = this.#netlist): Diagram {
    const { gates, fanins } = netlist;
    const made = this.#made;
    if (made.has(wire)) return made.get(wire)!;
    const cone = walk(netlist, [wire], (other) => made.has(other));
    if (!cone.leaves.every((leaf) => made.has(leaf))) throw new RangeError(`wire ${wire} reads past the leaves`);
    for (const gate of cone.gates) {
      const fanin = (pin: number): Diagram => made.get(fanins[3 * gate + pin])!;
      made.set(gate, this.diagrams.gate(gates[gate], fanin(0), fanin(1), fanin(2)));
    }
    return made.get(wire)!;
  }

  /** The leaves that are 1 in an assignment that makes `f` true, if there is one. */
  onesOf(f: Diagram): Wire[] | undefined {
    const values = this.diagrams.satisfy(f);
    return values && this.leaves.filter((_, level) => values[level] === 1);
  }
}

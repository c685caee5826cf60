import { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, gateOutput, ONE, ZERO, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { WireSolver } from "../sat/wire-solver.js";
import type { Signatures } from "../signatures.js";
import type { LinearForm } from "./linear-form.js";
import { tabulate, valueAt } from "./tabulate.js";

const MAX_LEAVES = 16;
const MAX_NODES = 64;
const SOLVER_WORK = 300_000;

/** How a cut moves back from its root. */
export interface Growth {
  /** The most leaves for which it passes a gate that other logic reads too. */
  readonly size: number;
  /** Of such gates the cheapest is passed first, given the leaves that it adds and its distance from the root. */
  readonly costOf: (added: number, distance: number) => number;
}

/** What a cut needs to know of the netlist around it. */
export interface Surroundings {
  /** For each wire, how many gates and terms read it, through inverters too. */
  readonly readers: Int32Array;
  /** Of gates that cost the same, the last is passed. */
  readonly order: (x: Wire, y: Wire) => number;
}

/** A few wires, and the logic that they decide. A row is a value for each of them, the first in the lowest bit. */
export class LocalCut {
  readonly rows: number;

  constructor(
    readonly net: Builder,
    readonly leaves: readonly Wire[],
  ) {
    this.rows = 2 ** leaves.length;
  }

  /** A gate that only the cut's own logic reads is inside a cell, so the cut does not stop there. */
  static behind(net: Builder, root: Wire, { size, costOf }: Growth, { readers, order }: Surroundings): LocalCut {
    const { netlist } = net;
    const pinsOf = (gate: Wire): Wire[] => faninsOf(netlist, gate).map((pin) => net.plain(pin));
    const distances = new Map([[root, 0]]);
    const innerReaders = new Map<Wire, number>();
    const leaves = new Set([root]);
    while (distances.size < MAX_NODES) {
      let [best, least] = [ZERO, Infinity];
      for (const leaf of leaves) {
        const added = pinsOf(leaf).filter((pin) => !distances.has(pin)).length - 1;
        const isInner = innerReaders.get(leaf) === readers[leaf];
        if (netlist.gates[leaf] === Gate.Input || leaves.size + added > (isInner ? MAX_LEAVES : size)) continue;
        const cost = added <= 0 ? -2 : isInner ? -1 : costOf(added, distances.get(leaf)!);
        if (cost < least || (cost === least && order(leaf, best) > 0)) [best, least] = [leaf, cost];
      }
      if (best === ZERO) break;
      leaves.delete(best);
      for (const pin of pinsOf(best)) {
        innerReaders.set(pin, (innerReaders.get(pin) ?? 0) + 1);
        if (distances.has(pin)) continue;
        leaves.add(pin);
        distances.set(pin, distances.get(best)! + 1);
      }
    }
    return new LocalCut(
      net,
      [...leaves].sort((x, y) => x - y),
    );
  }

  /** Each wire that the leaves decide, with a 0 or 1 for each of `rows`. Inverters and the constant 0 are left out. */
  valuesOn(rows: readonly number[]): Map<Wire, Int32Array> {
    const { gates, fanins } = this.net.netlist;
    const values = new Map([ZERO, ONE].map((constant) => [constant, new Int32Array(rows.length).fill(constant)]));
    for (const [at, leaf] of this.leaves.entries())
      values.set(
        leaf,
        Int32Array.from(rows, (row) => (row >> at) & 1),
      );
    for (let node = Math.min(...this.leaves); node < gates.length; node++) {
      const x = values.get(fanins[3 * node]);
      const y = x && values.get(fanins[3 * node + 1]);
      const z = y && values.get(fanins[3 * node + 2]);
      if (!z || gates[node] === Gate.Input || values.has(node)) continue;
      const own = new Int32Array(rows.length);
      for (let at = 0; at < own.length; at++) own[at] = gateOutput(gates[node], x[at], y[at], z[at]) & 1;
      values.set(node, own);
    }
    return new Map([...values].filter(([wire]) => wire !== ZERO && gates[wire] !== Gate.Not));
  }

  /** The rows that the inputs of the signatures reach. */
  rowsIn(signatures: Signatures): number[] {
    signatures.update(this.net.netlist);
    const tables = this.leaves.map((leaf) => signatures.of(leaf));
    const rowAt = (input: number): number => tables.reduce((row, table, at) => row | (valueAt(table, input) << at), 0);
    return [...new Set(range(32 * signatures.words).map(rowAt))];
  }

  /** The rows on which a form is not 0. Its weights must span few bits, so that doubles add them exactly. */
  rowsOffZero({ weights, constant, bits }: LinearForm): number[] {
    const tables = tabulate(this.net.netlist, [...weights.keys()], this.leaves);
    const totals = new Float64Array(this.rows).fill(Number(constant));
    [...weights.values()].map(Number).forEach((weight, at) => {
      for (let row = 0; row < totals.length; row++) totals[row] += weight * valueAt(tables[at], row);
    });
    const modulus = 2 ** bits;
    const rows: number[] = [];
    for (let row = 0; row < totals.length; row++) if (totals[row] !== 0 && totals[row] % modulus !== 0) rows.push(row);
    return rows;
  }

  /** One of `rows` that an input reaches, unless SAT proves that there is none, or gives up. */
  reachedAmong(rows: readonly number[]): number | "none" | "unknown" {
    const { netlist } = this.net;
    // A copy keeps the gates of the question out of later cuts.
    const net = new Builder();
    const copies = net.copy(netlist, net.input(netlist.gates.filter((gate) => gate === Gate.Input).length));
    const leaves = this.leaves.map((leaf) => copies[leaf]);
    const isAmong = (some: readonly number[], at: number): Wire => {
      if (some.length === 0) return ZERO;
      if (some.length === this.rows >> at) return ONE;
      const having = (value: number): number[] => some.filter((row) => ((row >> at) & 1) === value);
      return net.mux(leaves[at], isAmong(having(1), at + 1), isAmong(having(0), at + 1));
    };
    const solver = new WireSolver(net);
    for (const leaf of leaves) solver.literalOf(leaf);
    const isReached = solver.canAllHold([isAmong(rows, 0)], SOLVER_WORK);
    if (!isReached) return isReached === false ? "none" : "unknown";
    return leaves.reduce((row, leaf, at) => row | (Number(solver.valueOf(leaf)) << at), 0);
  }
}

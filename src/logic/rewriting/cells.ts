// Rewrites a sum through cells that only nearly add. A cell's outputs are replaced by its inputs, as an adder's would
// be, and the difference is set aside. Any choice of cells keeps the total; a good one keeps the differences small.
//
// A netlist does not mark its cells, but in a reduction tree each bit enters just one. So a cell is a set of gates that
// holds every reader of its inputs, and of such sets the one that adds best is taken.
import { faninsOf, Gate, ONE, type Wire } from "../../circuit/netlist.js";
import { abs, minOf } from "../../support/integers.js";
import { walk } from "../bdd/wire-bdds.js";
import type { LinearForm } from "./linear-form.js";
import { isXor } from "./parities.js";
import type { Rewriter } from "./rewrite.js";
import { tabulate, valueAt } from "./tabulate.js";

const MAX_LEAVES = 8;
const MAX_GATES = 48;
const MAX_CANDIDATES = 48;
const FORCED_SHARE = 1 / 4;
/** Gates to visit: about two seconds. */
const MAX_WORK = 3_000_000;
const WORK_PER_TERM = 30;
/** A whole cell strays more than a gate of it does, so a misfit is divided by this power of the number of inputs. */
const SIZE_EXPONENT = 1.5;

/** Σ weight · wire, where all the wires are functions of a few leaves. */
export interface LocalSum {
  readonly weights: ReadonlyMap<Wire, bigint>;
  readonly leaves: readonly Wire[];
}

/**
 * Moves a form back toward the `sources`, the bits that enter the tree, each with its weight there. The form before
 * is the form after plus the sums that are returned.
 */
export function takeOutCells(form: LinearForm, rewriter: Rewriter, sources: ReadonlyMap<Wire, bigint>): LocalSum[] {
  const differences: LocalSum[] = [];
  const examined = new Set<Wire>();
  for (let work = 0, hasChanged = true; hasChanged && work < MAX_WORK; rewriter.rewrite(form)) {
    const tree = new Tree(form, sources);
    const take = (difference: LocalSum): void => {
      difference.weights.forEach((weight, wire) => form.add(wire, -weight));
      tree.cutAt(difference.leaves);
      differences.push(difference);
      hasChanged = true;
    };
    const waiting: Wire[] = [];
    hasChanged = false;
    for (const wire of tree.outputs()) {
      if (!form.weights.has(wire)) continue;
      const isExposed = !examined.has(wire) && exposeCarry(form, rewriter, wire);
      examined.add(wire);
      hasChanged ||= isExposed;
      const cell = isExposed ? undefined : (rareFlip(form, rewriter, wire) ?? tree.cellAt(wire));
      if (cell?.isSure) take(cell);
      else if (cell) waiting.push(wire);
    }
    // A wire may wait for the rest of its cell, which later gates still read. If all wait, the latest have no such gates.
    for (const wire of hasChanged ? [] : waiting.slice(0, Math.ceil(waiting.length * FORCED_SHARE))) {
      const cell = form.weights.has(wire) ? tree.cellAt(wire) : undefined;
      if (cell) take(cell);
    }
    work += tree.work + WORK_PER_TERM * form.weights.size;
  }
  return differences;
}

/** Where the low sums of a look-ahead adder are dropped, its carry is made a majority, which is a cell of one column. */
function exposeCarry(form: LinearForm, rewriter: Rewriter, wire: Wire): boolean {
  const gate = form.net.netlist.gates[wire];
  const majority = gate === Gate.And || gate === Gate.Or || gate === Gate.Mux ? rewriter.asMajority(wire) : undefined;
  if (majority === undefined) return false;
  const weight = form.weights.get(wire)!;
  form.add(wire, -weight);
  form.add(majority, weight);
  return true;
}

/** An XOR gate with an input that is hardly ever set: no cell does that, but a fault may. */
function rareFlip(form: LinearForm, rewriter: Rewriter, wire: Wire): Cell | undefined {
  const { net } = form;
  if (!isXor(net.netlist.gates[wire])) return undefined;
  const pins = faninsOf(net.netlist, wire);
  const [usual] = rewriter.lookalikesOf(wire, pins);
  if (usual === undefined) return undefined;
  const weight = form.weights.get(wire)!;
  const weights = new Map([
    [wire, weight],
    [usual, -weight],
  ]);
  return { weights, leaves: pins.map((pin) => net.plain(pin)), isSure: true };
}

interface Cell extends LocalSum {
  /** Waiting would show no more of it. */
  readonly isSure: boolean;
}

interface Region {
  readonly gates: Set<Wire>;
  readonly leaves: Set<Wire>;
}

interface Fit extends LocalSum {
  /** The deviation of the difference, as if the leaves were fair coins, weighed against their number. */
  readonly misfit: number;
}

/** The gates between a form and its sources. Inverters are looked through. */
class Tree {
  work = 0;
  readonly #form: LinearForm;
  readonly #sources: ReadonlyMap<Wire, bigint>;
  readonly #readers = new Map<Wire, Set<Wire>>();
  /** The least that a wire can weigh in the tree, as far as the sources behind it tell. */
  readonly #leastWeights = new Map<Wire, number>();

  constructor(form: LinearForm, sources: ReadonlyMap<Wire, bigint>) {
    this.#form = form;
    this.#sources = sources;
    const { netlist } = form.net;
    const { leaves, gates } = walk(netlist, [...form.weights.keys()], (wire) => sources.has(wire));
    this.work += gates.length;
    for (const leaf of leaves) this.#leastWeights.set(leaf, Math.abs(Number(sources.get(leaf) ?? 0)));
    for (const gate of gates) {
      if (netlist.gates[gate] === Gate.Not) continue;
      const pins = this.#pinsOf(gate);
      for (const pin of pins) this.#readers.set(pin, (this.#readers.get(pin) ?? new Set<Wire>()).add(gate));
      const heaviest = Math.max(...pins.map((pin) => this.#leastWeights.get(pin)!));
      this.#leastWeights.set(gate, netlist.gates[gate] === Gate.FullCarry ? 2 * heaviest : heaviest);
    }
  }

  /** The gates of the form, the latest first. */
  outputs(): Wire[] {
    return [...this.#form.weights.keys()].filter((wire) => this.#isGate(wire)).sort((x, y) => y - x);
  }

  /** The outputs of the best cell around `wire`, less its inputs. */
  cellAt(wire: Wire): Cell | undefined {
    const first = this.#grown({ gates: new Set(), leaves: new Set() }, wire);
    const regions = first ? [first] : [];
    const seen = new Set<string>();
    let best: Fit | undefined;
    let isBlocked = false;
    for (let region = regions.pop(), count = 0; region && count < MAX_CANDIDATES; region = regions.pop(), count++) {
      const fit = this.#fitOf(region);
      if (fit && (fit.misfit === 0 || this.#isWhole(region))) return { ...fit, isSure: true };
      if (fit && (!best || fit.misfit < best.misfit)) best = fit;
      for (const leaf of [...region.leaves].filter((leaf) => this.#isGate(leaf))) {
        const wider = this.#grown(region, leaf);
        const key = [...(wider?.leaves ?? [])].sort().join();
        if (wider && !seen.has(key)) regions.push(wider);
        isBlocked ||= !wider;
        seen.add(key);
      }
      regions.sort((x, y) => y.gates.size - x.gates.size);
    }
    return best && { ...best, isSure: !isBlocked };
  }

  /** Notes that the cell on these leaves is gone. */
  cutAt(leaves: readonly Wire[]): void {
    for (const leaf of leaves) this.#readers.delete(leaf);
  }

  #isGate(wire: Wire): boolean {
    return !this.#sources.has(wire) && this.#form.net.netlist.gates[wire] !== Gate.Input;
  }

  #pinsOf(gate: Wire): Wire[] {
    const { net } = this.#form;
    return faninsOf(net.netlist, gate).map((pin) => net.plain(pin));
  }

  /** Whether a region has several outputs, and inputs that come from different cells. More would be a second cell. */
  #isWhole({ gates, leaves }: Region): boolean {
    const behind = (wire: Wire): Wire[] => (this.#isGate(wire) ? this.#pinsOf(wire) : []);
    const sources = [...leaves].flatMap((leaf) => [...new Set([...behind(leaf), ...behind(leaf).flatMap(behind)])]);
    const outputs = [...gates].filter((gate) => this.#form.weights.has(gate));
    return outputs.length > 1 && new Set(sources).size === sources.length;
  }

  /** The least region that also holds `seed`, and every reader of its gates and leaves. */
  #grown(region: Region, seed: Wire): Region | undefined {
    if (!this.#isGate(seed)) return undefined;
    const [gates, leaves] = [new Set(region.gates), new Set(region.leaves)];
    const pending = [seed];
    for (const gate of pending) {
      if (gates.has(gate)) continue;
      this.work++;
      if (gates.add(gate).size > MAX_GATES) return undefined;
      leaves.delete(gate);
      pending.push(...(this.#readers.get(gate) ?? []));
      for (const pin of this.#pinsOf(gate)) {
        if (gates.has(pin) || leaves.has(pin)) continue;
        leaves.add(pin);
        pending.push(...(this.#readers.get(pin) ?? []));
      }
    }
    return leaves.size <= MAX_LEAVES ? { gates, leaves } : undefined;
  }

  /** The inputs all weigh as much as the lightest output, or half of that if the cell's sum is dropped. */
  #fitOf(region: Region): Fit | undefined {
    const { net, weights } = this.#form;
    const leaves = [...region.leaves];
    if (leaves.some((leaf) => leaf <= ONE || (!this.#isGate(leaf) && !this.#sources.has(leaf)))) return undefined;
    const outputs = [...region.gates].filter((gate) => weights.has(gate));
    this.work += region.gates.size + (1 << leaves.length) / 8;
    const { slopes, variance } = linearPartOf(
      tabulate(net.netlist, outputs, leaves),
      outputs.map((gate) => Number(weights.get(gate))),
      leaves.length,
    );
    const lightest = minOf(...outputs.map((gate) => abs(weights.get(gate)!)));
    const least = Math.max(...leaves.map((leaf) => (this.#sources.has(leaf) ? 0 : this.#leastWeights.get(leaf)!)));
    const units = [lightest / 2n, lightest].filter((unit) => unit > 0n && unit >= least);

    let best: Fit | undefined;
    for (const unit of units) {
      const inputs = leaves.map((leaf, at) => this.#sources.get(leaf) ?? BigInt(Math.sign(slopes[at])) * unit);
      const left = inputs
        .map(Number)
        .reduce((rest, weight, at) => rest - (weight * (2 * slopes[at] - weight)) / 4, variance);
      const misfit = Math.sqrt(Math.max(left, 0)) / leaves.length ** SIZE_EXPONENT;
      if (best && best.misfit <= misfit) continue;
      const difference = new Map(outputs.map((gate) => [gate, weights.get(gate)!]));
      leaves.forEach((leaf, at) => inputs[at] !== 0n && difference.set(leaf, -inputs[at]));
      best = { weights: difference, leaves, misfit };
    }
    return best;
  }
}

/** For a weighted sum of truth tables: how much it rises with each variable on average, and its variance. */
function linearPartOf(
  tables: readonly Int32Array[],
  weights: readonly number[],
  variables: number,
): { slopes: number[]; variance: number } {
  const rows = 2 ** variables;
  const slopes = new Array<number>(variables).fill(0);
  let [total, squares] = [0, 0];
  for (let row = 0; row < rows; row++) {
    let value = 0;
    for (let at = 0; at < tables.length; at++) value += weights[at] * valueAt(tables[at], row);
    total += value;
    squares += value ** 2;
    for (let at = 0; at < variables; at++) slopes[at] += (((row >> at) & 1 ? 2 : -2) * value) / rows;
  }
  return { slopes, variance: squares / rows - (total / rows) ** 2 };
}

// Mapping to look-up tables merges adders, so that the wires between them are gone and a sum has no carry of its own.
// The terms around such a place are still, taken together, a weighted sum of earlier wires. Linear algebra on some rows
// of a small cut suggests that sum, and the table of all its rows proves it.
import { coneOf, faninsOf, Gate, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { abs, bitLength } from "../../support/integers.js";
import { Random } from "../../support/random.js";
import { walk } from "../bdd/wire-bdds.js";
import type { Signatures } from "../signatures.js";
import { LinearForm } from "./linear-form.js";
import { LocalCut, type Growth } from "./local-cut.js";
import { factorsOf } from "./span.js";

const nearest: Growth["costOf"] = (added, distance) => added + distance;
const narrowest: Growth["costOf"] = (added, distance) => 4 * added + distance;
const deepest: Growth["costOf"] = () => 0;

/** The cuts that are tried behind a term, in order. */
const GROWTHS: readonly Growth[] = [
  { size: 6, costOf: nearest },
  { size: 10, costOf: nearest },
  { size: 10, costOf: narrowest },
  { size: 14, costOf: nearest },
  { size: 14, costOf: narrowest },
  { size: 16, costOf: deepest },
];

const MIN_LONE_CARRIES = 4;
/** A term with fewer gates on its longest path is cheap as it is. */
const MIN_DEPTH = 6;
/** The terms on end that may fail. */
const MAX_FAILURES = 6;
/** Work is counted in guesses. */
const WORK_PER_GATE = 1 / 2;
const WORK_PER_SOLVER_CALL = 4;

const SAMPLED_ROWS = 160;
const GUESSES_PER_CUT = 6;
const ROWS_PER_MISS = 8;
const MAX_BASIS = 128;
const MAX_PAIRED_INPUTS = 10;
/** Terms that are lighter or heavier than the stuck one by more than this many bits are left alone. */
const REACH = 6n;
/** Of a factor, in units of the lightest term. */
const FACTOR_BITS = 20;

/**
 * Whether the gates behind a form have more carries than sums, as those read from look-up tables do. Elsewhere a form
 * stops at approximate cells, and a refit would be sought in vain.
 */
export function hasMergedAdders(form: LinearForm): boolean {
  const gates = gatesBehind(form);
  const countOf = (kind: Gate): number => gates.filter((gate) => gate === kind).length;
  return countOf(Gate.FullCarry) - countOf(Gate.FullSum) >= MIN_LONE_CARRIES;
}

/** Refits a form for as long as that works, with `rewrite` after each step. A form that gains nothing is restored. */
export function refit(form: LinearForm, signatures: Signatures, rewrite: () => void): void {
  const sizeOf = (some: LinearForm): number => gatesBehind(some).length + some.weights.size;
  const before = form.withBits(form.bits);
  const refitter = new Refitter(form, signatures);
  while (refitter.step()) rewrite();
  if (sizeOf(form) <= sizeOf(before)) return;
  form.weights.clear();
  form.constant = 0n;
  form.addForm(before);
}

function gatesBehind({ net, weights }: LinearForm): Uint8Array {
  const inCone = coneOf(net.netlist, weights.keys());
  return net.netlist.gates.filter((_, node) => inCone[node]);
}

class Refitter {
  readonly #form: LinearForm;
  readonly #signatures: Signatures;
  readonly #random = new Random(1);
  readonly #depths: number[] = [];
  readonly #failed = new Set<Wire>();
  #readers = new Int32Array(0);
  #workLeft: number;

  constructor(form: LinearForm, signatures: Signatures) {
    this.#form = form;
    this.#signatures = signatures;
    this.#workLeft = WORK_PER_GATE * form.net.netlist.gates.length;
  }

  /** Whether a group of terms was replaced. Deep terms go first, since the others wait for them. */
  step(): boolean {
    const { weights } = this.#form;
    this.#measureDepths();
    this.#countReaders();
    const stuck = [...weights.keys()].filter((wire) => this.#depths[wire] >= MIN_DEPTH && !this.#failed.has(wire));
    stuck.sort((x, y) => this.#byDepth(y, x));
    for (const wire of stuck.slice(0, MAX_FAILURES)) {
      const cuts = this.#cutsBehind(wire);
      if (cuts.some((cut) => this.#refit(wire, cut, false)) || cuts.some((cut) => this.#refit(wire, cut, true)))
        return true;
      this.#failed.add(wire);
    }
    return false;
  }

  readonly #byDepth = (x: Wire, y: Wire): number => this.#depths[x] - this.#depths[y] || x - y;

  #measureDepths(): void {
    const { gates, fanins } = this.#form.net.netlist;
    const depths = this.#depths;
    for (let node = depths.length; node < gates.length; node++) {
      const below = Math.max(depths[fanins[3 * node]], depths[fanins[3 * node + 1]], depths[fanins[3 * node + 2]]);
      depths.push(gates[node] <= Gate.Input ? 0 : below + Number(gates[node] !== Gate.Not));
    }
  }

  #countReaders(): void {
    const { net, weights } = this.#form;
    const terms = [...weights.keys()];
    const gates = walk(net.netlist, terms).gates.filter((gate) => net.inverted(gate) < 0);
    this.#readers = new Int32Array(net.netlist.gates.length);
    for (const wire of [...terms, ...gates.flatMap((gate) => faninsOf(net.netlist, gate))])
      this.#readers[net.plain(wire)]++;
  }

  #cutsBehind(wire: Wire): LocalCut[] {
    const surroundings = { readers: this.#readers, order: this.#byDepth };
    const cuts = GROWTHS.map((growth) => LocalCut.behind(this.#form.net, wire, growth, surroundings));
    return [...new Map(cuts.map((cut) => [cut.leaves.join(), cut])).values()];
  }

  /** Synthesis may rely on a row that no input reaches. With `onlyReached` such rows are excused, which takes SAT. */
  #refit(stuck: Wire, cut: LocalCut, onlyReached: boolean): boolean {
    const random = this.#random;
    this.#addProductsIn(cut);
    const rows = onlyReached
      ? cut.rowsIn(this.#signatures).slice(0, SAMPLED_ROWS)
      : range(Math.min(SAMPLED_ROWS, cut.rows)).map((row) => (cut.rows > SAMPLED_ROWS ? random.below(cut.rows) : row));
    for (let guesses = 0; guesses < GUESSES_PER_CUT && this.#workLeft-- > 0; guesses++) {
      const change = this.#guess(stuck, cut, rows);
      if (!change || !this.#isProgress(change, stuck)) return false;
      const misses = cut.rowsOffZero(change);
      if (misses.length > 0 && !onlyReached) {
        rows.push(...range(ROWS_PER_MISS).map(() => misses[random.below(misses.length)]));
        continue;
      }
      if (misses.length > 0) this.#workLeft -= WORK_PER_SOLVER_CALL;
      const reached = misses.length > 0 ? cut.reachedAmong(misses) : "none";
      if (reached === "none") this.#form.addForm(change);
      if (typeof reached === "string") return reached === "none";
      rows.push(reached);
    }
    return false;
  }

  /** A table that reads inputs may have swallowed their partial products. */
  #addProductsIn({ net, leaves }: LocalCut): void {
    const inputs = leaves.filter((leaf) => net.netlist.gates[leaf] === Gate.Input);
    if (inputs.length <= MAX_PAIRED_INPUTS) for (const x of inputs) for (const y of inputs) net.and(x, y);
    this.#measureDepths();
  }

  /** A sum that is 0 on these rows, and that would take `stuck` out of the form. */
  #guess(stuck: Wire, cut: LocalCut, rows: readonly number[]): LinearForm | undefined {
    const form = this.#form;
    const { weights } = form;
    const column = lowestBitOf(weights.get(stuck)!);
    const isNear = (weight?: bigint): boolean =>
      weight !== undefined && lowestBitOf(weight) << REACH >= column && abs(weight) <= column << REACH;
    const values = cut.valuesOn(rows);
    const wires = [...values.keys()].sort(this.#byDepth);
    const group = wires.filter((wire) => isNear(weights.get(wire)) && !cut.leaves.includes(wire));
    if (!group.includes(stuck)) return undefined;

    // The gates that failed guesses left behind come last, but one of them may be the very carry that was merged away.
    const earlier = wires.slice(0, wires.indexOf(group.at(-1)!)).filter((wire) => !group.includes(wire));
    const isUsed = (wire: Wire): boolean => this.#depths[wire] <= 1 || this.#readers[wire] > 0;
    const basis = [
      ...earlier.filter(isUsed),
      ...group.filter((wire) => wire !== stuck),
      ...earlier.filter((wire) => !isUsed(wire)),
    ].slice(0, MAX_BASIS);
    const vectorsOf = (some: readonly Wire[]): Int32Array[] => some.map((wire) => values.get(wire)!);

    const unit = lowestBitOf(group.reduce((ones, wire) => ones | weights.get(wire)!, 0n));
    const goal = combinationOf(
      vectorsOf(group),
      Int32Array.from(group, (wire) => Number(weights.get(wire)! / unit)),
    );
    const factors =
      form.reduce(4n * column) === 0n
        ? wrappingFactorsOf(goal, vectorsOf(basis), form.bits - bitLength(unit) + 1)
        : factorsOf(goal, vectorsOf(basis), 32)?.map((factor) => lowBitsOf(factor, FACTOR_BITS));
    if (!factors) return undefined;

    const change = new LinearForm(form.net, form.bits);
    for (const wire of group) change.add(wire, -weights.get(wire)!);
    basis.forEach((wire, at) => change.add(wire, BigInt(factors[at]) * unit));
    return change;
  }

  /** The deepest wire of a change must go. One that cancels no second term, below the top, only splits a gate in parts. */
  #isProgress(change: LinearForm, stuck: Wire): boolean {
    const form = this.#form;
    const wires = [...change.weights.keys()].sort(this.#byDepth);
    const gone = wires.filter((wire) => form.reduce(change.weights.get(wire)! + (form.weights.get(wire) ?? 0n)) === 0n);
    const isTop = form.reduce(2n * form.weights.get(stuck)!) === 0n;
    return gone.includes(wires.at(-1)!) && (gone.length > 1 || wires.length <= 2 || isTop);
  }
}

/**
 * For the top columns, whose carry may be lost. Any wires of even parity can join a solution in its top bit, so that bit
 * is solved again on its own.
 */
function wrappingFactorsOf(goal: Int32Array, vectors: readonly Int32Array[], bits: number): Int32Array | undefined {
  const factors = factorsOf(goal, vectors, bits);
  if (!factors || bits === 1) return factors;
  const top = bits - 1;
  const low = factors.map((factor) => -lowBitsOf(-factor, top));
  const rest = combinationOf(vectors, low).map((value, row) => (goal[row] - value) >> top);
  return factorsOf(rest, vectors, 1)?.map((factor, at) => low[at] + (factor << top));
}

function combinationOf(vectors: readonly Int32Array[], factors: Int32Array): Int32Array {
  const total = new Int32Array(vectors[0].length);
  vectors.forEach((vector, at) => {
    if (factors[at] !== 0) for (let row = 0; row < total.length; row++) total[row] += factors[at] * vector[row];
  });
  return total;
}

const lowestBitOf = (value: bigint): bigint => value & -value;

/** As a signed number. */
const lowBitsOf = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

import { Gate } from "../../circuit/netlist.js";
import { mergeCuts, trivialCut, type Cut } from "../cuts.js";
import type { Literal } from "../gate-graph.js";
import type { Network } from "../network.js";
import { offerRewritings } from "./cut-rewriting.js";
import { otherHalfOf, Timing } from "./estimates.js";
import { Replacement } from "./replacement.js";
import { Resubstitution } from "./resubstitution.js";
import { Window, WORDS } from "./window.js";

const REWRITING_CUTS = { maxLeaves: 4, maxCuts: 8 };
const EVERY_ROW = new Int32Array(WORDS).fill(-1);
const UNSETTLED: readonly Cut[] = [];

export interface PassOptions {
  /** By when the outputs must settle, and the time to spare without which a gate is left alone. See `Timing`. */
  readonly deadline: number;
  readonly leastSlack: number;
  /** Also takes a replacement that is neither smaller nor faster, which may open the way for one that is. */
  readonly wanders: boolean;
  /** What the pass before returned. Only windows that hold one of these are worth another look. */
  readonly stirred?: ReadonlySet<number>;
}

/** Visits each gate once, from the inputs on, and replaces it where that pays. */
export class Pass {
  readonly #network: Network;
  readonly #options: PassOptions;
  readonly #order: readonly number[];
  readonly #timing: Timing;
  readonly #window: Window;
  readonly #resubstitution: Resubstitution;
  readonly #stirred = new Set<number>();
  /**
   * The cuts of the nodes that are settled: those that this pass is done with. All that a settled node reads is settled
   * too, so no later edit changes its function, and it cannot depend on the gate being visited.
   */
  readonly #cuts: (readonly Cut[])[] = [];

  constructor(network: Network, options: PassOptions) {
    this.#network = network;
    this.#options = options;
    this.#order = network.topologicalOrder();
    this.#timing = new Timing(network, this.#order, options.deadline);
    this.#window = new Window(network);
    this.#resubstitution = new Resubstitution(this.#window);
    for (let node = 0; node < network.size; node++)
      this.#cuts.push(node < network.firstGate ? [trivialCut(node)] : UNSETTLED);
  }

  /** Returns the gates at and around its edits. */
  run(): ReadonlySet<number> {
    const network = this.#network;
    const timing = this.#timing;
    for (const node of this.#order) {
      if (network.references[node] === 0 || this.#isSettled(node)) continue;
      for (let pin = 0; pin < 3; pin++) this.#settle(network.fanins[3 * node + pin] >> 1);
      timing.refresh(node);
      const hasSlack = timing.required[node] - timing.arrivals[node] >= this.#options.leastSlack;
      const cuts = this.#cutsOf(node);
      if (!(hasSlack && network.gates[node] !== Gate.Keep && this.#visit(node, cuts))) this.#cuts[node] = cuts;
    }
    return this.#stirred;
  }

  readonly #isSettled = (node: number): boolean => node < this.#cuts.length && this.#cuts[node] !== UNSETTLED;

  /** A fan-in that is not settled, or 0. */
  #unsettledFanin(node: number): number {
    const { fanins } = this.#network;
    for (let at = 3 * node; at < 3 * node + 3; at++) if (!this.#isSettled(fanins[at] >> 1)) return fanins[at] >> 1;
    return 0;
  }

  #settle(root: number): void {
    if (this.#isSettled(root)) return;
    while (this.#cuts.length < this.#network.size) this.#cuts.push(UNSETTLED);
    for (const stack = [root]; stack.length > 0;) {
      const fanin = this.#unsettledFanin(stack.at(-1)!);
      if (fanin > 0) stack.push(fanin);
      else {
        const node = stack.pop()!;
        this.#cuts[node] = this.#cutsOf(node);
        this.#timing.refresh(node);
      }
    }
  }

  #cutsOf(node: number): Cut[] {
    const { gates, fanins } = this.#network;
    const at = 3 * node;
    if (gates[node] === Gate.Keep) return [trivialCut(node)];
    return [
      trivialCut(node),
      ...mergeCuts(gates[node], fanins[at], fanins[at + 1], fanins[at + 2], this.#cuts, REWRITING_CUTS),
    ];
  }

  /** Says whether the gate was replaced. */
  #visit(node: number, cuts: readonly Cut[]): boolean {
    const half = otherHalfOf(this.#network, node);
    const twin = this.#isSettled(half) ? 0 : half;
    const members = this.#window.moveTo(node, (other) => other !== twin && this.#unsettledFanin(other) === 0);
    const { stirred } = this.#options;
    if (stirred && !stirred.has(node) && !members.some((one) => stirred.has(one) || this.#stirred.has(one)))
      return false;
    this.#window.simulate(node, twin);
    return (twin > 0 && this.#replace([node, twin], [cuts, this.#cutsOf(twin)])) || this.#replace([node], [cuts]);
  }

  /** Replaces a gate; or both halves of an adder, whose cell only goes with the last of them. */
  #replace(roots: readonly number[], cuts: readonly (readonly Cut[])[]): boolean {
    const network = this.#network;
    const start = network.checkpoint();
    const replacement = new Replacement(network, this.#timing, roots);
    const isAlone = roots.length === 1;
    const literals: Literal[] = [];
    for (let budget = replacement.freed; literals.length < roots.length; budget -= replacement.budget) {
      const root = roots[literals.length];
      replacement.aimAt(root, budget, !isAlone ? 0 : this.#options.wanders ? Infinity : this.#timing.arrivals[root]);
      this.#resubstitution.offer(replacement, root, isAlone ? this.#window.care : EVERY_ROW);
      offerRewritings(replacement, cuts[literals.length]);
      if (replacement.best < 0) break;
      literals.push(replacement.best);
      replacement.hold();
    }
    replacement.close();
    const isFound = literals.length === roots.length;
    if (isFound) roots.forEach((root, index) => this.#commit(root, literals[index]));
    else network.undo(start);
    return isFound;
  }

  #commit(root: number, literal: Literal): void {
    const network = this.#network;
    /** The gates that come to life, and those that they read, each after its fan-ins. */
    const touched: number[] = [];
    const collect = (node: number): void => {
      if (node < network.firstGate) return;
      if (network.references[node] === 0) for (const fanin of network.faninsOf(node)) collect(fanin >> 1);
      touched.push(node);
    };
    collect(literal >> 1);
    for (const node of [...touched, ...network.fanouts[root]]) this.#stirred.add(node);
    for (const fanin of network.faninsOf(root)) if (fanin >> 1 >= network.firstGate) this.#stirred.add(fanin >> 1);
    network.substitute(root, literal);
    this.#timing.follow(root, literal >> 1, touched, this.#isSettled);
    if (network.references[literal >> 1] > 0) this.#settle(literal >> 1);
  }
}

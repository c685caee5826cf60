import { ONE, ZERO } from "../circuit/netlist.js";
import { ADDER_CUTS, findAdders, isSelfContained } from "../logic/adders.js";
import { subjectGraphOf } from "../logic/conversion.js";
import { findCuts } from "../logic/cuts.js";
import type { Literal } from "../logic/gate-graph.js";
import type { Network } from "../logic/network.js";
import { Cover, type Change } from "./cover.js";
import { CoverTiming } from "./cover-timing.js";
import type { CellLibrary } from "./libraries/library.js";
import { withBuffers, type Instance, type MappedNetlist } from "./mapped.js";
import { matcherOf, type Match } from "./matching.js";
import { criticalDelay } from "./timing.js";

/** Each round of speeding up may spend more area on a unit of time than the one before. */
const [FIRST_URGENCY, URGENCY_GROWTH] = [0.2, 2.5];
const MAX_ROUNDS = 8;
/** The quick timing is rough, so it aims a little early. */
const MARGIN = 0.995;
/** Times closer than this, in ns, differ only by rounding. */
const SAME_TIME = 1e-9;

/**
 * Covers logic with a library's cells for least area: first by area flow, then by exact local changes. If that is slower
 * than `maxDelay`, area is spent on the late paths; and if they stay late, there is no result.
 */
export function mapToCells(logic: Network, library: CellLibrary): MappedNetlist;
export function mapToCells(logic: Network, library: CellLibrary, maxDelay: number): MappedNetlist | undefined;
export function mapToCells(logic: Network, library: CellLibrary, maxDelay = Infinity): MappedNetlist | undefined {
  const mapper = new Mapper(logic, library);
  // Changes that save nothing are taken at first, since they open the way for some that do.
  mapper.recoverArea((added) => added <= 0);
  mapper.recoverArea((added) => added < 0);
  for (let round = 0; ; round++) {
    const mapped = withBuffers(mapper.netlist());
    const delay = maxDelay < Infinity ? criticalDelay(mapped) : 0;
    if (delay <= maxDelay + SAME_TIME) return mapped;
    if (round === MAX_ROUNDS) return undefined;
    mapper.speedUp(maxDelay / delay, FIRST_URGENCY * URGENCY_GROWTH ** round);
  }
}

type Attempt = (changes: readonly Change<Match>[]) => void;

class Mapper {
  readonly #graph: Network;
  readonly #library: CellLibrary;
  /** The gate nodes that the outputs depend on, in order. */
  readonly #nodes: number[] = [];
  /** By literal: the cells that can make it. */
  readonly #gates: Match[][] = [];
  readonly #adders: Match[][] = [];
  /** The adders that the first cover may take. The others must earn their place. */
  readonly #sureAdders = new Set<Match>();
  readonly #inverters: Match[] = [];
  readonly #cover: Cover<Match>;

  constructor(logic: Network, library: CellLibrary) {
    const matcher = matcherOf(library);
    const graph = subjectGraphOf(logic, { hasXors: matcher.prefersXorCells });
    [this.#graph, this.#library] = [graph, library];
    const readers = graph.references;
    const isLeaf = (node: number): boolean => readers[node] === 0;
    // An XOR of ANDs is matched on a, b and one of those ANDs, although a and b alone are a cut.
    const cuts = findCuts(graph, graph.size, {
      ...matcher.cutOptions,
      isLeaf,
      keepsSupersets: !matcher.prefersXorCells,
    });
    for (let node = graph.firstGate; node < graph.size; node++) if (readers[node] > 0) this.#nodes.push(node);
    for (let literal = 0; literal < 2 * graph.size; literal++) {
      this.#gates.push(matcher.gates(literal, cuts[literal >> 1]));
      this.#adders.push([]);
      this.#inverters.push(matcher.inverter(literal));
    }
    const adders = findAdders(matcher.prefersXorCells ? cuts : findCuts(graph, graph.size, { ...ADDER_CUTS, isLeaf }));
    for (const adder of adders) {
      const isSure = adder.inputs.length === 3 ? isSelfContained(graph, adder) : matcher.prefersHalfAdders;
      for (const match of matcher.adders(adder)) {
        if (isSure) this.#sureAdders.add(match);
        for (const output of match.outputs) this.#adders[output].push(match);
      }
    }
    this.#cover = new Cover(this.#chooseByFlow(readers), graph.outputs);
  }

  /** A literal's flow is the area under it, with shared logic split among its readers. */
  #chooseByFlow(readers: Int32Array): (Match | undefined)[] {
    const choices = new Array<Match | undefined>(2 * this.#graph.size).fill(undefined);
    const flows = new Float64Array(choices.length).fill(Infinity, 2 * this.#graph.firstGate);
    const inverterSize = this.#inverters[0].size;
    const consider = (literal: Literal, candidate: Match): void => {
      let flow = candidate.size;
      for (const input of candidate.inputs) flow += flows[input] / readers[input >> 1];
      flow /= candidate.outputs.length;
      if (flow >= flows[literal]) return;
      choices[literal] = candidate;
      flows[literal] = flow;
    };
    for (let input = 1; input < this.#graph.firstGate; input++)
      [choices[2 * input + 1], flows[2 * input + 1]] = [this.#inverters[2 * input + 1], inverterSize];
    for (const node of this.#nodes) {
      for (let literal = 2 * node; literal <= 2 * node + 1; literal++) {
        for (const gate of this.#gates[literal]) consider(literal, gate);
        for (const adder of this.#adders[literal]) if (this.#sureAdders.has(adder)) consider(literal, adder);
      }
      const dearer = flows[2 * node] > flows[2 * node + 1] ? 2 * node : 2 * node + 1;
      const inverted = flows[dearer ^ 1] + inverterSize;
      if (inverted <= flows[dearer]) [choices[dearer], flows[dearer]] = [this.#inverters[dearer], inverted];
    }
    return choices;
  }

  recoverArea(accepts: (added: number) => boolean): void {
    const attempt = (changes: readonly Change<Match>[]): void => void this.#cover.improve(changes, accepts);
    for (const node of this.#nodes) this.#revisit(node, attempt, true);
  }

  /** Aims for a `share` of the present delay. `urgency` is the inverters' worth of area that may go into each τ saved. */
  speedUp(share: number, urgency: number): void {
    const cover = this.#cover;
    const { pins, outputs } = this.#library.inverter;
    const price = (urgency * this.#inverters[0].size) / (outputs[0].slope * pins[0].load || outputs[0].intrinsic);
    const timing = new CoverTiming(cover, this.#library, this.#graph.outputs);
    timing.analyze();
    timing.require(MARGIN * share * timing.delay);
    cover.traces = true;
    const attempt = (changes: readonly Change<Match>[]): void =>
      timing.settle(cover.improve(changes, (added) => added + price * timing.latenessOf(changes) < -1));
    for (let input = 1; input < this.#graph.firstGate; input++) timing.visit(input);
    for (const node of this.#nodes) if (timing.visit(node)) this.#revisit(node, attempt, false);
  }

  #revisit(node: number, attempt: Attempt, isForArea: boolean): void {
    if (this.#cover.readers[2 * node] + this.#cover.readers[2 * node + 1] > 0) {
      this.#improve(2 * node, attempt, isForArea);
      this.#improve(2 * node + 1, attempt, isForArea);
    }
    this.#prepareSpare(2 * node);
    this.#prepareSpare(2 * node + 1);
  }

  /** Tries each cell for a literal. An adder pays only through both outputs, so they join it or leave it together. */
  #improve(literal: Literal, attempt: Attempt, isForArea: boolean): void {
    const { choices, readers } = this.#cover;
    // While its other output holds an adder in place, no gate is cheaper than this one.
    const isFree = choices[literal]!.uses === 2 || (readers[literal] === 0 && choices[literal ^ 1]!.uses === 2);
    for (const gate of isFree && isForArea ? [] : this.#gates[literal]) {
      if (gate !== choices[literal] || choices[literal ^ 1] !== this.#inverters[literal ^ 1])
        attempt(this.#drivenBy(gate));
      if (gate !== choices[literal] && readers[literal] > 0 && readers[literal ^ 1] > 0) attempt([[literal, gate]]);
    }
    for (const adder of this.#adders[literal])
      if (adder.uses < 2 && adder.outputs[0] === literal) attempt(this.#drivenBy(adder));
    const { uses, outputs } = choices[literal]!;
    if (uses === 2 && (outputs[0] === literal || !isForArea))
      attempt(outputs.flatMap((output) => this.#byGate(output)));
  }

  /** A cell makes its outputs, and inverters make their opposites. */
  #drivenBy(candidate: Match): Change<Match>[] {
    const changes: Change<Match>[] = [];
    for (const output of candidate.outputs)
      changes.push([output, candidate], [output ^ 1, this.#inverters[output ^ 1]]);
    return changes;
  }

  /** A gate makes a literal, or its opposite if the library has none for the literal itself. */
  #byGate(literal: Literal): Change<Match>[] {
    const gate = this.#cheapestGate(literal);
    return gate ? [[literal, gate]] : this.#drivenBy(this.#cheapestGate(literal ^ 1)!);
  }

  /** Gives a literal that nothing reads the cell that would cost a new reader least. */
  #prepareSpare(literal: Literal): void {
    const cover = this.#cover;
    if (cover.readers[literal] > 0) return;
    let best = this.#cheapestGate(literal);
    let least = best ? cover.price(best) : Infinity;
    for (const adder of this.#adders[literal]) {
      const price = cover.price(adder, least);
      if (price < least) [best, least] = [adder, price];
    }
    const opposite = cover.choices[literal ^ 1]!;
    if (opposite !== this.#inverters[literal ^ 1]) {
      // If the opposite has one reader, that reader would turn to this literal, and the opposite's gate would go.
      const freed = cover.readers[literal ^ 1] === 1 && opposite.uses === 1 ? opposite.size : 0;
      if (cover.price(this.#inverters[literal], least) < least - freed) best = this.#inverters[literal];
    }
    if (best) cover.choices[literal] = best;
  }

  #cheapestGate(literal: Literal): Match | undefined {
    const gates = this.#gates[literal];
    let best = gates[0];
    let least = Infinity;
    for (const gate of gates) {
      const price = gate.size < least ? this.#cover.price(gate, least) : Infinity;
      if (price >= least) continue;
      best = gate;
      least = price;
    }
    return best;
  }

  netlist(): MappedNetlist {
    const { size, firstGate, outputs } = this.#graph;
    const { choices, readers } = this.#cover;
    const netOf = new Int32Array(2 * size).fill(-1);
    netOf.set([ZERO, ONE]);
    for (let input = 1; input < firstGate; input++) netOf[2 * input] = input + 1;
    let nets = firstGate + 1;
    const instances: Instance[] = [];
    const place = (literal: Literal): number => {
      if (netOf[literal] >= 0) return netOf[literal];
      const choice = choices[literal]!;
      const inputs = choice.inputs.map(place);
      const made = choice.outputs.map(() => nets++);
      choice.outputs.forEach((output, index) => choices[output] === choice && (netOf[output] = made[index]));
      instances.push({ cell: choice.cell, inputs, outputs: made });
      return netOf[literal];
    };
    for (let literal = 2; literal < 2 * size; literal++) if (readers[literal] > 0) place(literal);
    return { library: this.#library, inputBits: firstGate - 1, nets, instances, outputs: outputs.map(place) };
  }
}

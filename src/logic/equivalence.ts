// Finds the wires of one circuit in another, after Kuehlmann and Krohm, "Equivalence Checking Using Cuts and Heaps".
// Random inputs suggest the pairs, and small diagrams over the wires already shared prove them.
import { Builder } from "../circuit/builder.js";
import type { Circuit } from "../circuit/circuit.js";
import { faninsOf, Gate, ONE, ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { sum, zip } from "../support/arrays.js";
import { DiagramLimitError } from "./bdd/bdd.js";
import { Signatures } from "./signatures.js";
import { walk, WireDiagrams } from "./bdd/wire-bdds.js";

const SIGNATURE_WORDS = 64;
const CANDIDATES = 3;

/** The limits of one proof: the nodes of a try, and the shared wires that it may look behind. */
interface Effort {
  readonly nodes: number;
  readonly depth: number;
}

/** Inner wires often only seem equal, as a long carry and its upper part do, and a missed pair costs little. */
const INNER_EFFORT: Effort = { nodes: 2000, depth: 7 };
const RESULT_EFFORT: Effort = { nodes: 100_000, depth: 1023 };
/** The nodes and gates that may go into proofs that fail. */
const BUDGET = 4_000_000;
const NODES_PER_GATE = 8;

/** `reference` with the same function, rebuilt on the gates of `design` wherever they are proved to serve. */
export async function onSharedGates(reference: Circuit, design: Circuit, pause: () => Promise<void>): Promise<Circuit> {
  const net = new Builder();
  const inputs = net.input(sum(design.inputs.map(({ wires }) => wires.length)));
  const designWires = net.copy(design.netlist, inputs);
  const designSize = net.netlist.gates.length;
  const alike = new Map<number, Wire[]>();
  const [ours, theirs] = [net, reference].map(({ netlist }) =>
    new Signatures(SIGNATURE_WORDS).update(netlist).hashes(),
  );
  ours.forEach((signature, wire) => {
    if (net.netlist.gates[wire] === Gate.Not || signature >> 1 === 0) return;
    alike.set(signature >> 1, [wire, ...(alike.get(signature >> 1) ?? [])].slice(0, CANDIDATES));
  });
  const resultBits = new Map(zip(reference.outputs[0].wires, design.outputs[0].wires));
  const candidatesFor = (node: Wire): Set<Wire> => {
    const sameBit = resultBits.has(node) ? [designWires[resultBits.get(node)!]] : [];
    const wires = [...sameBit, ...(alike.get(theirs[node] >> 1) ?? [])];
    return new Set(
      wires
        .filter((wire) => ours[wire] >> 1 === theirs[node] >> 1)
        .map((wire) => (ours[wire] === theirs[node] ? wire : net.not(wire))),
    );
  };

  const prover = new Prover(
    net,
    design.outputs[0].wires.map((wire) => designWires[wire]),
  );
  const { gates, fanins } = reference.netlist;
  const moved = [ZERO, ONE, ...inputs];
  for (let node = moved.length; node < gates.length; node++) {
    const [x, y, z] = [0, 1, 2].map((pin) => moved[fanins[3 * node + pin]]);
    const made = net.gate(gates[node], x, y, z);
    // A gate that the design has too may still stand where the design has another, of the same function.
    const isSettled = made < designSize && !resultBits.has(node);
    const effort = resultBits.has(node) ? RESULT_EFFORT : INNER_EFFORT;
    const twin = isSettled ? made : [...candidatesFor(node)].find((other) => prover.provesEqual(made, other, effort));
    if (twin !== undefined) prover.share(twin);
    moved.push(twin ?? made);
    await pause();
  }
  const outputs = reference.outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => moved[wire]) }));
  return { ...reference, netlist: net.netlist, outputs };
}

class Prover {
  readonly #net: Builder;
  readonly #shared = new Set<Wire>();
  /** The lowest result bit that reads each wire. Testing the highest first keeps an adder small. */
  readonly #places = new Map<Wire, number>();
  #budget = BUDGET;

  constructor(net: Builder, result: Bus) {
    this.#net = net;
    result.forEach((bit, place) => {
      const { leaves, gates } = walk(net.netlist, [bit], (wire) => this.#places.has(wire));
      for (const wire of [...leaves, ...gates]) this.#places.set(wire, this.#places.get(wire) ?? place);
    });
  }

  /** Notes that both circuits compute `wire`, which makes it a likely place to cut. */
  share(wire: Wire): void {
    const { gates, fanins } = this.#net.netlist;
    const plain = gates[wire] === Gate.Not ? fanins[3 * wire] : wire;
    if (gates[plain] > Gate.Input) this.#shared.add(plain);
  }

  /** Equal for all values of a cut is equal. Unequal may only mean that the cut's wires depend on each other. */
  provesEqual(x: Wire, y: Wire, { nodes, depth }: Effort): boolean {
    if (x === y) return true;
    const { netlist } = this.#net;
    const opened = new Set<Wire>();
    const isCut = (wire: Wire): boolean => this.#shared.has(wire) && !opened.has(wire);
    let spent = 0;
    while (spent < this.#budget && opened.size <= depth) {
      const { leaves, gates } = walk(netlist, [y, x], isCut);
      leaves.sort((one, other) => (this.#places.get(other) ?? 0) - (this.#places.get(one) ?? 0));
      spent += NODES_PER_GATE * gates.length;
      try {
        const wires = new WireDiagrams(netlist, leaves, nodes);
        if (wires.of(x) === wires.of(y)) return true;
        spent += wires.diagrams.size;
      } catch (error) {
        if (!(error instanceof DiagramLimitError)) throw error;
        spent += nodes;
      }
      if (!this.#openLatest(new Set(leaves.filter(isCut)), opened)) break;
    }
    this.#budget -= spent;
    return false;
  }

  /** Moves the cut back behind its latest wires, about doubling `opened`. False if it has reached the inputs. */
  #openLatest(cut: Set<Wire>, opened: Set<Wire>): boolean {
    const { netlist } = this.#net;
    const before = opened.size;
    while (cut.size > 0 && opened.size <= 2 * before) {
      const latest = Math.max(...cut);
      cut.delete(latest);
      opened.add(latest);
      for (const leaf of walk(netlist, faninsOf(netlist, latest), (wire) => this.#shared.has(wire)).leaves)
        if (this.#shared.has(leaf) && !opened.has(leaf)) cut.add(leaf);
    }
    return opened.size > before;
  }
}

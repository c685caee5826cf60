import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import type { Literal, LogicGraph } from "./logic-graph.js";

/** The words of inputs that one simulation holds. It is even, which makes a hash blind to inversion. */
const WORDS = 16;
const LOW_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** A graph's values on a few hundred random inputs: enough to tell most nodes apart. The graph may grow meanwhile. */
export class Glance {
  readonly #graph: LogicGraph;
  #values: Int32Array;
  #known: number;

  constructor(graph: LogicGraph) {
    const random = new Random(1);
    this.#graph = graph;
    this.#known = graph.firstGate;
    this.#values = new Int32Array(2 * graph.size * WORDS);
    for (let at = WORDS; at < graph.firstGate * WORDS; at++) this.#values[at] = random.word();
  }

  /** The same for a literal and its inverse. That of an XOR is the XOR of its operands'. */
  hash(literal: Literal): number {
    const values = this.#update();
    let hash = 0;
    for (let word = 0; word < WORDS; word++) hash ^= values[(literal >> 1) * WORDS + word];
    return hash >> 1;
  }

  /** 0 if two literals seem equal, 1 if they seem opposite, and otherwise `undefined`. */
  compare(x: Literal, y: Literal): number | undefined {
    const values = this.#update();
    return [0, 1].find((inversion) => areEqual(values, x, y ^ inversion));
  }

  #update(): Int32Array {
    const { size } = this.#graph;
    const old = this.#values;
    if (old.length < size * WORDS) (this.#values = new Int32Array(2 * size * WORDS)).set(old);
    for (; this.#known < size; this.#known++) evaluate(this.#graph, this.#known, this.#values);
    return this.#values;
  }
}

export function inputsRead({ firstGate }: LogicGraph, readers: Int32Array): number[] {
  return range(1, firstGate).filter((input) => readers[input] > 0);
}

/** For each pair of literals, whether they are equal on every input. */
export function proveEqual(graph: LogicGraph, pairs: readonly (readonly [Literal, Literal])[]): boolean[] {
  const readers = graph.countReaders(pairs.filter(([x, y]) => x !== y).flat());
  const values = new Int32Array(graph.size * WORDS);
  const inputs = inputsRead(graph, readers);
  let verdicts = pairs.map(() => true);
  for (let first = 0; first < 2 ** (inputs.length - LOW_BITS.length); first += WORDS) {
    for (const [bit, input] of inputs.entries()) {
      for (let word = 0; word < WORDS; word++)
        values[input * WORDS + word] = bit < 5 ? LOW_BITS[bit] : -(((first + word) >> (bit - 5)) & 1);
    }
    for (let node = graph.firstGate; node < graph.size; node++) if (readers[node] > 0) evaluate(graph, node, values);
    verdicts = pairs.map(([x, y], index) => verdicts[index] && areEqual(values, x, y));
  }
  return verdicts;
}

function evaluate({ left, right, isXor }: LogicGraph, node: number, values: Int32Array): void {
  const at = node * WORDS;
  const x = (left[node] >> 1) * WORDS;
  const y = (right[node] >> 1) * WORDS;
  const xFlip = -(left[node] & 1);
  const yFlip = -(right[node] & 1);
  if (isXor[node]) for (let i = 0; i < WORDS; i++) values[at + i] = values[x + i] ^ values[y + i];
  else for (let i = 0; i < WORDS; i++) values[at + i] = (values[x + i] ^ xFlip) & (values[y + i] ^ yFlip);
}

function areEqual(values: Int32Array, x: Literal, y: Literal): boolean {
  for (let word = 0; word < WORDS; word++)
    if ((values[(x >> 1) * WORDS + word] ^ values[(y >> 1) * WORDS + word] ^ -((x ^ y) & 1)) !== 0) return false;
  return true;
}

import { Random } from "../../support/random.js";
import type { Literal, LogicGraph } from "./logic-graph.js";

const LOW_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** One bit of each of the 32 numbers from 32·`word` up. */
const countingWord = (bit: number, word: number): number =>
  bit < LOW_BITS.length ? LOW_BITS[bit] : -((word >> (bit - LOW_BITS.length)) & 1);

/** A graph's values on some words of inputs. A node is worked out when it is first asked for, so the graph may grow. */
export class Simulation {
  readonly #graph: LogicGraph;
  readonly #words: number;
  readonly #input: (bit: number, word: number) => number;
  #values = new Int32Array(0);
  #known = 1;

  constructor(graph: LogicGraph, words: number, input: (bit: number, word: number) => number) {
    this.#graph = graph;
    this.#words = words;
    this.#input = input;
  }

  /** Enough random inputs to tell most nodes apart. */
  static glance(graph: LogicGraph): Simulation {
    const random = new Random(1);
    return new Simulation(graph, 16, () => random.word());
  }

  static exhaustive(graph: LogicGraph): Simulation {
    return new Simulation(graph, 2 ** Math.max(graph.firstGate - 1 - 5, 0), countingWord);
  }

  /** The same for a literal and its inverse, since the words are even in number. That of an XOR is the XOR of theirs. */
  hash(literal: Literal): number {
    const values = this.#valuesUpTo(literal >> 1);
    let hash = 0;
    for (let word = 0; word < this.#words; word++) hash ^= values[(literal >> 1) * this.#words + word];
    return hash >> 1;
  }

  /** 0 if two literals are equal on all these inputs, 1 if they are opposite, and otherwise `undefined`. */
  compare(x: Literal, y: Literal): number | undefined {
    const words = this.#words;
    const values = this.#valuesUpTo(Math.max(x, y) >> 1);
    const [xAt, yAt] = [(x >> 1) * words, (y >> 1) * words];
    const difference = -((values[xAt] ^ values[yAt]) & 1);
    for (let word = 0; word < words; word++)
      if ((values[xAt + word] ^ values[yAt + word]) !== difference) return undefined;
    return (difference ^ x ^ y) & 1;
  }

  #valuesUpTo(last: number): Int32Array {
    const { left, right, isXor, firstGate, size } = this.#graph;
    const words = this.#words;
    if (this.#values.length <= last * words) {
      const old = this.#values;
      (this.#values = new Int32Array(Math.ceil(1.25 * size) * words)).set(old);
    }
    const values = this.#values;
    for (; this.#known <= last; this.#known++) {
      const node = this.#known;
      const [at, x, y] = [node * words, (left[node] >> 1) * words, (right[node] >> 1) * words];
      const [xFlip, yFlip] = [-(left[node] & 1), -(right[node] & 1)];
      if (node < firstGate) for (let i = 0; i < words; i++) values[at + i] = this.#input(node - 1, i);
      else if (isXor[node]) for (let i = 0; i < words; i++) values[at + i] = values[x + i] ^ values[y + i];
      else for (let i = 0; i < words; i++) values[at + i] = (values[x + i] ^ xFlip) & (values[y + i] ^ yFlip);
    }
    return values;
  }
}

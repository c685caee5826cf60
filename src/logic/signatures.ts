import { Gate, gateOutput, ONE, type Netlist, type Wire } from "../circuit/netlist.js";
import { Random } from "../support/random.js";

const WORDS = 16;

/** The values of wires on some random inputs. They rule equalities out cheaply, and prove none. */
export class Signatures {
  readonly #random = new Random(1);
  #values = new Int32Array(2 * WORDS).fill(-1, ONE * WORDS);
  #known = 2;

  /** Takes in the nodes that a growing netlist has gained. */
  update({ gates, fanins }: Netlist): void {
    if (gates.length * WORDS > this.#values.length) {
      const grown = new Int32Array(2 * gates.length * WORDS);
      grown.set(this.#values);
      this.#values = grown;
    }
    const values = this.#values;
    for (let node = this.#known; node < gates.length; node++) {
      const x = fanins[3 * node] * WORDS;
      const y = fanins[3 * node + 1] * WORDS;
      const z = fanins[3 * node + 2] * WORDS;
      for (let word = 0; word < WORDS; word++) {
        values[node * WORDS + word] =
          gates[node] === Gate.Input
            ? this.#inputWord(word)
            : gateOutput(gates[node], values[x + word], values[y + word], values[z + word]);
      }
    }
    this.#known = gates.length;
  }

  /** Whether `wire` was the majority of three others, each inverted where its bit of `flips` is set. */
  looksLikeMajority(wire: Wire, [x, y, z]: readonly Wire[], flips: number): boolean {
    const values = this.#values;
    for (let word = 0; word < WORDS; word++) {
      const first = values[x * WORDS + word] ^ -(flips & 1);
      const second = values[y * WORDS + word] ^ -((flips >> 1) & 1);
      const third = values[z * WORDS + word] ^ -(flips >> 2);
      if (values[wire * WORDS + word] !== ((first & second) | (third & (first | second)))) return false;
    }
    return true;
  }

  /** Half of the inputs are mostly ones, which long carries need. */
  #inputWord(word: number): number {
    let bits = this.#random.word();
    for (let extra = word % 2 === 0 ? 0 : 1 + (word % 3); extra > 0; extra--) bits |= this.#random.word();
    return bits;
  }
}

// Simulation on random inputs rules equalities out cheaply, and proves none.
import { Gate, gateOutput, ONE, simulate, type Netlist, type Wire } from "../circuit/netlist.js";
import { withRoom } from "../support/arrays.js";
import { Random } from "../support/random.js";

/** How many random words are ANDed (below 0) or ORed (above 0) into one. Lopsided bits reach long carry chains. */
const SKEWS = [0, 0, 0, 1, -1, 2, 0, 4];

function inputWord(random: Random, round: number): number {
  const skew = SKEWS[round % SKEWS.length];
  let word = random.word();
  for (let more = 0; more < Math.abs(skew); more++) word = skew > 0 ? word | random.word() : word & random.word();
  return word;
}

/** The value of every wire on 32 random inputs. `fixed` holds the inputs that are not to vary. */
export function simulateRandomly(
  netlist: Netlist,
  random: Random,
  round: number,
  fixed?: ReadonlyMap<number, number>,
): Int32Array {
  const values = new Int32Array(netlist.gates.length);
  for (let wire = 2; netlist.gates[wire] === Gate.Input; wire++) {
    const word = inputWord(random, round);
    values[wire] = fixed?.get(wire) ?? word;
  }
  simulate(netlist, values);
  return values;
}

/** The values of wires on 32 × `words` inputs, which are the same inputs for every netlist. */
export class Signatures {
  readonly #random = new Random(1);
  #values: Int32Array;
  #known = 2;

  constructor(readonly words = 32) {
    this.#values = new Int32Array(2 * words).fill(-1, ONE * words);
  }

  /** Takes in the nodes that a growing netlist has gained. */
  update({ gates, fanins }: Netlist): this {
    const { words } = this;
    const values = (this.#values = withRoom(this.#values, gates.length * words));
    for (let node = this.#known; node < gates.length; node++) {
      const x = fanins[3 * node] * words;
      const y = fanins[3 * node + 1] * words;
      const z = fanins[3 * node + 2] * words;
      for (let word = 0; word < words; word++) {
        values[node * words + word] =
          gates[node] === Gate.Input
            ? this.#inputWord(node, word)
            : gateOutput(gates[node], values[x + word], values[y + word], values[z + word]);
      }
    }
    this.#known = gates.length;
    return this;
  }

  /** In every other word an input mostly repeats the one before. Products of such runs have long carry chains. */
  #inputWord(input: Wire, word: number): number {
    const random = this.#random;
    if (word % 2 === 0) return inputWord(random, word >> 1);
    const changes = random.word() & random.word() & random.word() & (word % 4 === 1 ? random.word() : -1);
    return input === ONE + 1 ? random.word() : this.#values[(input - 1) * this.words + word] ^ changes;
  }

  /** `words` places for each wire, until the next update. */
  get values(): Int32Array {
    return this.#values;
  }

  /** A view of a wire's words. */
  of(wire: Wire): Int32Array {
    return this.#values.subarray(wire * this.words, (wire + 1) * this.words);
  }

  /** A hash for each wire. That of a complement differs in bit 0 alone, and that of a constant is 0 or 1. */
  hashes(): Int32Array {
    return new Int32Array(this.#known).map((_, wire) => {
      const first = this.#values[wire * this.words] & 1;
      let hash = 0;
      for (let word = 0; word < this.words; word++) {
        hash = Math.imul(hash ^ this.#values[wire * this.words + word] ^ -first, 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      return (hash << 1) | first;
    });
  }

  /** Whether `wire` was the majority of three others, each inverted where its bit of `flips` is set. */
  looksLikeMajority(wire: Wire, [x, y, z]: readonly Wire[], flips: number): boolean {
    const { words } = this;
    const values = this.#values;
    for (let word = 0; word < words; word++) {
      const first = values[x * words + word] ^ -(flips & 1);
      const second = values[y * words + word] ^ -((flips >> 1) & 1);
      const third = values[z * words + word] ^ -(flips >> 2);
      if (values[wire * words + word] !== gateOutput(Gate.FullCarry, first, second, third)) return false;
    }
    return true;
  }
}

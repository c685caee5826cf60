// The kernels that draw and weigh inputs, in JavaScript, so that both back ends give the same samples for a seed.
// Each is documented in assembly/.
import type { RandomKernels } from "./random.js";
import { Machine, PAGE_BYTES } from "../../runtime/machine.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import type { MomentKernels } from "../weighted/scorer.js";

const GENERATORS = 4;

const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

class ScriptMemory {
  buffer = new ArrayBuffer(0);
  words = new Uint32Array(0);
  doubles = new Float64Array(0);

  grow(pages: number): void {
    const old = this.words;
    this.buffer = new ArrayBuffer(Math.max(2 * old.byteLength, old.byteLength + pages * PAGE_BYTES));
    this.words = new Uint32Array(this.buffer);
    this.doubles = new Float64Array(this.buffer);
    this.words.set(old);
  }
}

class ScriptKernels implements RandomKernels, MomentKernels {
  readonly memory = new ScriptMemory();

  heapStart(): number {
    return 0;
  }

  randomWords(lanes: number, state: number, digits: number, count: number): void {
    const { words } = this.memory;
    words.fill(0, lanes / 4, lanes / 4 + BLOCK_INPUTS);
    for (let generator = 0; generator < GENERATORS; generator++) {
      const slots = [0, 1, 2, 3].map((word) => state / 4 + GENERATORS * word + generator);
      let [s0, s1, s2, s3] = slots.map((slot) => words[slot] | 0);
      for (const digit of words.subarray(digits / 4, digits / 4 + count)) {
        for (let at = lanes / 4 + generator; at < lanes / 4 + BLOCK_INPUTS; at += GENERATORS) {
          const fair = rotateLeft((s0 + s3) | 0, 7) + s0;
          const shifted = s1 << 9;
          s2 ^= s0;
          s3 ^= s1;
          s1 ^= s2;
          s0 ^= s3;
          s2 ^= shifted;
          s3 = rotateLeft(s3, 11);
          words[at] = (digit & fair) | (words[at] & ~fair);
        }
      }
      [s0, s1, s2, s3].forEach((word, index) => (words[slots[index]] = word));
    }
  }

  pickEntries(picks: number, weights: number, dice: number, tableOf: number, spans: number, entries: number): void {
    const { words, doubles } = this.memory;
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      const table = spans / 4 + 2 * words[tableOf / 4 + lane];
      const slot = words[table] + Math.floor((words[dice / 4 + lane] / 2 ** 32) * words[table + 1]);
      const entry = entries / 4 + 4 * slot;
      const pick = words[dice / 4 + BLOCK_INPUTS + lane] < words[entry] ? slot : words[entry + 1];
      words[picks / 4 + lane] = pick;
      doubles[weights / 8 + lane] *= doubles[entries / 8 + 2 * pick + 1];
    }
  }

  fitToCubes(lanes: number, picks: number, cubes: number): void {
    const { words } = this.memory;
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      const cube = cubes / 4 + 2 * words[picks / 4 + lane];
      words[lanes / 4 + lane] = words[cube] | (words[lanes / 4 + lane] & words[cube + 1]);
    }
  }

  addMoments(moments: number, weights: number, values: number): void {
    const { doubles } = this.memory;
    const totals = doubles.subarray(moments / 8);
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      const weight = doubles[weights / 8 + lane];
      const value = doubles[values / 8 + lane];
      const term = weight * value;
      totals[0] += weight;
      totals[1] += weight * weight;
      totals[2] += term;
      totals[3] += weight * term;
      totals[4] += term * term;
      totals[5] = Math.max(totals[5], term);
      totals[6] = Math.max(totals[6], value);
    }
  }
}

/** A machine that needs no Wasm. */
export function scriptMachine(): Machine<RandomKernels & MomentKernels> {
  return new Machine<RandomKernels & MomentKernels>(new ScriptKernels());
}

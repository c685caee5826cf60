import { BLOCK_BITS, BLOCK_INPUTS } from "../../engine/program.js";
import { Random } from "../../support/random.js";
import { countingWord } from "./truth-table.js";

export const PLANE_WORDS = BLOCK_INPUTS / 32;

/** The inputs that a circuit is exercised with. */
export interface Stimulus {
  readonly method: "exhaustive" | "sampled";
  readonly inputs: number;
  readonly blocks: number;
  /** A plane for each input bit, one after the other. It is valid until the next call. */
  planes(block: number): Int32Array;
}

const EXHAUSTIVE_BITS = 16;
const SAMPLED_BLOCKS = 16;

export function uniformStimulus(bits: number): Stimulus {
  const words = new Int32Array(bits * PLANE_WORDS);
  if (bits > EXHAUSTIVE_BITS) {
    const random = new Random(1);
    const planes = (): Int32Array => words.map(() => random.word());
    return { method: "sampled", inputs: SAMPLED_BLOCKS * BLOCK_INPUTS, blocks: SAMPLED_BLOCKS, planes };
  }
  // Fewer inputs than a block repeat evenly.
  const planes = (block: number): Int32Array => {
    for (let bit = 0, at = 0; bit < bits; bit++) {
      for (let word = 0; word < PLANE_WORDS; word++) words[at++] = countingWord(bit, block * PLANE_WORDS + word);
    }
    return words;
  };
  return { method: "exhaustive", inputs: 2 ** bits, blocks: 2 ** Math.max(bits - BLOCK_BITS, 0), planes };
}

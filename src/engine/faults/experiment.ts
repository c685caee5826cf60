import type { Hardware } from "../../circuit/model.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { InexactError } from "../../support/errors.js";
import type { InputBlock } from "../inputs/block.js";

/** The streams that run side by side, and the 32-bit words that hold one of their bits. */
export const STREAMS = 128;
export const STREAM_WORDS = STREAMS / 32;

/** The faults of one pass. */
export const FAULTS_PER_PASS = 15;

/** A site's value becomes (value & `and`) ^ `xor`. */
export const EFFECTS = {
  stuckAt0: { and: 0, xor: 0 },
  stuckAt1: { and: 0, xor: -1 },
  flip: { and: -1, xor: -1 },
} as const;

export interface Fault {
  readonly site: Wire;
  readonly effect: (typeof EFFECTS)[keyof typeof EFFECTS];
}

/** Inputs in frames of one step of 128 streams. A run is `steps` frames in a row, and starts from reset. */
export interface Stimulus {
  readonly inputs: number;
  readonly steps: number;
  readonly runs: number;
  /** A frame holds the streams that have an input there, and then each operand bit. */
  readonly frames: Int32Array;
  readonly frameWords: number;
}

export interface Experiment {
  readonly hardware: Hardware;
  readonly stimulus: Stimulus;
  /** Every output bit. The first `result.bits` are the number whose error is measured. */
  readonly outputs: Bus;
  readonly result: { readonly bits: number; readonly signed: boolean };
}

/** How many steps of each run to take, and the only one in which the faults act, if they do not last. */
export interface Schedule {
  readonly steps: number;
  readonly onlyAt?: number;
}

/** Wrong results, Σ|error| and the largest |error|. */
export const TALLY_FIELDS = 3;

/** Takes the faults of one pass, in the order of their sites, and gives a tally for each step and each fault. */
export type FaultSimulator = (faults: readonly Fault[], schedule: Schedule) => Float64Array;

const MAX_WORDS = 2 ** 26;

/** Cuts inputs of `bits` bits into streams of `steps` in a row. */
export async function stimulusOf(
  blocks: Iterable<InputBlock> | AsyncIterable<InputBlock>,
  bits: number,
  steps: number,
): Promise<Stimulus> {
  const frameWords = (1 + bits) * STREAM_WORDS;
  const runsFor = (inputs: number): number => Math.ceil(inputs / steps / STREAMS);
  let [frames, inputs] = [new Int32Array(0), 0];
  for await (const { count, fields } of blocks) {
    const needed = runsFor(inputs + count) * steps * frameWords;
    if (needed > MAX_WORDS) throw new InexactError("limit", "these inputs take more than 256 MB: use fewer");
    if (needed > frames.length) {
      const earlier = frames;
      (frames = new Int32Array(2 * needed)).set(earlier);
    }
    for (let lane = 0; lane < count; lane++, inputs++) {
      const stream = Math.floor(inputs / steps);
      const frame = Math.floor(stream / STREAMS) * steps + (inputs % steps);
      const at = frame * frameWords + ((stream % STREAMS) >> 5);
      frames[at] |= 1 << stream;
      for (const { offset, width, lanes } of fields) {
        for (let bit = 0; bit < width; bit++)
          frames[at + (1 + offset + bit) * STREAM_WORDS] |= ((lanes[lane] >>> bit) & 1) << stream;
      }
    }
  }
  const runs = runsFor(inputs);
  return { inputs, steps, runs, frames: frames.subarray(0, runs * steps * frameWords), frameWords };
}

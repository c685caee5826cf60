import { sum } from "../../support/arrays.js";
import { extentOf, isNetlistComparison, WHOLE, type Comparison } from "../comparison/comparison.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import { SCALAR_BATCH, ScalarScorer } from "../scoring/scalar-scorer.js";
import type { Needs, Tally } from "../scoring/tally.js";

export interface FallbackSweep extends Job {
  readonly kind: "fallback";
  readonly comparison: Comparison;
  readonly needs: Needs;
  readonly first: bigint;
  readonly shardBits: number;
}

const SHARD_BITS = 14;
const SECONDS_PER_INPUT = 6e-7;
const SECONDS_PER_GATE = 1.5e-10;

/** The time that the fallback takes for one input. */
export function fallbackSeconds({ design, reference }: Comparison): number {
  const gates = sum([design, reference].map((model) => ("netlist" in model ? model.netlist.gates.length : 0)));
  return SECONDS_PER_INPUT + gates * SECONDS_PER_GATE;
}

/** Every input in JavaScript. */
export function planFallbackSweep(comparison: Comparison, needs: Needs, part = WHOLE): FallbackSweep {
  const { first, freeBits: bits } = extentOf(comparison, part);
  return {
    kind: "fallback",
    shards: 2 ** Math.max(bits - SHARD_BITS, 0),
    seconds: 2 ** bits * fallbackSeconds(comparison),
    local: !isNetlistComparison(comparison),
    comparison,
    needs,
    first,
    shardBits: Math.min(bits, SHARD_BITS),
  };
}

export const runFallbackSweep: JobRunner<FallbackSweep, Tally> = ({ comparison, needs, first, shardBits }) => {
  const size = 1n << BigInt(shardBits);
  return (shard) => {
    const scorer = new ScalarScorer(comparison, needs);
    for (let input = first + BigInt(shard) * size, end = input + size; input < end;) {
      const batch: bigint[] = [];
      while (batch.length < SCALAR_BATCH && input < end) batch.push(input++);
      scorer.score(batch);
    }
    return scorer.tally();
  };
};

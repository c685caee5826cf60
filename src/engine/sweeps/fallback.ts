import { sum } from "../../support/arrays.js";
import { inputBits, isNetlistComparison, type Comparison } from "../comparison.js";
import type { Job, JobRunner } from "../job.js";
import { SCALAR_BATCH, ScalarScorer } from "../scalar-scorer.js";
import type { Needs, Tally } from "../tally.js";

export interface FallbackSweep extends Job {
  readonly kind: "fallback";
  readonly comparison: Comparison;
  readonly needs: Needs;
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
export function planFallbackSweep(comparison: Comparison, needs: Needs): FallbackSweep {
  const bits = inputBits(comparison);
  return {
    kind: "fallback",
    shards: 2 ** Math.max(bits - SHARD_BITS, 0),
    seconds: 2 ** bits * fallbackSeconds(comparison),
    local: !isNetlistComparison(comparison),
    comparison,
    needs,
  };
}

export const runFallbackSweep: JobRunner<FallbackSweep, Tally> = ({ comparison, needs }) => {
  const size = 1n << BigInt(Math.min(inputBits(comparison), SHARD_BITS));
  return (shard) => {
    const scorer = new ScalarScorer(comparison, needs);
    for (let input = BigInt(shard) * size, end = input + size; input < end;) {
      const batch: bigint[] = [];
      while (batch.length < SCALAR_BATCH && input < end) batch.push(input++);
      scorer.score(batch);
    }
    return scorer.tally();
  };
};

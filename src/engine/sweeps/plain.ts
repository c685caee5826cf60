import { sum } from "../../support/arrays.js";
import { BlockScorer } from "../scoring/block-scorer.js";
import { extentOf, isOperation, WHOLE, type NetlistComparison } from "../comparison/comparison.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import { BLOCK_BITS } from "../programs/program.js";
import { needsBreakdown, type Needs, type Tally } from "../scoring/tally.js";

export interface PlainSweep extends Job {
  readonly kind: "plain";
  readonly comparison: NetlistComparison;
  readonly needs: Needs;
  readonly first: bigint;
  readonly shardBits: number;
}

/** Each shard folds its fixed input bits into a program of its own, so it must be long enough to repay that. */
const SHARD_BITS = 23;
const SECONDS_TO_BUILD = 2e-4;
const SECONDS_PER_GATE = 3.5e-12;
const SECONDS_PER_INPUT = { sums: 2e-9, relative: 1.5e-9, breakdown: 8e-9 };

/** The time that the kernels take for one input. */
export function plainSeconds({ design, reference, operands }: NetlistComparison, needs: Needs): number {
  const widths = operands.map(({ width }) => width);
  const isQuadratic = isOperation(reference) && ["mul", "div", "sqrt", "square"].includes(reference.kind);
  const referenceGates = isOperation(reference)
    ? 2 * sum(widths) + (isQuadratic ? 0.75 * sum(widths) ** 2 : 0)
    : reference.netlist.gates.length;
  return (
    (design.netlist.gates.length + referenceGates) * SECONDS_PER_GATE +
    SECONDS_PER_INPUT.sums +
    (needs.relative ? SECONDS_PER_INPUT.relative : 0) +
    (needsBreakdown(needs) ? SECONDS_PER_INPUT.breakdown : 0)
  );
}

/** The whole miter on every input. It suits any netlist and any metric. */
export function planPlainSweep(
  comparison: NetlistComparison,
  needs: Needs,
  part = WHOLE,
  shardBits = SHARD_BITS,
): PlainSweep {
  const { first, freeBits: bits } = extentOf(comparison, part);
  return {
    kind: "plain",
    shards: 2 ** Math.max(bits - shardBits, 0),
    seconds: SECONDS_TO_BUILD + 2 ** bits * plainSeconds(comparison, needs),
    comparison,
    needs,
    first,
    shardBits: Math.min(bits, shardBits),
  };
}

export const runPlainSweep: JobRunner<PlainSweep, Tally> =
  ({ comparison, needs, first, shardBits }, emptyMachine) =>
  (shard) => {
    const machine = emptyMachine();
    const hasPadding = shardBits < BLOCK_BITS;
    const held = first + (BigInt(shard) << BigInt(shardBits));
    const scorer = new BlockScorer(machine, comparison, needs, { freeBits: shardBits, held, hasPadding });
    if (hasPadding) scorer.limitTo(2 ** shardBits);
    machine.kernels.startCounting(scorer.inputs, shardBits, 0);
    scorer.score();
    for (let block = 1; block < 2 ** (shardBits - BLOCK_BITS); block++) {
      machine.kernels.keepCounting(scorer.inputs, block);
      scorer.score();
    }
    return scorer.tally();
  };

// Exact integer tallies of inputs that all count the same: a trace, or a distribution of ranges and fixed values.
import { BlockScorer } from "../scoring/block-scorer.js";
import { isNetlistComparison, type NetlistComparison } from "../comparison/comparison.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import type { Machine } from "../../runtime/machine.js";
import { SCALAR_BATCH, ScalarScorer } from "../scoring/scalar-scorer.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import type { Tally } from "../scoring/tally.js";
import { blocksOfShard, planBlocks, scoringSeconds, type BlockJob, type Scoring } from "../weighted/job.js";
import { batchesOf, planeLoader, type InputBlock } from "./block.js";
import { supportBlocks, SupportInputs } from "./support.js";

export interface SupportSweep extends BlockJob {
  readonly kind: "support";
}

/** A trace that is held in memory. */
export interface Replay extends Job, Omit<Scoring, "distribution"> {
  readonly kind: "replay";
  readonly blocks: readonly InputBlock[];
}

/** Takes up to 2^30 inputs. */
export interface EqualScorer {
  score(block: InputBlock): void;
  tally(): Tally;
}

export function equalScorer(
  { comparison, needs, usesKernels }: Omit<Scoring, "distribution">,
  emptyMachine: () => Machine,
): EqualScorer {
  if (!usesKernels) {
    const scorer = new ScalarScorer(comparison, needs);
    return {
      score: (block) => [...batchesOf(block, SCALAR_BATCH)].forEach((batch) => scorer.score(batch)),
      tally: () => scorer.tally(),
    };
  }
  const machine = emptyMachine();
  const scorer = new BlockScorer(machine, comparison as NetlistComparison, needs, { hasPadding: true });
  const load = planeLoader(machine, scorer.inputs);
  return {
    score(block) {
      load(block);
      scorer.limitTo(block.count);
      scorer.score();
    },
    tally: () => scorer.tally(),
  };
}

/** Each shard builds its program anew, so it must be long enough to repay that. */
const KERNEL_BLOCKS_PER_SHARD = 2048;

export function planSupportSweep(scoring: Scoring): SupportSweep {
  const blocksPerShard = scoring.usesKernels ? KERNEL_BLOCKS_PER_SHARD : undefined;
  return { kind: "support", ...planBlocks(scoring, 0, supportBlocks(scoring.distribution), blocksPerShard) };
}

export const runSupportSweep: JobRunner<SupportSweep, Tally> = (job, emptyMachine) => {
  const source = new SupportInputs(job.distribution);
  return (shard) => {
    const scorer = equalScorer(job, emptyMachine);
    for (const block of blocksOfShard(job, shard, (index) => source.block(index))) scorer.score(block);
    return scorer.tally();
  };
};

export function planReplay(scoring: Omit<Scoring, "distribution">, blocks: readonly InputBlock[]): Replay {
  const seconds = blocks.length * BLOCK_INPUTS * scoringSeconds(scoring);
  return { kind: "replay", shards: 1, seconds, local: !isNetlistComparison(scoring.comparison), ...scoring, blocks };
}

export const runReplay: JobRunner<Replay, Tally> = (job, emptyMachine) => () => {
  const scorer = equalScorer(job, emptyMachine);
  for (const block of job.blocks) scorer.score(block);
  return scorer.tally();
};

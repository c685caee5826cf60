import { isNetlistComparison, type Comparison, type NetlistComparison } from "../comparison/comparison.js";
import type { InputBlock } from "../inputs/block.js";
import type { Distribution } from "../inputs/distribution.js";
import { RandomInputs } from "../inputs/random.js";
import { supportBlocks, SupportInputs } from "../inputs/support.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import { scriptMachine } from "../inputs/script-kernels.js";
import { fallbackSeconds } from "../sweeps/fallback.js";
import { plainSeconds } from "../sweeps/plain.js";
import { needsBreakdown, type Needs } from "../scoring/tally.js";
import { kernelEvaluator, scalarEvaluator } from "./columns.js";
import { weightedScorer } from "./scorer.js";
import type { WeightedTally } from "./tally.js";

/** What to score, on which inputs, and on which back end. */
export interface Scoring {
  readonly comparison: Comparison;
  readonly needs: Needs;
  readonly distribution: Distribution;
  readonly usesKernels: boolean;
}

/** Samples `from` up to `to` of a seed's endless run. `from` starts a block. */
export interface Samples {
  readonly seed: number;
  readonly from: number;
  readonly to: number;
}

/** Numbered blocks, in shards of equal length. */
export interface BlockJob extends Job, Scoring {
  readonly firstBlock: number;
  readonly endBlock: number;
  readonly blocksPerShard: number;
}

/** Scores stratified samples or, without `samples`, every input that can occur. */
export interface WeightedJob extends BlockJob {
  readonly kind: "weighted";
  readonly samples?: Samples;
}

const BLOCKS_PER_SHARD = { kernels: 128, fallback: 8 };
const SECONDS_PER_INPUT = { columns: 1e-8, operand: 4e-9, bins: 1e-8 };

/** The time that one input of a distribution takes. */
export function scoringSeconds({ comparison, needs, usesKernels }: Omit<Scoring, "distribution">): number {
  const { columns, operand, bins } = SECONDS_PER_INPUT;
  const scoring = usesKernels ? plainSeconds(comparison as NetlistComparison, needs) : 2 * fallbackSeconds(comparison);
  return scoring + columns + operand * comparison.operands.length + (needsBreakdown(needs) ? bins : 0);
}

export function planBlocks(
  scoring: Scoring,
  firstBlock: number,
  endBlock: number,
  blocksPerShard = BLOCKS_PER_SHARD[scoring.usesKernels ? "kernels" : "fallback"],
): Omit<BlockJob, "kind"> {
  return {
    ...scoring,
    shards: Math.ceil((endBlock - firstBlock) / blocksPerShard),
    seconds: (endBlock - firstBlock) * BLOCK_INPUTS * scoringSeconds(scoring),
    local: !isNetlistComparison(scoring.comparison),
    firstBlock,
    endBlock,
    blocksPerShard,
  };
}

export function* blocksOfShard(
  job: BlockJob,
  shard: number,
  blockAt: (index: number) => InputBlock,
): Generator<InputBlock> {
  const start = job.firstBlock + shard * job.blocksPerShard;
  for (let index = start; index < Math.min(start + job.blocksPerShard, job.endBlock); index++) yield blockAt(index);
}

/** There are at least `shards`, as far as there are blocks. */
export function planSamples(scoring: Scoring, samples: Samples, shards = 1): WeightedJob {
  const [first, end] = [samples.from / BLOCK_INPUTS, Math.ceil(samples.to / BLOCK_INPUTS)];
  const usual = BLOCKS_PER_SHARD[scoring.usesKernels ? "kernels" : "fallback"];
  const blocks = planBlocks(scoring, first, end, Math.max(Math.min(Math.floor((end - first) / shards), usual), 1));
  return { kind: "weighted", ...blocks, samples };
}

export function planWeightedSweep(scoring: Scoring): WeightedJob {
  return { kind: "weighted", ...planBlocks(scoring, 0, supportBlocks(scoring.distribution)) };
}

export const runWeighted: JobRunner<WeightedJob, WeightedTally> = (job, emptyMachine) => {
  const { comparison, needs, distribution, samples } = job;
  const wasm = job.usesKernels ? emptyMachine() : undefined;
  const machine = wasm ?? scriptMachine();
  const evaluate = wasm
    ? kernelEvaluator(wasm, comparison as NetlistComparison, needs)
    : scalarEvaluator(comparison, needs);
  const score = weightedScorer(machine, evaluate, needs, comparison.resultBits);
  const source = samples
    ? new RandomInputs(machine, distribution, { seed: samples.seed, stratified: true })
    : new SupportInputs(distribution);
  const blockAt = (index: number): InputBlock =>
    source.block(index, samples && Math.min(BLOCK_INPUTS, samples.to - index * BLOCK_INPUTS));
  return (shard) => score(blocksOfShard(job, shard, blockAt));
};

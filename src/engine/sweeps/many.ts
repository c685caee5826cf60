import { sum } from "../../support/arrays.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import { runReplay, runSupportSweep, type Replay } from "../inputs/equal-weights.js";
import { emptyTally, mergeTallies, type Tally } from "../scoring/tally.js";
import { runWeighted } from "../weighted/job.js";
import { mergeWeighted, type WeightedTally } from "../weighted/tally.js";
import type { DistributedSweep, Sweep } from "./planner.js";
import { runFallbackSweep } from "./fallback.js";
import { runPlainSweep } from "./plain.js";
import { runTiledSweep, runWeightedTiledSweep } from "./tiled.js";

export type AnySweep = Sweep | DistributedSweep | Replay;
export type AnyTally = Tally | WeightedTally;

/** Whole sweeps, a few to a shard: the threads share out circuits rather than inputs. */
export interface ManySweeps extends Job {
  readonly kind: "many";
  readonly groups: readonly (readonly AnySweep[])[];
}

const GROUP_SECONDS = 0.01;

export const SWEEP_RUNNERS = {
  fallback: runFallbackSweep,
  plain: runPlainSweep,
  replay: runReplay,
  support: runSupportSweep,
  tiled: runTiledSweep,
  weighted: runWeighted,
  weightedTiled: runWeightedTiledSweep,
};

export const isWeighted = (tally: AnyTally): tally is WeightedTally => "moments" in tally;

/** Adds a shard's tally to those of the shards before it, which are of its own kind. */
export function withShard(total: AnyTally | undefined, shard: AnyTally): AnyTally {
  return isWeighted(shard)
    ? mergeWeighted(total as WeightedTally | undefined, shard)
    : mergeTallies((total as Tally | undefined) ?? emptyTally(), shard);
}

export function planManySweeps(sweeps: readonly AnySweep[]): ManySweeps {
  const groups: AnySweep[][] = [];
  let room = 0;
  for (const sweep of sweeps) {
    if (room <= 0) {
      groups.push([]);
      room = GROUP_SECONDS;
    }
    groups[groups.length - 1].push(sweep);
    room -= sweep.seconds;
  }
  const seconds = sum(sweeps.map((sweep) => sweep.seconds));
  return { kind: "many", shards: groups.length, seconds, local: sweeps.some(({ local }) => local), groups };
}

export const runManySweeps: JobRunner<ManySweeps, AnyTally[]> =
  ({ groups }, emptyMachine) =>
  (group) =>
    groups[group].map((sweep) => {
      const run = (SWEEP_RUNNERS[sweep.kind] as JobRunner<AnySweep, AnyTally>)(sweep, emptyMachine);
      let total: AnyTally | undefined;
      for (let shard = 0; shard < sweep.shards; shard++) total = withShard(total, run(shard));
      return total ?? emptyTally();
    });

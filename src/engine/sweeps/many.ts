import { sum } from "../../support/arrays.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import { emptyTally, mergeTallies, type Tally } from "../scoring/tally.js";
import type { Sweep } from "./planner.js";
import { runFallbackSweep } from "./fallback.js";
import { runPlainSweep } from "./plain.js";
import { runTiledSweep } from "./tiled.js";

/** Whole sweeps, a few to a shard: the threads share out circuits rather than inputs. */
export interface ManySweeps extends Job {
  readonly kind: "many";
  readonly groups: readonly (readonly Sweep[])[];
}

const GROUP_SECONDS = 0.01;

export const SWEEP_RUNNERS = { fallback: runFallbackSweep, plain: runPlainSweep, tiled: runTiledSweep };

export function planManySweeps(sweeps: readonly Sweep[]): ManySweeps {
  const groups: Sweep[][] = [];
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

export const runManySweeps: JobRunner<ManySweeps, Tally[]> =
  ({ groups }, emptyMachine) =>
  (group) =>
    groups[group].map((sweep) => {
      const run = (SWEEP_RUNNERS[sweep.kind] as JobRunner<Sweep, Tally>)(sweep, emptyMachine);
      let total = emptyTally();
      for (let shard = 0; shard < sweep.shards; shard++) total = mergeTallies(total, run(shard));
      return total;
    });

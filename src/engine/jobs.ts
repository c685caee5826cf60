import core from "#wasm/core";
import type { JobOf, ShardRunnerOf } from "../runtime/job.js";
import { Pool, type RunOptions } from "../runtime/pool.js";
import { RUNNERS } from "./runners.js";

export type AnyJob = JobOf<typeof RUNNERS>;
export type ResultOf<Work extends AnyJob> = ReturnType<ShardRunnerOf<typeof RUNNERS, Work>>;

export const enginePool = /* @__PURE__ */ new Pool({
  name: "worker",
  script: () => import("#embedded/worker"),
  runners: RUNNERS,
  binary: core,
});

/** The results of a job's shards, in order. Leaving the loop early stops the work. */
export function runShards<Work extends AnyJob>(job: Work, options: RunOptions): AsyncGenerator<ResultOf<Work>> {
  return enginePool.inOrder(job, options);
}

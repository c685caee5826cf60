import type { Machine } from "./machine.js";

/** Work in numbered shards. It is plain data, so that it can go to a worker, unless it is `local`. */
export interface Job {
  readonly kind: string;
  /** The shards do not depend on the number of threads, so neither does the result. */
  readonly shards: number;
  /** The time expected on one thread. */
  readonly seconds: number;
  /** It holds a function, and so runs on the calling thread. */
  readonly local?: boolean;
}

/** Sets a job up on one thread, and returns what runs a shard. `machine` gives the thread's kernels, with empty memory. */
export type JobRunner<Work extends Job, Result> = (
  job: Work,
  machine: <Kernels>() => Machine<Kernels>,
) => (shard: number) => Result;

import type { Kernels as CoreKernels } from "#abi/core";
import { Machine, type KernelModule } from "./machine.js";

/** Work in numbered shards. It is plain data, so that it can go to a worker, unless it is `local`. */
export interface Job {
  /** The name of its runner. */
  readonly kind: string;
  /** The shards do not depend on the number of threads, so neither does the result. */
  readonly shards: number;
  /** The time expected on one thread. */
  readonly seconds: number;
  /** It holds a function, and so runs on the calling thread. */
  readonly local?: boolean;
}

/**
 * Sets a job up on one thread, and returns what runs a shard, which may give a promise. `emptyMachine` gives the
 * thread's kernels, with all their memory free. `Input` is what a shard needs that the job does not hold.
 */
export type JobRunner<Work extends Job, Result, Kernels = CoreKernels, Input = void> = (
  job: Work,
  emptyMachine: () => Machine<Kernels>,
) => (shard: number, input: Input) => Result;

/** The kinds of job that one worker's script can do, by their `kind`. */
export type Runners = Readonly<Record<string, (job: never, emptyMachine: never) => ShardRunner>>;
export type ShardRunner = (shard: number, input: never) => unknown;

export type JobOf<Some extends Runners> = WorkOf<Some[keyof Some]> & Job;
type WorkOf<Runner> = Runner extends (job: infer Work, emptyMachine: never) => unknown ? Work : never;
export type ShardRunnerOf<Some extends Runners, Work extends Job> = ReturnType<Some[Work["kind"]]>;

/** A job that is set up on this thread. Jobs that run at the same time each have a machine of their own. */
export class StartedJob<Some extends Runners, Work extends Job> {
  readonly run: ShardRunnerOf<Some, Work>;
  #machine?: Machine<unknown>;

  constructor(runners: Some, job: Work, module: () => KernelModule<unknown> | undefined) {
    const emptyMachine = (): Machine<unknown> => (this.#machine ??= Machine.borrow(module()!)).reset();
    this.run = runners[job.kind](job as never, emptyMachine as never) as ShardRunnerOf<Some, Work>;
  }

  finish(): void {
    this.#machine?.giveBack();
    this.#machine = undefined;
  }
}

import { runMap } from "./scoring/error-map.js";
import { runSupportSweep } from "./inputs/equal-weights.js";
import type { Job, JobRunner } from "../runtime/job.js";
import { Machine } from "../runtime/machine.js";
import { runManySweeps, SWEEP_RUNNERS } from "./sweeps/many.js";
import { runWeighted } from "./weighted/job.js";

/** Every kind of job. The worker's script holds these and what they import. */
const RUNNERS = {
  ...SWEEP_RUNNERS,
  many: runManySweeps,
  map: runMap,
  support: runSupportSweep,
  weighted: runWeighted,
};

type Runners = typeof RUNNERS;
export type AnyJob = Parameters<Runners[keyof Runners]>[0];
export type ResultOf<Work extends AnyJob> = ReturnType<ReturnType<Runners[Work["kind"]]>>;

/** A machine is kept for the next job, since making one costs more than a small job does. */
let spare: Machine<unknown> | undefined;
const MAX_SPARE_BYTES = 16 * 2 ** 20;

/** A job that is set up on this thread. Jobs that run at the same time each have a machine of their own. */
export class StartedJob<Work extends AnyJob> {
  readonly run: (shard: number) => ResultOf<Work>;
  #machine?: Machine<unknown>;

  constructor(job: Work, module: () => WebAssembly.Module | undefined) {
    const runner = RUNNERS[job.kind] as unknown as JobRunner<Job, ResultOf<Work>>;
    this.run = runner(job, <Kernels>() => {
      if (!this.#machine) [this.#machine, spare] = [spare ?? new Machine(module()!), undefined];
      this.#machine.reset();
      return this.#machine as Machine<Kernels>;
    });
  }

  finish(): void {
    if (this.#machine && this.#machine.kernels.memory.buffer.byteLength <= MAX_SPARE_BYTES) spare = this.#machine;
    this.#machine = undefined;
  }
}

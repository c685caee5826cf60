// The one way in which work is spread over threads. A subject (sweeps, exploration, ...) names its runners and the
// script that holds them, so that no worker carries code for another subject's jobs.
import { StartedJob, type Job, type JobOf, type Runners, type ShardRunner, type ShardRunnerOf } from "./job.js";
import { coreCount, hasThreads, yieldToEvents, type Script } from "./threads.js";
import { WarmThread } from "./warm-threads.js";
import { kernelModule, type Binary } from "./wasm.js";

/** How far a long call has come. */
export interface Progress {
  /** The share of the work that is done, from 0 to 1. */
  readonly done: number;
  /** From the speed so far. */
  readonly secondsLeft: number;
}

/** What every long call takes. */
export interface RunOptions {
  /** By default, one for each core. */
  readonly threads?: number;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Subject<Some extends Runners> {
  /** Its key in `WORKERS` of build.config.js, and in src/worker.ts. */
  readonly name: string;
  /** Loads `#embedded/NAME`, which is built from a file that calls `serve(runners)`. */
  readonly script: () => Promise<{ default: string }>;
  readonly runners: Some;
  /** The kernels of the machine that the runners are given, if they take one. */
  readonly binary?: Binary<unknown>;
}

export interface ShardOptions<Input> extends RunOptions {
  /** Gives a shard's input just before it is needed, so that data can be streamed. It is called in the shards' order. */
  readonly inputOf?: (shard: number) => Input | Promise<Input>;
}

type InputOf<Some extends Runners, Work extends Job> = Parameters<ShardRunnerOf<Some, Work>>[1];
type ResultOf<Some extends Runners, Work extends Job> = Awaited<ReturnType<ShardRunnerOf<Some, Work>>>;
type Finished<Result = unknown> = { readonly shard: number; readonly result: Result };

/** A thread must have this much work to repay its start. */
const SECONDS_PER_THREAD = 0.15;
const YIELD_EVERY_MS = 25;
/** Shards that a worker holds, so that it never waits for the next. */
const QUEUE_DEPTH = 2;

/** The threads that a job gets. 1 means the calling thread, and no worker. */
export function threadsFor(job: Job, threads = coreCount()): number {
  if (job.local || !hasThreads()) return 1;
  return Math.max(1, Math.min(threads, job.shards, Math.floor(job.seconds / SECONDS_PER_THREAD)));
}

export class Pool<Some extends Runners> {
  readonly #subject: Subject<Some>;

  constructor(subject: Subject<Some>) {
    this.#subject = subject;
  }

  /** Sets a job up on the calling thread, for a caller that runs its shards and then finishes it. */
  start<Work extends JobOf<Some>>(job: Work): StartedJob<Some, Work> {
    return new StartedJob(this.#subject.runners, job, () => this.#module());
  }

  /** The results of a job's shards, in order. Leaving the loop early stops the work. */
  async *inOrder<Work extends JobOf<Some>>(
    job: Work,
    options: ShardOptions<InputOf<Some, Work>>,
  ): AsyncGenerator<ResultOf<Some, Work>> {
    const early = new Map<number, ResultOf<Some, Work>>();
    let next = 0;
    for await (const { shard, result } of this.asFinished(job, options)) {
      early.set(shard, result);
      for (; early.has(next); early.delete(next++)) yield early.get(next)!;
    }
  }

  /** A job's shards with their results, each as soon as it is finished. */
  async *asFinished<Work extends JobOf<Some>>(
    job: Work,
    options: ShardOptions<InputOf<Some, Work>>,
  ): AsyncGenerator<Finished<ResultOf<Some, Work>>> {
    const { signal, onProgress } = options;
    signal?.throwIfAborted();
    const threads = threadsFor(job, options.threads);
    const start = performance.now();
    let count = 0;
    for await (const finished of threads > 1 ? this.#onWorkers(job, threads, options) : this.#here(job, options)) {
      signal?.throwIfAborted();
      const done = ++count / job.shards;
      onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
      yield finished as Finished<ResultOf<Some, Work>>;
    }
  }

  #module(): WebAssembly.Module | undefined {
    return this.#subject.binary && kernelModule(this.#subject.binary);
  }

  async *#here(job: JobOf<Some>, { inputOf }: ShardOptions<unknown>): AsyncGenerator<Finished> {
    const started = this.start(job);
    const run = started.run as ShardRunner;
    try {
      let lastYield = performance.now();
      for (let shard = 0; shard < job.shards; shard++) {
        if (performance.now() - lastYield > YIELD_EVERY_MS) {
          await yieldToEvents();
          lastYield = performance.now();
        }
        yield { shard, result: await run(shard, (await inputOf?.(shard)) as never) };
      }
    } finally {
      started.finish();
    }
  }

  async *#onWorkers(job: Job, count: number, { signal, inputOf }: ShardOptions<unknown>): AsyncGenerator<Finished> {
    const script: Script = { name: this.#subject.name, source: (await this.#subject.script()).default };
    /** How many shards each thread holds. */
    const loads = new Map<WarmThread, number>();
    const finished: Finished[] = [];
    let failure: { error: unknown } | undefined;
    let wake = (): void => {};
    let [sent, received] = [0, 0];
    const onAbort = (): void => wake();

    signal?.addEventListener("abort", onAbort);
    try {
      while (loads.size < count) {
        const thread = WarmThread.hire(script, (reply) => {
          if ("error" in reply) failure ??= reply;
          else {
            loads.set(thread, loads.get(thread)! - 1);
            finished.push(reply);
          }
          wake();
        });
        loads.set(thread, 0);
        thread.send({ job, module: this.#module() });
      }

      while (received < job.shards) {
        signal?.throwIfAborted();
        if (failure) throw failure.error;
        const [thread, load] = [...loads].reduce((least, next) => (next[1] < least[1] ? next : least));
        // The last shards wait for a thread that is free, lest one of them queue behind a long one.
        if (sent < job.shards && load < (job.shards - sent > count ? QUEUE_DEPTH : 1)) {
          loads.set(thread, load + 1);
          thread.send({ shard: sent, input: await inputOf?.(sent) });
          sent++;
        } else if (finished.length > 0) {
          received++;
          yield finished.shift()!;
        } else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      signal?.removeEventListener("abort", onAbort);
      for (const thread of loads.keys()) {
        if (received === job.shards) thread.release();
        else thread.stop();
      }
    }
  }
}

import { StartedJob, type AnyJob, type ResultOf } from "../engine/runners.js";
import { coreCount, hasThreads, yieldToEvents } from "./threads.js";
import { WarmThread } from "./warm-threads.js";
import { kernelModule } from "./wasm.js";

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

/** A thread must have this much work to repay its start. */
const SECONDS_PER_THREAD = 0.15;
const YIELD_EVERY_MS = 25;
/** Shards that a worker holds, so that it never waits for the next. */
const QUEUE_DEPTH = 2;

/** The threads that a job gets. 1 means the calling thread, and no worker. */
export function threadsFor(job: AnyJob, threads = coreCount()): number {
  if (("local" in job && job.local) || !hasThreads()) return 1;
  return Math.max(1, Math.min(threads, job.shards, Math.floor(job.seconds / SECONDS_PER_THREAD)));
}

/** The results of a job's shards, in order. Leaving the loop early stops the work. */
export async function* runShards<Work extends AnyJob>(job: Work, options: RunOptions): AsyncGenerator<ResultOf<Work>> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  const threads = threadsFor(job, options.threads);
  const start = performance.now();
  let finished = 0;
  for await (const result of threads > 1 ? runOnWorkers(job, threads, signal) : runHere(job)) {
    signal?.throwIfAborted();
    const done = ++finished / job.shards;
    onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
    yield result;
  }
}

async function* runHere<Work extends AnyJob>(job: Work): AsyncGenerator<ResultOf<Work>> {
  const started = new StartedJob(job, kernelModule);
  try {
    let lastYield = performance.now();
    for (let shard = 0; shard < job.shards; shard++) {
      if (performance.now() - lastYield > YIELD_EVERY_MS) {
        await yieldToEvents();
        lastYield = performance.now();
      }
      yield started.run(shard);
    }
  } finally {
    started.finish();
  }
}

async function* runOnWorkers<Work extends AnyJob>(
  job: Work,
  count: number,
  signal?: AbortSignal,
): AsyncGenerator<ResultOf<Work>> {
  const { default: source } = await import("#embedded/worker");
  const results = new Map<number, unknown>();
  const threads: WarmThread[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  let nextShard = 0;
  let isComplete = false;
  const feed = (thread: WarmThread): void => void (nextShard < job.shards && thread.send({ shard: nextShard++ }));
  const onAbort = (): void => wake();

  signal?.addEventListener("abort", onAbort);
  try {
    while (threads.length < count) {
      const thread = WarmThread.hire(source, {
        onReply({ shard, result }) {
          results.set(shard, result);
          feed(thread);
          wake();
        },
        onFailure(error) {
          failure ??= error;
          wake();
        },
      });
      threads.push(thread);
      thread.send({ job, module: kernelModule() });
    }
    for (let round = 0; round < QUEUE_DEPTH; round++) threads.forEach(feed);

    for (let shard = 0; shard < job.shards; shard++) {
      while (!results.has(shard)) {
        signal?.throwIfAborted();
        if (failure) throw failure;
        await new Promise<void>((resolve) => (wake = resolve));
      }
      yield results.get(shard) as ResultOf<Work>;
      results.delete(shard);
    }
    isComplete = !failure;
  } finally {
    signal?.removeEventListener("abort", onAbort);
    for (const thread of threads) {
      if (isComplete) thread.release();
      else thread.stop();
    }
  }
}

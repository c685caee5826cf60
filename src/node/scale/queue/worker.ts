import { once } from "node:events";
import { hostname } from "node:os";
import { Worker as Thread } from "node:worker_threads";
import type { Job } from "bullmq";
import * as v from "valibot";
import { checkRunOptions } from "../../../analysis/error/request.js";
import { coreCount } from "../../../runtime/threads.js";
import { range } from "../../../support/arrays.js";
import { checkOptionNames } from "../../../support/checks.js";
import { briefly, connect, ignore, keyOf, PREFIX, QUEUE, reasonOf, refusalOf, until, WORK_FIELD } from "./link.js";
import type { Answer, Link, Ticket } from "./link.js";
import { bePresent } from "./presence.js";
import type { Order } from "./thread.js";

/** The options of `runWorker`. */
export interface WorkerOptions {
  /** How many tasks to run at once. By default, one for each core. */
  readonly threads?: number;
  /** Stops the worker. The tasks that it had under way go to others. */
  readonly signal?: AbortSignal;
  /** Told when the worker is ready, and of trouble with Redis. */
  readonly onNote?: (note: string) => void;
}

/** The task of a worker that died is back on the queue within about 10 s, however often that happens. */
const LOCKS = { lockDuration: 6000, stalledInterval: 2000, maxStalledCount: 2 ** 20, runRetryDelay: 500 };

/** A result that comes after its work was cleaned away must not bring the key back. */
const STORE_RESULT = `if redis.call("exists", KEYS[1]) == 1 then redis.call("hsetnx", KEYS[1], ARGV[1], ARGV[2]) end`;

const ticketSchema = v.object({ work: v.pipe(v.string(), v.hexadecimal()), id: v.string(), task: v.unknown() });

/**
 * Does the tasks of the queue at a Redis address, until `signal` stops it.
 *
 * @example
 * await runWorker("redis://queue.example:6379", { signal });
 */
export async function runWorker(redis: string, options: WorkerOptions = {}): Promise<void> {
  checkOptionNames(options, ["threads", "signal", "onNote"]);
  checkRunOptions(options);
  const { threads = coreCount(), signal, onNote } = options;
  const link = await connect(redis, options);
  const lanes = range(threads).map(() => new Lane(link, options));
  let leave: (() => Promise<unknown>) | undefined;
  try {
    await until(signal, Promise.all(lanes.map((lane) => lane.ready)));
    leave = await until(signal, bePresent(link.redis, threads));
    onNote?.(`working for ${link.address} on ${threads} thread${threads === 1 ? "" : "s"}`);
    await until(signal, new Promise(ignore));
  } catch (error) {
    if (!signal?.aborted) throw refusalOf(link, error);
  } finally {
    await briefly(Promise.all([leave?.(), ...lanes.map((lane) => lane.stop())]));
    link.redis.disconnect();
  }
}

/** A thread, and what takes jobs for it. */
class Lane {
  readonly ready: Promise<unknown>;
  readonly #taker;
  readonly #name = `the worker on ${hostname()}`;
  #thread?: Thread;
  /** The work that the thread has the description of. */
  #work?: string;
  #lastTrouble?: string;

  constructor(
    private readonly link: Link,
    private readonly options: WorkerOptions,
  ) {
    const settings = { connection: link.redis, prefix: PREFIX, ...LOCKS };
    this.#taker = new link.bullmq.Worker<Ticket>(QUEUE, (job) => this.#take(job), settings);
    this.#taker.on("error", (error) => error.name === "ReplyError" && this.#complain(reasonOf(error)));
    this.#taker.on("failed", (_, error) => this.#complain(`a task failed: ${reasonOf(error)}`));
    this.ready = Promise.all([this.#taker.waitUntilReady(), once(this.#started(), "online")]);
  }

  async stop(): Promise<void> {
    await Promise.all([this.#thread?.terminate(), this.#taker.close(true)]);
  }

  #started(): Thread {
    return (this.#thread ??= new Thread(new URL("./queue-thread.js", import.meta.url), { execArgv: [] }));
  }

  #complain(trouble: string): void {
    if (trouble !== this.#lastTrouble) this.options.onNote?.(trouble);
    this.#lastTrouble = trouble;
  }

  async #take(job: Job<Ticket>): Promise<void> {
    const { redis } = this.link;
    const { work, id, task } = v.parse(ticketSchema, job.data);
    const key = keyOf(work);
    const [isWanted, isDone] = await Promise.all([redis.hexists(key, WORK_FIELD), redis.hexists(key, id)]);
    const description = isWanted && work !== this.#work ? await redis.hget(key, WORK_FIELD) : undefined;
    if (!isWanted || isDone || description === null || this.options.signal?.aborted) return;

    this.#work = work;
    const answer = await this.#ask({ work: description, task, worker: this.#name }).catch((error: Error) => {
      this.#thread = this.#work = undefined;
      if (job.attemptsMade + 1 < (job.opts.attempts ?? 1)) throw error;
      return JSON.stringify({ failure: `a task failed on ${this.#name}: ${error.message}` } satisfies Answer);
    });
    await redis.eval(STORE_RESULT, 1, key, id, answer);
  }

  /** It rejects if the thread dies. */
  async #ask(order: Order): Promise<string> {
    const thread = this.#started();
    thread.postMessage(order);
    return ((await once(thread, "message")) as [string])[0];
  }
}

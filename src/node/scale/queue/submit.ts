// Hands tasks to BullMQ and gathers their results. What is still missing is always worked out from the results in hand,
// so it does not matter how often a task runs, or what Redis forgets.
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import * as v from "valibot";
import { chunks } from "../../../support/arrays.js";
import { InexactError } from "../../../support/errors.js";
import { parse, parseJson, type Envelope } from "../documents.js";
import { briefly, connect, ignore, keyOf, PREFIX, QUEUE, refusalOf, until, WORK_FIELD } from "./link.js";
import type { Link, LinkOptions, Ticket } from "./link.js";
import { countWorkers } from "./presence.js";

/** A piece of work in tasks. */
export interface Campaign {
  /** The same for the same work, so that a submitter that starts again finds its results. */
  readonly id: string;
  readonly work: Envelope;
  isDone(): boolean;
  /** The tasks that are not done, by ids that have no colon. */
  missing(): Map<string, unknown>;
  /** Takes a result, and ignores one that it has already. `source` is what messages call it. */
  accept(result: unknown, source: string): void | Promise<void>;
  /** Called once what earlier runs left has been accepted, with the number of workers. */
  start?(workers: number): void;
}

const POLL_MS = 50;
const REVIEW_MS = 2000;
const BATCH = 256;
/** Results that no submitter comes back for are dropped after this long. */
const KEEP_SECONDS = 30 * 86400;
const JOB_OPTIONS = { attempts: 3, removeOnComplete: true, removeOnFail: true };

const answerSchema = v.union([v.object({ failure: v.string() }), v.object({ result: v.unknown() })]);

/** Runs until the campaign is done. A signal takes its waiting tasks off the queue, and leaves its results. */
export async function submit(url: string, campaign: Campaign, options: LinkOptions): Promise<void> {
  const link = await connect(url, options);
  const submission = new Submission(link, campaign, options.onNote);
  try {
    await until(options.signal, submission.run());
  } catch (error) {
    throw refusalOf(link, error);
  } finally {
    await briefly(submission.end());
    link.redis.disconnect();
  }
}

class Submission {
  readonly #queue: Queue<Ticket>;
  readonly #key: string;
  readonly #seen = new Set([WORK_FIELD]);
  #count = 0;
  #hasEnded = false;
  #hadWorkers = true;

  constructor(
    private readonly link: Link,
    private readonly campaign: Campaign,
    private readonly onNote: LinkOptions["onNote"],
  ) {
    const streams = { events: { maxLen: 100 } };
    this.#queue = new link.bullmq.Queue(QUEUE, { connection: link.redis, prefix: PREFIX, streams });
    this.#queue.on("error", ignore);
    this.#key = keyOf(campaign.id);
  }

  async run(): Promise<void> {
    await this.#collect();
    if (this.#seen.size > 1)
      this.onNote?.(`picking up the same work on the queue, with ${this.#seen.size - 1} tasks done`);
    this.campaign.start?.(await countWorkers(this.link.redis));
    for (let reviewed = -Infinity; !this.campaign.isDone() && !this.#hasEnded; await this.#collect()) {
      if (performance.now() - reviewed > REVIEW_MS) {
        await this.#noteWorkers();
        await this.#review(reviewed === -Infinity);
        reviewed = performance.now();
      }
      await sleep(POLL_MS);
    }
  }

  async end(): Promise<void> {
    const { redis } = this.link;
    this.#hasEnded = true;
    if (redis.status !== "ready") return;
    // A worker drops a task whose work has no description.
    await (this.campaign.isDone() ? redis.del(this.#key) : redis.hdel(this.#key, WORK_FIELD));
    await Promise.all([...this.campaign.missing().keys()].map((id) => this.#queue.remove(this.#jobId(id))));
    await this.#queue.close();
  }

  #jobId(task: string): string {
    return `${this.campaign.id}-${task}`;
  }

  async #collect(): Promise<void> {
    const { redis, address } = this.link;
    // A count can hide a change once Redis has lost results, so each review drops this short cut.
    const count = await redis.hlen(this.#key);
    if (count === this.#count) return;
    this.#count = count;
    const fresh = (await redis.hkeys(this.#key)).filter((id) => !this.#seen.has(id));
    for (const ids of chunks(fresh, BATCH)) {
      for (const [index, text] of (await redis.hmget(this.#key, ...ids)).entries()) {
        if (text === null || this.#hasEnded) continue;
        await this.#accept(ids[index], text, `a result on the queue at ${address}`);
      }
    }
  }

  async #accept(id: string, text: string, source: string): Promise<void> {
    try {
      const answer = parse(source, answerSchema, parseJson(source, text));
      if ("failure" in answer) throw new InexactError("queue", answer.failure);
      await this.campaign.accept(answer.result, source);
      this.#seen.add(id);
    } catch (error) {
      // The next run then tries the task anew.
      await this.link.redis.hdel(this.#key, id);
      throw error;
    }
  }

  /** Queues what is missing whenever it cannot be on the queue. BullMQ ignores a job that it has. */
  async #review(isFirst: boolean): Promise<void> {
    const { redis } = this.link;
    const isNew = !(await redis.hexists(this.#key, WORK_FIELD));
    if (this.#hasEnded) return;
    if (isNew) await redis.hset(this.#key, WORK_FIELD, JSON.stringify(this.campaign.work));
    await redis.expire(this.#key, KEEP_SECONDS);
    const isIdle = (await this.#queue.getJobCountByTypes("waiting", "active", "delayed")) === 0;
    this.#count = NaN;
    await this.#collect();
    if (isFirst || isNew || isIdle) await this.#enqueue();
  }

  async #noteWorkers(): Promise<void> {
    const { address } = this.link;
    const hasWorkers = (await countWorkers(this.link.redis)) > 0;
    if (this.#hadWorkers && !hasWorkers)
      this.onNote?.(`no worker is listening, and the work waits for one: run "inexact worker --redis ${address}"`);
    this.#hadWorkers = hasWorkers;
  }

  async #enqueue(): Promise<void> {
    for (const batch of chunks([...this.campaign.missing()], BATCH)) {
      const jobs = batch.map(([id, task]) => ({
        name: "task",
        data: { work: this.campaign.id, id, task },
        opts: { ...JOB_OPTIONS, jobId: this.#jobId(id) },
      }));
      if (this.#hasEnded) return;
      await this.#queue.addBulk(jobs);
    }
  }
}

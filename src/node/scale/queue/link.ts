// The connection to Redis, and where things are kept there.
import type * as BullMQ from "bullmq";
import type { Redis } from "ioredis";
import { InexactError } from "../../../support/errors.js";
import { addressOf } from "./address.js";

export const PREFIX = "inexact";
export const QUEUE = "tasks";

/** Each piece of work is one hash. Its description is in this field, and each result under its task's id. */
export const WORK_FIELD = "work";
export const keyOf = (work: string): string => `${PREFIX}:work:${work}`;

/** A BullMQ job's data. */
export interface Ticket {
  readonly work: string;
  readonly id: string;
  readonly task: unknown;
}

/** What became of a task. A failure is one that another try would not mend. */
export type Answer = { readonly result: unknown } | { readonly failure: string };

export interface Link {
  readonly bullmq: typeof BullMQ;
  readonly redis: Redis;
  readonly address: string;
}

export interface LinkOptions {
  readonly signal?: AbortSignal;
  readonly onNote?: (note: string) => void;
}

const ACL_RULES = `~${PREFIX}:* +@all -@admin -@dangerous +info`;
const CONNECT_MS = 5000;
const RETRY_MS = 250;

/** A Redis that is not there at the start is an error. One that goes away later is waited for. */
export async function connect(url: string, { signal, onNote }: LinkOptions): Promise<Link> {
  const { text: address, options } = addressOf(url);
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch(notInstalled);
  const redis = new Redis({ ...options, maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS });
  redis.on("error", ignore);
  try {
    const ready = new Promise((resolve, reject) => redis.once("ready", resolve).once("error", reject));
    await until(AbortSignal.any([AbortSignal.timeout(CONNECT_MS), ...(signal ? [signal] : [])]), ready);
  } catch (error) {
    redis.disconnect();
    signal?.throwIfAborted();
    throw new InexactError("queue", `cannot use Redis at ${address}: ${reasonOf(error)}`);
  }

  let isLost = false;
  redis.on("reconnecting", () => {
    if (!isLost) onNote?.(`lost Redis at ${address}; waiting for it to come back`);
    isLost = true;
  });
  redis.on("ready", () => {
    if (isLost) onNote?.(`Redis at ${address} is back`);
    isLost = false;
  });
  return { bullmq, redis, address };
}

/** A command waits for as long as Redis is away, so it is raced against the signal. */
export async function until<T>(signal: AbortSignal | undefined, pending: Promise<T>): Promise<T> {
  let stop = ignore;
  const stopped = new Promise<never>((_, reject) => (stop = () => reject(signal!.reason as Error)));
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    return await Promise.race([stopped, pending]);
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}

/** For tidying up, which must neither fail nor hang. */
export async function briefly(pending: Promise<unknown>): Promise<void> {
  await until(AbortSignal.timeout(CONNECT_MS), pending).catch(ignore);
}

export function ignore(): void {}

/** Redis's refusal of a command, in the user's terms. Any other error is handed back as it is. */
export function refusalOf({ address }: Link, error: unknown): unknown {
  if ((error as Error)?.name !== "ReplyError") return error;
  return new InexactError("queue", `Redis at ${address} refused a command: ${reasonOf(error)}`);
}

export function reasonOf(error: unknown): string {
  const { name, code, message } = error as NodeJS.ErrnoException;
  if (name === "TimeoutError") return `it gave no answer in ${CONNECT_MS / 1000} s`;
  if (code === "ECONNREFUSED") return "nothing listens there";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "there is no such host";
  if (/^NOAUTH/.test(message)) return "it needs a password";
  if (/^WRONGPASS/.test(message)) return "the user or the password is wrong";
  if (/^NOPERM|^ERR The user executing/.test(message)) return `${message}; the user needs the rules ${ACL_RULES}`;
  // Redis quotes the arguments of a command that it does not know, and they may hold the password.
  return message.replace(/,? with args beginning with.*/s, "");
}

function notInstalled(cause: NodeJS.ErrnoException): never {
  if (cause.code !== "ERR_MODULE_NOT_FOUND") throw cause;
  throw new InexactError("dependency", "the queue needs two more packages: npm install bullmq ioredis", { cause });
}

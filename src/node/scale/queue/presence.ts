// Which workers are listening. Redis's own list of clients spans all its databases, and only an administrator may see
// it, so each worker signs a sorted set, with the time at which its word runs out.
import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { range } from "../../../support/arrays.js";
import { ignore, PREFIX } from "./link.js";

const KEY = `${PREFIX}:workers`;
const RENEW_MS = 2000;
const VALID_SECONDS = 8;

/** The machines' clocks may differ, so Redis's is used. */
const secondsAt = async (redis: Redis): Promise<number> => Number((await redis.time())[0]);

/** Counts as `threads` workers, until the function that it returns is called. */
export async function bePresent(redis: Redis, threads: number): Promise<() => Promise<unknown>> {
  const names = range(threads).map(() => randomUUID());
  let hasLeft = false;
  const renew = async (): Promise<void> => {
    const now = await secondsAt(redis);
    if (hasLeft) return;
    await redis.zadd(KEY, ...names.flatMap((name) => [now + VALID_SECONDS, name]));
    await redis.zremrangebyscore(KEY, "-inf", now);
  };
  await renew();
  const timer = setInterval(() => redis.status === "ready" && void renew().catch(ignore), RENEW_MS).unref();
  return async () => {
    hasLeft = true;
    clearInterval(timer);
    return redis.status === "ready" && (await redis.zrem(KEY, ...names));
  };
}

export async function countWorkers(redis: Redis): Promise<number> {
  return await redis.zcount(KEY, await secondsAt(redis), "+inf");
}

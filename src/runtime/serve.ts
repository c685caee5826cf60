// The worker's side of the pool, in Node and in a browser.
import { StartedJob, type Runners, type ShardRunner } from "./job.js";
import type { Order, Reply } from "./threads.js";

/** Makes this thread do the jobs that the pool sends it. It is all that a worker's script calls. */
export function serve(runners: Runners): void {
  const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;
  let started: { readonly run: ShardRunner; finish(): void } | undefined;
  let lastOrder = Promise.resolve();

  async function obey(order: Order): Promise<void> {
    if ("shard" in order) {
      const result = await started!.run(order.shard, order.input as never);
      return port.postMessage({ shard: order.shard, result } satisfies Reply);
    }
    started?.finish();
    started = new StartedJob(runners, order.job, () => order.module);
  }

  const fail = (error: unknown): void => port.postMessage({ error } satisfies Reply);
  (port as EventTarget).addEventListener("message", (event) => {
    lastOrder = lastOrder.then(() => obey((event as MessageEvent<Order>).data)).catch(fail);
  });
}

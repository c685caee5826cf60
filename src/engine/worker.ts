// The script of a worker thread, in Node and in a browser.
import { StartedJob, type AnyJob } from "./runners.js";
import type { Order, Reply } from "../runtime/threads.js";

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;
let started: StartedJob<AnyJob> | undefined;

function obey(order: Order): void {
  if ("shard" in order)
    return port.postMessage({ shard: order.shard, result: started!.run(order.shard) } satisfies Reply);
  started?.finish();
  started = new StartedJob(order.job, () => order.module);
}

(port as EventTarget).addEventListener("message", (event) => obey((event as MessageEvent<Order>).data));

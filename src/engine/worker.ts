// The script of a worker thread, in Node and in a browser.
import { StartedJob, type AnyJob } from "./runners.js";
import type { Order, Reply } from "./threads.js";

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;
let started: StartedJob<AnyJob>;

function obey(order: Order): void {
  if ("job" in order) started = new StartedJob(order.job, () => order.module);
  else port.postMessage({ shard: order.shard, result: started.run(order.shard) } satisfies Reply);
}

(port as EventTarget).addEventListener("message", (event) => obey((event as MessageEvent<Order>).data));

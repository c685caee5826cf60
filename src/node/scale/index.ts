export { exploreAtScale } from "./explore.js";
export { mergeShards } from "./merge.js";
export type { ScaleOptions, SweepOptions } from "./options.js";
export type { Shard } from "./parts.js";
export { runWorker, type WorkerOptions } from "./queue/worker.js";
export type { ShardOutput } from "./record.js";
export { approximateAtScale } from "./search.js";
export { sweep, sweepShard } from "./sweep.js";

import type { TileRecords } from "./records.js";

/** A tile whose programs and tables are in a machine. All of its shards that a thread gets share them. */
export interface LoadedTile {
  readonly records: TileRecords;
  /** Adds the shard that starts at a row to the totals. Without `weights`, each row's is 1. */
  sweep(firstRow: number, weights: Float64Array | undefined): void;
}

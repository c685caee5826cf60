import type { Job, JobRunner } from "../../runtime/job.js";
import type { Machine } from "../../runtime/machine.js";
import { sum } from "../../support/arrays.js";
import { memoized } from "../../support/memo.js";
import { WHOLE, type NetlistComparison, type Part } from "../comparison/comparison.js";
import type { Distribution } from "../inputs/distribution.js";
import type { Needs, Tally } from "../scoring/tally.js";
import { chancesOf, EQUAL_CHANCES } from "../tiles/chances.js";
import { tiledFormOf, wordsOf } from "../tiles/form.js";
import { secondsOf, type PlannedTile, type Task } from "../tiles/plan.js";
import type { Forced } from "../tiles/planning/pricing.js";
import { tilesOf } from "../tiles/planning/tiling.js";
import { loadDenseTile } from "../tiles/running/dense.js";
import type { LoadedTile } from "../tiles/running/loaded.js";
import { loadSplitTile } from "../tiles/running/split.js";
import type { TileTotals } from "../tiles/running/totals.js";
import { repeatsOf } from "../tiles/tile.js";
import type { WeightedTally } from "../weighted/tally.js";

interface Tiles<Kind extends string> extends Job, Task {
  readonly kind: Kind;
  readonly tiles: readonly PlannedTile[];
}

/** Inputs that each count once, or not at all. */
export type TiledSweep = Tiles<"tiled">;
export type WeightedTiledSweep = Tiles<"weightedTiled">;

/** The parts of a sweep share its proofs, which can take a second. */
const formOf = /* @__PURE__ */ memoized(tiledFormOf);

const shardsOf = ({ rows, shardBits }: PlannedTile): number => 2 ** (rows.length - shardBits);

export interface TilingOptions {
  readonly part?: Part;
  /** By default, uniform. */
  readonly distribution?: Distribution;
  readonly forced?: Forced;
}

function planTiles<Kind extends string>(
  kind: Kind,
  comparison: NetlistComparison,
  asked: Pick<Task, "needs" | "isWeighted">,
  { part = WHOLE, distribution, forced }: TilingOptions,
): Tiles<Kind> | undefined {
  const chances = distribution ? chancesOf(distribution, asked.isWeighted) : [EQUAL_CHANCES];
  const form = chances && formOf(comparison);
  if (!form) return undefined;
  const task = { form, chances, ...asked };
  const tiles = tilesOf(task, part, forced);
  const seconds = secondsOf(tiles);
  return seconds < Infinity ? { kind, shards: sum(tiles.map(shardsOf)), seconds, tiles, ...task } : undefined;
}

/** The error from the wires that enter the exact adders, row by row. All inputs that can occur must be equally likely. */
export function planTiledSweep(
  comparison: NetlistComparison,
  needs: Needs,
  options: TilingOptions = {},
): TiledSweep | undefined {
  return planTiles("tiled", comparison, { needs, isWeighted: false }, options);
}

export function planWeightedTiledSweep(
  comparison: NetlistComparison,
  needs: Needs,
  options: TilingOptions,
): WeightedTiledSweep | undefined {
  return planTiles("weightedTiled", comparison, { needs, isWeighted: true }, options);
}

export function explainTiledSweep({ form, tiles, isWeighted }: Tiles<string>): string {
  const visited = ({ rows, columns, skipped = 0 }: PlannedTile): number =>
    2 ** rows.length * (2 ** columns.length - skipped);
  const covered = sum(tiles.map((tile) => visited(tile) * repeatsOf(tile)));
  const [split, dense] = [tiles.filter(({ cuts }) => cuts), tiles.filter(({ cuts }) => !cuts)];
  const percent = (some: PlannedTile[]): string =>
    `${Number(((100 * sum(some.map(visited))) / covered).toPrecision(3))}% of the inputs`;
  const [result, reference] = wordsOf(form).map(({ terms }) => terms.length);
  return [
    `the result is a weighted sum of ${result} wires${reference === undefined ? "" : `, and the reference of ${reference}`}`,
    split.length > 0 && `${percent(split)} come from small tables for each row`,
    dense.length > 0 && `${percent(dense)} are swept row by row`,
    tiles.some((tile) => tile.form) && "it is made of straight pieces",
    tiles.some(({ isMirrored }) => isMirrored) && "swapping the operands changes nothing",
    tiles.some(({ copies }) => copies.length > 0) && "the error ignores the operands' top bits",
    isWeighted && "each input counts by its probability",
  ]
    .filter(Boolean)
    .join("; ");
}

/** Sweeps a shard, and hands its totals and its first and last row to `read`. */
function shardRunner<Result>(
  job: Tiles<string>,
  emptyMachine: () => Machine,
  read: (totals: TileTotals, firstRow: number, lastRow: number) => Result,
): (shard: number) => Result {
  let latest: { index: number; loaded: LoadedTile } | undefined;
  return (shard) => {
    let [index, part] = [0, shard];
    while (part >= shardsOf(job.tiles[index])) part -= shardsOf(job.tiles[index++]);
    const tile = job.tiles[index];
    if (latest?.index !== index) {
      const machine = emptyMachine();
      latest = {
        index,
        loaded: tile.cuts ? loadSplitTile(machine, job, tile, tile.cuts) : loadDenseTile(machine, job, tile),
      };
    }
    const { records } = latest.loaded;
    const rows = 2 ** tile.shardBits;
    records.totals.clear();
    latest.loaded.sweep(part * rows, records.rowWeights(part * rows));
    return read(records.totals, part * rows, (part + 1) * rows - 1);
  };
}

export const runTiledSweep: JobRunner<TiledSweep, Tally> = (job, emptyMachine) =>
  shardRunner(job, emptyMachine, (totals, firstRow, lastRow) => totals.tally(firstRow, lastRow));

export const runWeightedTiledSweep: JobRunner<WeightedTiledSweep, WeightedTally> = (job, emptyMachine) =>
  shardRunner(job, emptyMachine, (totals) => totals.weightedTally());

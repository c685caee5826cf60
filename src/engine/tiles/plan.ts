// What planning a tiled sweep hands to running it. All of it is plain data.
import { sum } from "../../support/arrays.js";
import type { Needs } from "../scoring/tally.js";
import type { Chances } from "./chances.js";
import type { TiledForm } from "./form.js";
import type { Cuts } from "./planning/cuts.js";
import type { ErrorSample } from "./planning/sample.js";
import type { Tile } from "./tile.js";

/** What is asked of every tile of a sweep. */
export interface Task {
  readonly form: TiledForm;
  readonly needs: Needs;
  readonly isWeighted: boolean;
  /** For each part of the distribution. */
  readonly chances: readonly Chances[];
}

export interface PlannedTile extends Tile {
  /** Of the distribution. */
  readonly part: number;
  /** How the column splits. Without cuts, the tile is dense. */
  readonly cuts?: Cuts;
  readonly errors: ErrorSample;
  /** The rows of a shard, as a power of 2. */
  readonly shardBits: number;
  readonly seconds: number;
}

export function secondsOf(tiles: readonly PlannedTile[]): number {
  return sum(tiles.map(({ seconds }) => seconds));
}

/** The first of the quickest. */
export function cheapest(...choices: PlannedTile[][]): PlannedTile[] {
  return choices.reduce((best, choice) => (secondsOf(choice) < secondsOf(best) ? choice : best));
}

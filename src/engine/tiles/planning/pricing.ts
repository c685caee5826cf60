// One piece of a region, as it stands: split in the best way or dense, and with copies if it can have any.
import { MAX_LANE_ERROR, SLICE_BITS } from "#abi/core";
import { range, sum } from "../../../support/arrays.js";
import { maxOf } from "../../../support/integers.js";
import { BLOCK_BITS } from "../../programs/program.js";
import { exactLineOf } from "../exact-line.js";
import { FoldedForm } from "../folded.js";
import { isProduct, wordsOf } from "../form.js";
import { cheapest, type PlannedTile, type Task } from "../plan.js";
import { apart, halvesOf, maskOf, placesOf, type Side, type Tile } from "../tile.js";
import { denseCost, splitCost, suitsLanes, takesWholeRows, type RowCost, type SplitFacts } from "./costs.js";
import { windowsOf, type Cuts } from "./cuts.js";
import type { Region } from "./regions.js";
import { mayWrap, type ErrorShape, type Repeats } from "./repeats.js";
import { hasBothSigns, sampleErrors, type ErrorSample } from "./sample.js";

/** For tests, which need small tiles of each kind: the way to use. Loading a tile is then taken to be free. */
export type Forced = "split" | "dense" | "any";

/** A dense column has a whole block at least, and at most one block for each byte of a plane. */
export const DENSE_COLUMN_BITS = { least: BLOCK_BITS, most: BLOCK_BITS + SLICE_BITS };
/** Rows are counted in a 32-bit integer. */
const MAX_ROW_BITS = 30;
const SHARD_SECONDS = 0.02;
/** Rows with copies that may wrap are narrowed down to this many bits, and then swept copy by copy. */
const WRAPPING_ROW_BITS = 6;
/** Each tile takes time to price and to load. */
const MAX_BITS_APART = 6;

export class Pricer {
  readonly #task: Task;
  readonly #repeats: Repeats;
  readonly #region: Region;
  readonly #forced?: Forced;
  readonly #places: ReturnType<typeof placesOf>;
  readonly #errors: ErrorSample;

  constructor(task: Task, repeats: Repeats, region: Region, forced?: Forced) {
    this.#task = task;
    this.#repeats = repeats;
    this.#region = region;
    this.#forced = forced;
    this.#places = placesOf(task.form.comparison);
    this.#errors = sampleErrors(task.form.comparison, region);
  }

  planned(tile: Tile): PlannedTile[] {
    const { form } = this.#task;
    const shape = this.#repeats.mayCopy ? this.#repeats.shape : undefined;
    if (!shape || ![...tile.rows, ...tile.columns].some((bit) => shape.ignored.has(bit))) return this.#inOnePiece(tile);
    if (!mayWrap(form, shape, tile)) return this.#inOnePiece(tile, shape);

    const used = tile.rows.filter((bit) => !shape.ignored.has(bit));
    if (used.length <= WRAPPING_ROW_BITS) return this.#inOnePiece(tile);
    const [lower, upper] = halvesOf(tile, used.at(-1)!);
    return mayWrap(form, shape, lower)
      ? this.#inOnePiece(tile)
      : [...this.#inOnePiece(lower, shape), ...this.planned(upper)];
  }

  split(tile: Tile, folded = new FoldedForm(this.#task.form, tile)): PlannedTile[] {
    const { form } = this.#task;
    if (tile.columns.length === 0 || (form.reference && form.comparison.overflow)) return [this.#unfit(tile)];
    const hasWeights = this.hasWeights(tile);
    const facts = {
      operations: sum(Object.values(folded.operationCounts())),
      errors: this.#errors,
      hasWeights,
      isFar: Boolean(tile.skipped) || exactLineOf(form, tile).first >= 2 ** tile.columns.length,
    };
    const choices = windowsOf(folded.extents(), tile.columns.length).flatMap(({ from, to, ...cuts }) => {
      const window = tile.columns.slice(from, to);
      const narrowed = { ...tile, rows: [...tile.rows, ...window], columns: tile.columns.toSpliced(from, to - from) };
      // The weights of the columns must be the same in all rows of a tile.
      if (hasWeights && window.length > MAX_BITS_APART) return [];
      if (tile.skipped) {
        if (2 ** to > tile.skipped) return [];
        narrowed.skipped = tile.skipped / 2 ** window.length;
      }
      const cost = splitCost(this.#task, cuts, facts);
      const tiles = (hasWeights ? apart(narrowed, window) : [narrowed]).map((some) => this.#priced(some, cost, cuts));
      return window.length === 0 ? [tiles, ...this.#withSortedHighs(tile, cuts, facts)] : [tiles];
    });
    return cheapest([this.#unfit(tile)], ...choices);
  }

  hasWeights({ columns }: Tile): boolean {
    return this.#task.chances[this.#region.part].tables[this.#places[columns[0]].operand] !== undefined;
  }

  /** The rows in an order in which the bits that the highs depend on change last. */
  #withSortedHighs(tile: Tile, cuts: Cuts, facts: SplitFacts): PlannedTile[][] {
    const highs = maskOf(tile.columns.slice(sum(cuts.groups.slice(0, cuts.lowGroups))));
    const suits = hasBothSigns(facts.errors) && takesWholeRows(this.#task, facts.hasWeights) && !tile.form;
    const shape = suits && highs !== 0n && this.#repeats.shape;
    if (!shape) return [];
    const used = shape.supports.reduce((all, support) => (support & highs ? all | support : all), 0n);
    const early = tile.rows.filter((bit) => (used & maskOf([bit])) === 0n);
    const rows = [...early, ...tile.rows.filter((bit) => !early.includes(bit))];
    const cost = splitCost(this.#task, cuts, { ...facts, rowsAlike: 2 ** early.length });
    return [[this.#priced({ ...tile, rows }, cost, { ...cuts, sortsHighs: true })]];
  }

  #inOnePiece(whole: Tile, shape?: ErrorShape): PlannedTile[] {
    const withCopies = (tile: Tile, side: Side, least: number): Tile => {
      const copies = tile[side].slice(least).filter((bit) => shape?.ignored.has(bit));
      return {
        ...tile,
        [side]: tile[side].filter((bit) => !copies.includes(bit)),
        copies: [...tile.copies, ...copies],
      };
    };
    const tile = withCopies(whole, "rows", 0);
    const folded = new FoldedForm(this.#task.form, tile);
    // Only the kernels on integer lanes know of copies, so they must be able to take every slice.
    const laneShift = BigInt(Math.max(32 - this.#task.form.design.bits, 0));
    const fitsLanes = shape && suitsLanes(this.#task) && maxOf(shape.most, -shape.least) << laneShift < MAX_LANE_ERROR;
    const dense = fitsLanes ? withCopies(tile, "columns", DENSE_COLUMN_BITS.least) : whole;
    return cheapest(
      this.split(tile, folded),
      this.#dense(dense, dense.copies.length === tile.copies.length ? folded : undefined),
    );
  }

  #dense(tile: Tile, folded?: FoldedForm): PlannedTile[] {
    const { form } = this.#task;
    const isUnbroken = (count: number): boolean =>
      count === 0 || tile.columns[count - 1] === tile.columns[0] + count - 1;
    const length = range(Math.min(tile.columns.length, DENSE_COLUMN_BITS.most) + 1).findLast(isUnbroken)!;
    if (length < DENSE_COLUMN_BITS.least) return [this.#unfit(tile)];
    const extra = tile.columns.slice(length);
    const narrowed = { ...tile, rows: [...tile.rows, ...extra], columns: tile.columns.slice(0, length) };
    const cost = denseCost(
      this.#task,
      (extra.length === 0 && folded) || new FoldedForm(form, narrowed),
      length,
      this.#errors,
    );
    // The reciprocals and the weights of the columns must be the same in all rows of a tile.
    if (!isProduct(form.comparison) && !this.hasWeights(tile)) return [this.#priced(narrowed, cost)];
    return extra.length > MAX_BITS_APART
      ? [this.#unfit(tile)]
      : apart(narrowed, extra).map((some) => this.#priced(some, cost));
  }

  #priced(tile: Tile, cost: RowCost, cuts?: Cuts): PlannedTile {
    if (tile.rows.length > MAX_ROW_BITS || this.#forced === (cuts ? "dense" : "split")) return this.#unfit(tile);
    // The squares of a shard's errors must sum to less than 2^127, and the count of its inputs must fit a double.
    const errorBits = 1 + Math.max(...wordsOf(this.#task.form).map(({ bits }) => bits), this.#task.form.exactBits);
    const most = Math.min(tile.rows.length, Math.min(126 - 2 * errorBits, 52) - tile.columns.length);
    const shardBits = Math.max(0, Math.min(most, Math.round(Math.log2(SHARD_SECONDS / cost.row))));
    const seconds = (this.#forced ? 0 : cost.tile) + 2 ** tile.rows.length * this.#region.density * cost.row;
    return { ...tile, part: this.#region.part, cuts, errors: this.#errors, shardBits, seconds };
  }

  #unfit(tile: Tile): PlannedTile {
    return { ...tile, part: this.#region.part, errors: this.#errors, shardBits: 0, seconds: Infinity };
  }
}

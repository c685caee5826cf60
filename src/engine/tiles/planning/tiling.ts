// Chooses the tiles of a sweep by the time that each way would take.
import { MAX_LANE_ERROR, SLICE_BITS } from "#abi/core";
import { range, sum } from "../../../support/arrays.js";
import { maxOf } from "../../../support/integers.js";
import type { Part } from "../../comparison/comparison.js";
import { BLOCK_BITS } from "../../programs/program.js";
import { FoldedForm } from "../folded.js";
import { addendWeights, isProduct, wordsOf } from "../form.js";
import type { Task } from "../running/records.js";
import { halvesOf, placesOf, turned, type Side, type Tile } from "../tile.js";
import { denseCost, splitCost, suitsLanes, type RowCost } from "./costs.js";
import { MIN_GROUP_BITS, windowsOf, type Cuts } from "./cuts.js";
import { regionsOf, type Region } from "./regions.js";
import { errorShapeOf, isCommutative, mayWrap, type ErrorShape } from "./repeats.js";
import { sampleErrors, type ErrorSample } from "./sample.js";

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

/** For tests, which need small tiles of each kind: only this way is used, and loading a tile is taken to be free. */
export type Forced = "split" | "dense";

/** A dense column has a whole block at least, and at most one block for each byte of a plane. */
const DENSE_COLUMN_BITS = { least: BLOCK_BITS, most: BLOCK_BITS + SLICE_BITS };
/** Rows are counted in a 32-bit integer. */
const MAX_ROW_BITS = 30;
const SHARD_SECONDS = 0.02;
/** Tiles that are this quick are over before better ones could be found. */
const SECONDS_WORTH_CUTTING = 0.04;
/** Fixing a bit pays if the half in which it is 1 takes less than this share of the whole. */
const PAYING_SHARE = 0.45;
/** Rows with copies that may wrap are narrowed down to this many bits, and then swept copy by copy. */
const WRAPPING_ROW_BITS = 6;
/** Each tile takes time to price and to load. */
const MAX_BITS_APART = 6;

export const secondsOf = (tiles: readonly PlannedTile[]): number => sum(tiles.map(({ seconds }) => seconds));

/** Tiles that cover once every input of `part` that can occur. They take forever if no way suits the form. */
export function tilesOf(task: Task, part: Part, forced?: Forced): PlannedTile[] {
  const shared = new SharedFacts(task);
  return task.chances.flatMap((chances, index) =>
    regionsOf(task.form.comparison, chances, part).flatMap((region) =>
      new Tiler(task, shared, index, region, forced).cover(),
    ),
  );
}

function cheapest(...choices: PlannedTile[][]): PlannedTile[] {
  return choices.reduce((best, choice) => (secondsOf(choice) < secondsOf(best) ? choice : best));
}

/** All the tiles in which `bits` are fixed. */
function apart<Some extends Tile>(tile: Some, bits: readonly number[]): Some[] {
  return bits.reduce((tiles, bit) => tiles.flatMap((some) => halvesOf(some, bit)), [tile]);
}

/** What is found out about the form when a tile first asks. */
class SharedFacts {
  readonly #task: Task;
  readonly #mayRepeat: boolean;
  #shape?: ErrorShape;
  #isCommutative?: boolean;

  constructor(task: Task) {
    const { comparison } = task.form;
    const isUniform = !task.isWeighted && task.chances[0].tables.every((table) => !table);
    this.#task = task;
    this.#mayRepeat = isUniform && isProduct(comparison) && !comparison.overflow;
  }

  /** Nothing if the question depends on more than the error and 1/(a·b), which copies can share. */
  get shape(): ErrorShape | undefined {
    const { within, magnitudes, bitErrors, divisor } = this.#task.needs;
    if (!this.#mayRepeat || within.length > 0 || magnitudes || bitErrors || divisor.offset + divisor.floor > 0)
      return undefined;
    return (this.#shape ??= errorShapeOf(this.#task.form));
  }

  get isCommutative(): boolean {
    return (this.#isCommutative ??= this.#mayRepeat && isCommutative(this.#task.form));
  }
}

class Tiler {
  readonly #task: Task;
  readonly #shared: SharedFacts;
  readonly #part: number;
  readonly #region: Region;
  readonly #forced?: Forced;
  readonly #places: ReturnType<typeof placesOf>;
  readonly #errors: ErrorSample;

  constructor(task: Task, shared: SharedFacts, part: number, region: Region, forced?: Forced) {
    this.#forced = forced;
    this.#task = task;
    this.#shared = shared;
    this.#part = part;
    this.#region = region;
    this.#places = placesOf(task.form.comparison);
    this.#errors = sampleErrors(task.form.comparison, this.#along(region.bits.flat()));
  }

  cover(): PlannedTile[] {
    // The two longest operands are tried as the column, the later one first.
    const longest = this.#region.bits.toReversed().sort((x, y) => y.length - x.length);
    const tiles = longest.slice(0, 2).map((columns) => this.#along(columns));
    const wholes = tiles.map((tile) => this.#planned(tile));
    const choices = [...wholes, ...this.#bySignificance()];
    const best = cheapest(...choices);
    const isSplit = best.every(({ cuts, rows }) => cuts && rows.length <= this.#region.bits.flat().length / 2);
    if (isSplit || this.#isQuick(best)) return best;

    choices.push(...tiles.map((tile, index) => this.#byLeadingOne(tile, "columns", wholes[index])));
    if (this.#isSquare(tiles[0]) && this.#shared.isCommutative) choices.push(this.#mirrored(tiles[0], wholes[0]));
    return cheapest(...choices);
  }

  /** The whole region, with these bits for the columns and all others for the rows. */
  #along(columns: readonly number[]): Tile {
    const rows = this.#region.bits.flat().filter((bit) => !columns.includes(bit));
    return { origin: this.#region.origin, rows, columns, copies: [], isMirrored: false };
  }

  /** An adder's wires mostly depend on neighbouring places of all operands, so it splits between low places and high. */
  #bySignificance(): PlannedTile[][] {
    const weights = addendWeights(this.#task.form.comparison);
    if (!weights || this.#task.isWeighted || this.#task.chances[this.#part].tables.some(Boolean)) return [];
    const worthOf = (bit: number): number =>
      Math.abs(weights[this.#places[bit].operand]) * 2 ** this.#places[bit].place;
    const tile = this.#along(this.#region.bits.flat().sort((x, y) => worthOf(x) - worthOf(y)));
    return [this.#split(tile, new FoldedForm(this.#task.form, tile))];
  }

  /** A circuit that shifts by its operand's leading one falls apart once that is fixed. */
  #byLeadingOne(tile: Tile, side: Side, whole = this.#planned(tile)): PlannedTile[] {
    const least = side === "rows" ? 0 : MIN_GROUP_BITS;
    if (tile[side].length <= least || this.#isQuick(whole)) return whole;
    const [lower, upper] = halvesOf(tile, tile[side].at(-1)!);
    const upperTiles = this.#planned(upper);
    if (!(secondsOf(upperTiles) < PAYING_SHARE * secondsOf(whole))) return whole;

    // Many rows of few columns go better the other way round.
    const turns =
      side === "columns" && lower.columns.length < BLOCK_BITS && this.#isOfOneOperand(lower.rows, BLOCK_BITS);
    const best =
      side === "columns" && upperTiles.some(({ cuts }) => !cuts)
        ? this.#byLeadingOne(upper, "rows", upperTiles)
        : upperTiles;
    return cheapest(whole, [
      ...best,
      ...this.#byLeadingOne(turns && lower.rows.length > lower.columns.length + 2 ? turned(lower) : lower, side),
    ]);
  }

  #isQuick(tiles: readonly PlannedTile[]): boolean {
    return !this.#forced && secondsOf(tiles) < SECONDS_WORTH_CUTTING;
  }

  #isOfOneOperand(bits: readonly number[], least: number): boolean {
    return bits.length >= least && this.#places[bits[0]].operand === this.#places[bits.at(-1)!].operand;
  }

  #isSquare({ origin, rows, columns }: Tile): boolean {
    const width = BigInt(this.#task.form.comparison.operands[0].width);
    return rows.length === columns.length && origin >> width === BigInt.asUintN(Number(width), origin);
  }

  /** Half of a square tile, but for the smaller squares on its diagonal. */
  #mirrored(tile: Tile, whole = this.#planned(tile)): PlannedTile[] {
    const isUsed = (bit: number): boolean => !this.#shared.shape?.ignored.has(bit);
    const place = tile.columns.findLastIndex(isUsed);
    if (place < DENSE_COLUMN_BITS.least + 1 || this.#isQuick(whole)) return this.#byLeadingOne(tile, "columns", whole);
    const [lower, above, , upper] = apart(tile, [tile.rows[place], tile.columns[place]]);
    const offDiagonal = this.#byLeadingOne({ ...above, isMirrored: true }, "rows");
    return cheapest(whole, [...offDiagonal, ...this.#mirrored(lower), ...this.#mirrored(upper)]);
  }

  /** The tile split or dense, and with copies if it can have any. */
  #planned(tile: Tile): PlannedTile[] {
    const { form } = this.#task;
    const { shape } = this.#shared;
    const hasCopies = shape && [...tile.rows, ...tile.columns].some((bit) => shape.ignored.has(bit));
    if (!hasCopies || !mayWrap(form, shape, tile)) return this.#inOnePiece(tile, hasCopies ? shape : undefined);

    const bit = tile.rows.findLast((row) => !shape.ignored.has(row));
    const [lower, upper] = bit === undefined ? [] : halvesOf(tile, bit);
    const used = tile.rows.filter((row) => !shape.ignored.has(row));
    if (!lower || !upper || used.length <= WRAPPING_ROW_BITS || mayWrap(form, shape, lower))
      return this.#inOnePiece(tile);
    return [...this.#inOnePiece(lower, shape), ...this.#planned(upper)];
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
    const largest = shape
      ? maxOf(shape.most, -shape.least) << BigInt(Math.max(32 - this.#task.form.design.bits, 0))
      : 0n;
    const dense =
      suitsLanes(this.#task) && largest < MAX_LANE_ERROR ? withCopies(tile, "columns", DENSE_COLUMN_BITS.least) : whole;
    return cheapest(
      this.#split(tile, folded),
      this.#dense(dense, dense.copies.length === tile.copies.length ? folded : undefined),
    );
  }

  #split(tile: Tile, folded: FoldedForm): PlannedTile[] {
    const { form, chances } = this.#task;
    if (form.reference && form.comparison.overflow) return [this.#unfit(tile)];
    const operations = sum(Object.values(folded.operationCounts()));
    const hasWeights = tile.columns.length > 0 && chances[this.#part].tables[this.#places[tile.columns[0]].operand];
    const choices = windowsOf(folded.extents(), tile.columns.length).map(({ from, to, ...cuts }) => {
      const window = tile.columns.slice(from, to);
      const narrowed = { ...tile, rows: [...tile.rows, ...window], columns: tile.columns.toSpliced(from, to - from) };
      const cost = splitCost(this.#task, cuts, operations, this.#errors, hasWeights ? 0 : undefined);
      // The weights of the columns must be the same in all rows of a tile.
      if (hasWeights && window.length > MAX_BITS_APART) return [this.#unfit(tile)];
      return (hasWeights ? apart(narrowed, window) : [narrowed]).map((some) => this.#priced(some, cost, cuts));
    });
    return cheapest([this.#unfit(tile)], ...choices);
  }

  #dense(tile: Tile, folded?: FoldedForm): PlannedTile[] {
    const { form, chances } = this.#task;
    const length = range(Math.min(tile.columns.length, DENSE_COLUMN_BITS.most) + 1).findLast(
      (count) => count === 0 || tile.columns[count - 1] === tile.columns[0] + count - 1,
    )!;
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
    const isSameInAllRows =
      !isProduct(form.comparison) && !chances[this.#part].tables[this.#places[tile.columns[0]].operand];
    if (!isSameInAllRows && extra.length > MAX_BITS_APART) return [this.#unfit(tile)];
    return (isSameInAllRows ? [narrowed] : apart(narrowed, extra)).map((some) => this.#priced(some, cost));
  }

  #priced(tile: Tile, cost: RowCost, cuts?: Cuts): PlannedTile {
    if (tile.rows.length > MAX_ROW_BITS || this.#forced === (cuts ? "dense" : "split")) return this.#unfit(tile);
    // The squares of a shard's errors must sum to less than 2^127, and the count of its inputs must fit a double.
    const errorBits = 1 + Math.max(...wordsOf(this.#task.form).map(({ bits }) => bits), this.#task.form.exactBits);
    const most = Math.min(tile.rows.length, Math.min(126 - 2 * errorBits, 52) - tile.columns.length);
    const shardBits = Math.max(0, Math.min(most, Math.round(Math.log2(SHARD_SECONDS / cost.row))));
    const density = this.#region.densities.reduce((product, share) => product * share);
    const seconds = (this.#forced ? 0 : cost.tile) + 2 ** tile.rows.length * density * cost.row;
    return { ...tile, part: this.#part, cuts, errors: this.#errors, shardBits, seconds };
  }

  #unfit(tile: Tile): PlannedTile {
    return { ...tile, part: this.#part, errors: this.#errors, shardBits: 0, seconds: Infinity };
  }
}

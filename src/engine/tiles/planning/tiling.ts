// Cuts each region of a sweep into the tiles that will take the least time.
import type { Part } from "../../comparison/comparison.js";
import { BLOCK_BITS } from "../../programs/program.js";
import { addendWeights, isProduct } from "../form.js";
import { cheapest, secondsOf, type PlannedTile, type Task } from "../plan.js";
import { apart, halvesOf, placesOf, rewrittenIn, turned, type Side, type Tile } from "../tile.js";
import { takesWholeRows } from "./costs.js";
import { MIN_GROUP_BITS } from "./cuts.js";
import { DENSE_COLUMN_BITS, Pricer, type Forced } from "./pricing.js";
import { regionsOf, type Region } from "./regions.js";
import { Repeats } from "./repeats.js";

/** Tiles that are this quick are over before better ones could be found. */
const SECONDS_WORTH_CUTTING = 0.04;
/** Nor is a dense tile cut further once it takes this share of its region's time, or a wide one would have no end. */
const SHARE_WORTH_CUTTING = 0.01;
/** Fixing a bit pays if the half in which it is 1 takes less than this share of the whole. */
const PAYING_SHARE = 0.45;
/** The small columns that are cut off and turned are a 2^−this share of all. */
const SMALL_COLUMNS = 4;

/** Tiles that cover once every input of `part` that can occur. They take forever if no way suits the form. */
export function tilesOf(task: Task, part: Part, forced?: Forced): PlannedTile[] {
  const repeats = new Repeats(task);
  return regionsOf(task, part).flatMap((region) => new Tiler(task, repeats, region, forced).cover());
}

const isDense = (tiles: readonly PlannedTile[]): boolean => tiles.some(({ cuts }) => !cuts);

class Tiler {
  readonly #task: Task;
  readonly #repeats: Repeats;
  readonly #region: Region;
  readonly #pricer: Pricer;
  readonly #places: ReturnType<typeof placesOf>;
  readonly #quickSeconds: number;
  #smallSeconds = 0;

  constructor(task: Task, repeats: Repeats, region: Region, forced?: Forced) {
    this.#task = task;
    this.#repeats = repeats;
    this.#region = region;
    this.#pricer = new Pricer(task, repeats, region, forced);
    this.#places = placesOf(task.form.comparison);
    this.#quickSeconds = forced ? 0 : SECONDS_WORTH_CUTTING;
  }

  cover(): PlannedTile[] {
    // The two longest operands are tried as the column, the later one first.
    const longest = this.#region.bits.toReversed().sort((x, y) => y.length - x.length);
    const tiles = longest.slice(0, 2).map((columns) => this.#along(columns));
    const first = this.#pricer.split(tiles[0]);
    if (this.#isQuick(first)) return first;
    const wholes = tiles.map((tile) => this.#pricer.planned(tile));
    const choices = [...wholes, ...this.#bySignificance()];
    const best = cheapest(...choices);
    if (this.#isQuick(best)) return best;
    this.#smallSeconds = SHARE_WORTH_CUTTING * secondsOf(best);

    if (!isDense(best) && tiles.length === 2) choices.push(...this.#withoutSmallColumns(tiles[wholes.indexOf(best)]));
    const hasWindow = best.some(
      ({ columns, copies }) => copies.length === 0 && columns.length < (longest.at(1)?.length ?? 0),
    );
    if (isDense(best) || hasWindow) {
      choices.push(...tiles.map((tile, index) => this.#byLeadingOne(tile, "columns", wholes[index])));
      if (this.#isSquare(tiles[0]) && this.#repeats.isCommutative) choices.push(this.#mirrored(tiles[0], wholes[0]));
    }
    return cheapest(...choices);
  }

  #isQuick(tiles: readonly PlannedTile[]): boolean {
    return secondsOf(tiles) < this.#quickSeconds;
  }

  #isSmall(tiles: readonly PlannedTile[]): boolean {
    return this.#isQuick(tiles) || secondsOf(tiles) <= this.#smallSeconds;
  }

  /** The whole region, with these bits for the columns and all others for the rows. */
  #along(columns: readonly number[]): Tile {
    const rows = this.#region.bits.flat().filter((bit) => !columns.includes(bit));
    return { origin: this.#region.origin, rows, columns, copies: [], isMirrored: false };
  }

  /** An adder's wires mostly depend on neighbouring places of all operands, so it splits between low places and high. */
  #bySignificance(): PlannedTile[][] {
    const weights = addendWeights(this.#task.form.comparison);
    if (!weights || this.#task.isWeighted || this.#task.chances[this.#region.part].tables.some(Boolean)) return [];
    const worthOf = (bit: number): number =>
      Math.abs(weights[this.#places[bit].operand]) * 2 ** this.#places[bit].place;
    return [this.#pricer.split(this.#along(this.#region.bits.flat().sort((x, y) => worthOf(x) - worthOf(y))))];
  }

  /** Most slices that must be visited lie among a row's first columns. Turned, those are few rows. */
  #withoutSmallColumns(tile: Tile | undefined): PlannedTile[][] {
    if (!tile || !isProduct(this.#task.form.comparison) || tile.columns.length < 2 * SMALL_COLUMNS) return [];
    if (takesWholeRows(this.#task, this.#pricer.hasWeights(tile))) return [];
    const columns = tile.columns.slice(0, -SMALL_COLUMNS);
    const rest = this.#pricer.split({ ...tile, skipped: 2 ** columns.length });
    return [[...rest, ...this.#pricer.planned(turned({ ...tile, columns }))]];
  }

  /** A circuit that shifts by its operand's leading one falls apart once that is fixed. */
  #byLeadingOne(tile: Tile, side: Side, whole = this.#pricer.planned(tile)): PlannedTile[] {
    const isDone =
      side === "rows"
        ? tile.rows.length === 0 || this.#isSmall(whole)
        : tile.columns.length <= MIN_GROUP_BITS || this.#isQuick(whole);
    if (isDone) return whole;
    const [lower, upper] = halvesOf(tile, tile[side].at(-1)!);
    let above = this.#pricer.planned(upper);
    if (!(secondsOf(above) < PAYING_SHARE * secondsOf(whole))) return whole;
    if (isDense(above))
      above = side === "columns" ? this.#byLeadingOne(upper, "rows", above) : this.#inPieces(upper, above);

    // Many rows of few columns go better the other way round.
    const isThin = lower.columns.length < BLOCK_BITS && lower.rows.length > BLOCK_BITS + 1;
    const turns = side === "columns" && isThin && this.#task.form.comparison.operands.length === 2;
    return cheapest(whole, [...above, ...this.#byLeadingOne(turns ? turned(lower) : lower, side)]);
  }

  /**
   * Between two leading ones, a logarithmic multiplier is straight on each side of the line where its fractions carry.
   * In a quarter that the line misses, the carry is a constant, and the form can be rewritten further.
   */
  #inPieces(tile: Tile, whole: PlannedTile[]): PlannedTile[] {
    if (this.#isSmall(whole) || tile.rows.length === 0 || tile.columns.length <= DENSE_COLUMN_BITS.least + 1)
      return whole;
    const quarters = apart(tile, [tile.rows.at(-1)!, tile.columns.at(-1)!]);
    const splits = quarters.map((quarter) => this.#asStraightPiece(quarter));
    if (!splits.some(Boolean)) return whole;
    return cheapest(
      whole,
      quarters.flatMap((quarter, index) => splits[index] ?? this.#inPieces(quarter, this.#pricer.planned(quarter))),
    );
  }

  #asStraightPiece(tile: Tile): PlannedTile[] | undefined {
    const tiles = this.#pricer.split(rewrittenIn(this.#task.form, tile));
    return tiles.every(({ cuts, columns }) => cuts && columns.length === tile.columns.length) ? tiles : undefined;
  }

  #isSquare({ origin, rows, columns }: Tile): boolean {
    const { width } = this.#task.form.comparison.operands[0];
    return rows.length === columns.length && origin >> BigInt(width) === BigInt.asUintN(width, origin);
  }

  /** Half of a square tile, but for the smaller squares on its diagonal. */
  #mirrored(tile: Tile, whole = this.#pricer.planned(tile)): PlannedTile[] {
    const place = tile.columns.findLastIndex((bit) => !this.#repeats.mayCopy || !this.#repeats.shape?.ignored.has(bit));
    if (place <= DENSE_COLUMN_BITS.least || this.#isSmall(whole)) return whole;
    const [lower, above, , upper] = apart(tile, [tile.rows[place], tile.columns[place]]);
    const offDiagonal = this.#byLeadingOne({ ...above, isMirrored: true }, "rows");
    const [lowerTiles, upperTiles] = [lower, upper].map((square) => this.#pricer.planned(square));
    // A square that holds no leading one is much cheaper than the whole.
    const isBetweenOnes = secondsOf(upperTiles) < PAYING_SHARE ** 2 * secondsOf(whole);
    const inPieces = isBetweenOnes ? this.#inPieces(upper, upperTiles) : upperTiles;
    const diagonal = [
      this.#mirrored(lower, lowerTiles),
      inPieces === upperTiles ? this.#mirrored(upper, upperTiles) : inPieces,
    ];
    return cheapest(whole, [...offDiagonal, ...diagonal.flat()]);
  }
}

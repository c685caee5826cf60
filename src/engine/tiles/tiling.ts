// Chooses the tiles of a multiplier by the time that each way would take.
import { range, sum } from "../../support/arrays.js";
import { BLOCK_BITS } from "../programs/program.js";
import { MIN_GROUP_BITS, type Cuts } from "./cuts.js";
import { isWide } from "./dense-kernels.js";
import { DENSE_COLUMN_BITS } from "./dense.js";
import { FoldedForm } from "./folded.js";
import { errorShapeOf, isCommutative, type ErrorShape } from "./product-form.js";
import { firstMagnitude, halvesOf, lastMagnitude, lengthOf, lowestResult, partOf } from "./tile.js";
import type { ProductForm, Span, Tile } from "./tile.js";
import { wrapsOften } from "./wrapping.js";

export interface PricedTile extends Tile {
  /** How its rows are expected to go. Each shard decides again, with more bits folded in. */
  readonly way: "split" | "dense";
  /** The rows of a shard, as a power of 2. */
  readonly shardBits: number;
  readonly seconds: number;
}

/** Seconds, as measured on the benchmark's machine. Only their ratios steer a choice. */
const COST = {
  gate: 3.5e-12,
  denseInput: 2e-9,
  wideInput: 3e-9,
  tableEntry: 4e-9,
  mixedEntry: 1e-8,
  wrappingInput: 2e-8,
  splitRow: 5e-7,
  shard: 1.5e-3,
};
/** Shards that are shorter fold in more bits, but spend more of their time on that. */
const SHARD_SECONDS = 0.03;
/** Mirroring cuts no column shorter than this, since the work for each row would outweigh the gain. */
const MIRRORED_COLUMN_BITS = 13;
/** Rows of copies that may wrap are narrowed down to this many bits, and then swept copy by copy. */
const WRAPPING_ROW_BITS = 6;
/** Each tile takes time to price. */
const MAX_COPIES_APART = 16;
/** Only a dense tile can have copies, and it is this many times slower than a split one. */
const COPIES_TO_BEAT_SPLIT = 32;
/** Bits that look random, for the rows that stand for a tile in an estimate. */
const TYPICAL = 0.7071;

export const secondsOf = (tiles: readonly PricedTile[]): number => sum(tiles.map(({ seconds }) => seconds));

/** Tiles that cover every pair of the operands' spans once. They take forever if no way suits the form. */
export function tilesOf(form: ProductForm, signs: readonly boolean[], [as, bs]: Span[][]): PricedTile[] {
  const tiler = new Tiler(form, signs);
  return as.flatMap((rows) => bs.flatMap((columns) => tiler.cover({ swept: 1, rows, columns, isMirrored: false })));
}

function turned(tile: Tile): Tile {
  return { ...tile, swept: tile.swept === 1 ? 0 : 1, rows: tile.columns, columns: tile.rows };
}

function isSameSpan(x: Span, y: Span): boolean {
  return x.start === y.start && x.freeBits === y.freeBits && x.isNegative === y.isNegative && x.copies === y.copies;
}

function lastCopyApart(span: Span): Span[] {
  const copies = span.copies - 1;
  return [
    { ...span, copies },
    { ...span, start: span.start + copies * span.period, copies: 1 },
  ];
}

/** Spans that cover the same values. Copies that touch are joined. */
function withoutCopies(span: Span): Span[] {
  const freeBits = span.freeBits + Math.log2(span.copies);
  if (span.period === lengthOf(span) && Number.isInteger(freeBits)) return [{ ...span, freeBits, copies: 1 }];
  return range(span.copies).map((copy) => ({ ...span, start: span.start + copy * span.period, copies: 1 }));
}

function cheapest(...choices: PricedTile[][]): PricedTile[] {
  return choices.reduce((best, choice) => (secondsOf(choice) < secondsOf(best) ? choice : best));
}

class Tiler {
  readonly #form: ProductForm;
  readonly #signs: readonly boolean[];
  readonly #isWide: boolean;
  #error?: ErrorShape;

  constructor(form: ProductForm, signs: readonly boolean[]) {
    this.#form = form;
    this.#signs = signs;
    this.#isWide = isWide(form);
  }

  cover(quadrant: Tile): PricedTile[] {
    const choices = [this.#priced(quadrant), this.#priced(turned(quadrant))];
    const tile = this.#isWide ? quadrant : this.#withCopies(quadrant);
    const isSplit = cheapest(...choices).every(({ way }) => way === "split");
    if (isSplit && tile.rows.copies * tile.columns.copies < COPIES_TO_BEAT_SPLIT) return cheapest(...choices);

    choices.push(this.#byLeadingOne(tile), this.#byLeadingOne(turned(tile)));
    const isSquare = this.#signs[0] === this.#signs[1] && isSameSpan(tile.rows, tile.columns);
    if (isSquare && isCommutative(this.#form)) choices.push(this.#mirrored(tile));
    return cheapest(...choices);
  }

  /** Leaves out the top bits that the error does not depend on. */
  #withCopies(tile: Tile): Tile {
    const { bitsUsed } = (this.#error ??= errorShapeOf(this.#form, this.#signs));
    const shortened = (span: Span, used: number): Span => {
      const freeBits = Math.min(span.freeBits, Math.max(used, DENSE_COLUMN_BITS.least));
      return { ...span, freeBits, copies: 2 ** (span.freeBits - freeBits), period: 2 ** freeBits };
    };
    return { ...tile, rows: shortened(tile.rows, bitsUsed[0]), columns: shortened(tile.columns, bitsUsed[1]) };
  }

  /** A circuit that shifts by its operand's leading one falls apart once that is fixed. */
  #byLeadingOne(tile: Tile): PricedTile[] {
    const whole = this.#safe(tile);
    if (tile.columns.freeBits <= (this.#isWide ? MIN_GROUP_BITS : DENSE_COLUMN_BITS.least)) return whole;
    const [lower, upper] = halvesOf(tile.columns).map((columns) => ({ ...tile, columns }));
    const upperTiles = this.#safe(upper);
    const pays = secondsOf(upperTiles) < 0.4 * secondsOf(whole);
    return pays ? cheapest(whole, [...upperTiles, ...this.#byLeadingOne(lower)]) : whole;
  }

  /** Half of a square tile, but for the small squares on its diagonal. */
  #mirrored(tile: Tile): PricedTile[] {
    if (tile.columns.freeBits <= MIRRORED_COLUMN_BITS) return this.#safe(tile);
    const [lower, upper] = halvesOf(tile.columns);
    return [
      ...this.#safe({ ...tile, rows: lower, columns: upper, isMirrored: true }),
      ...[lower, upper].flatMap((span) => this.#mirrored({ ...tile, rows: span, columns: span })),
    ];
  }

  /** A copy has the same errors only if neither it nor the original wraps. Often only the largest products can. */
  #safe(tile: Tile): PricedTile[] {
    const { rows, columns } = tile;
    if (rows.copies * columns.copies === 1 || !this.#mayWrap(tile)) return this.#priced(tile);
    const partsOf = (spans: Span[]): Tile[] => spans.map((span) => ({ ...tile, rows: span }));
    const cuts = [
      rows.freeBits > WRAPPING_ROW_BITS ? partsOf(halvesOf(rows)) : [],
      rows.copies > 1 ? partsOf(lastCopyApart(rows)) : [],
    ];
    const cut = cuts.find(([lower]) => lower !== undefined && !this.#mayWrap(lower));
    if (cut) return cut.flatMap((part) => this.#safe(part));
    const [rowSpans, columnSpans] = [withoutCopies(rows), withoutCopies(columns)];
    if (rowSpans.length * columnSpans.length > MAX_COPIES_APART) return [unfit(tile)];
    return rowSpans.flatMap((row) =>
      columnSpans.flatMap((column) => this.#priced({ ...tile, rows: row, columns: column })),
    );
  }

  #mayWrap(tile: Tile): boolean {
    const { least, most, leastResult } = this.#error!;
    const { rows, columns } = tile;
    const sizes = [firstMagnitude(rows) * firstMagnitude(columns), lastMagnitude(rows) * lastMagnitude(columns)];
    const [leastExact, mostExact] = rows.isNegative === columns.isNegative ? sizes : [-sizes[1], -sizes[0]];
    const lowest = lowestResult(this.#form, { ...tile, rows: columns });
    return Math.max(leastResult, leastExact + least) < lowest || mostExact + most >= lowest + 2 ** this.#form.bits;
  }

  #priced(tile: Tile): PricedTile[] {
    const { rows, columns } = tile;
    const isDenseOnly = rows.copies * columns.copies > 1;
    const split = isDenseOnly ? undefined : this.#asSplit(tile);
    if (split) return [split];
    if (columns.freeBits > DENSE_COLUMN_BITS.most)
      return halvesOf(columns).flatMap((half) => this.#priced({ ...tile, columns: half }));

    if (columns.freeBits < DENSE_COLUMN_BITS.least) return [unfit(tile)];
    const inputSeconds = this.#isWide ? COST.wideInput : COST.denseInput;
    const shardBits = this.#shardBits(tile, 1.5 * inputSeconds * lengthOf(columns));
    const typical = partOf(rows, shardBits, Math.floor(TYPICAL * 2 ** (rows.freeBits - shardBits)));
    const folded = new FoldedForm(this.#form, { ...tile, rows: typical });
    const { inner, outer, mixed } = folded.gateCounts();
    const cuts = isDenseOnly ? undefined : folded.cuts();
    const rowSeconds =
      cuts === undefined
        ? lengthOf(columns) * (inputSeconds + mixed * COST.gate) +
          2 ** BLOCK_BITS * (inputSeconds / 2 + (inner + outer) * COST.gate)
        : splitRowSeconds(cuts, inner + outer + mixed);
    return [priced(tile, "dense", shardBits, rowSeconds)];
  }

  #asSplit(tile: Tile): PricedTile | undefined {
    const folded = new FoldedForm(this.#form, tile);
    const cuts = folded.cuts();
    if (cuts === undefined) return undefined;
    // Rows that wrap go input by input. That is worth a look beforehand where it would take hours.
    const wraps = this.#isWide && wrapsOften(this.#form, tile, folded, cuts);
    const rowSeconds = wraps
      ? lengthOf(tile.columns) * COST.wrappingInput
      : splitRowSeconds(cuts, sum(Object.values(folded.gateCounts())));
    // Folding gains a split tile little, so its shards can be longer.
    return priced(tile, "split", this.#shardBits(tile, rowSeconds / 4), rowSeconds);
  }

  /** The squares of a shard's errors must sum to less than 2^127. */
  #shardBits({ rows, columns }: Tile, rowSeconds: number): number {
    const most = Math.min(rows.freeBits, 124 - 2 * this.#form.bits - columns.freeBits);
    return Math.max(0, Math.min(most, Math.round(Math.log2(SHARD_SECONDS / rowSeconds))));
  }
}

/** Whether the rows have errors of both signs is not known beforehand, so half of them are taken to. */
function splitRowSeconds({ groups, lowBits }: Cuts, gates: number): number {
  const entries = sum(groups.map(({ bits }) => 2 ** bits));
  const joined = 2 ** lowBits + 2 ** (sum(groups.map(({ bits }) => bits)) - lowBits);
  return (
    COST.splitRow + entries * (COST.tableEntry + (gates / groups.length) * COST.gate) + (joined / 2) * COST.mixedEntry
  );
}

function unfit(tile: Tile): PricedTile {
  return { ...tile, way: "dense", shardBits: 0, seconds: Infinity };
}

function priced(tile: Tile, way: PricedTile["way"], shardBits: number, rowSeconds: number): PricedTile {
  const shards = 2 ** (tile.rows.freeBits - shardBits);
  return { ...tile, way, shardBits, seconds: lengthOf(tile.rows) * rowSeconds + shards * COST.shard };
}

// A row whose error splits: its column's bits fall into groups, and the error is the sum of one table entry for each
// group. The groups of y are joined into the `lows` and those of x into the `highs`:
//
//                 lows[0]  lows[1]  lows[2]  …
//     highs[0]       +        +        +          ← slice 0
//     highs[1]       +        +        +          ← slice 1
//
// Entries are integers below 2^50, held exactly in doubles. Every array of them has room for two more.
import { Tile } from "../tile";
import { maxOfF64s, minOfF64s } from "../../block/vectors";

export const MAX_TABLES: i32 = 4;

/** One group of bits. */
@unmanaged
export class Table {
  readonly firstBit: i32 = 0;
  /** From 2 to 11. */
  readonly bits: i32 = 0;
  /** Lanes of the design's result less its lowest value, where all other groups are 0, for the rows of one block. */
  readonly words: usize = 0;
  /** The same for a reference that is a netlist. Its `ramp` is then made anew in each row. */
  readonly exactWords: usize = 0;
  readonly entries: usize = 0;
  readonly ramp: usize = 0;
  /** For each entry, Σ 1/(first + ramp) over the columns that use it. */
  readonly reciprocals: usize = 0;

  least: f64 = 0;
  most: f64 = 0;

  get next(): Table {
    return changetype<Table>(changetype<usize>(this) + offsetof<Table>());
  }

  get count(): i32 {
    return 1 << this.bits;
  }
}

@unmanaged
export class Split {
  readonly tile!: Tile;
  /** From the lowest group up. No group has bits of both x and y. */
  readonly firstTable!: Table;
  readonly endOfTables!: Table;
  readonly lowCount: i32 = 0;
  readonly highCount: i32 = 0;
  /** Whether the words have more than 32 bits. */
  readonly isWide: bool = false;
  /** The exact result is a product of magnitudes, so that its reciprocal is one as well. */
  readonly isProduct: bool = false;
  /** The joined entries and ramps. */
  readonly lows: usize = 0;
  readonly highs: usize = 0;
  readonly lowRamp: usize = 0;
  readonly highRamp: usize = 0;
  /** series.ts has the layout of the next three. */
  readonly shape: usize = 0;
  readonly powers: usize = 0;
  readonly fits: usize = 0;
  /** Room for prefixes.ts: keys to sort, values to search, and their prefix sums. */
  readonly keys: usize = 0;
  readonly values: usize = 0;
  readonly prefixes: usize = 0;
  /** Room for histogram.ts, if there is a histogram. */
  readonly restValues: usize = 0;
  readonly binCounts: usize = 0;
  /** A `SortedHighs`, for a tile in which many rows share their highs; or else 0. */
  readonly sortedHighs: usize = 0;
  /** Room for a `Run` for each slice. */
  readonly runs: usize = 0;

  /** The `first` that the tables' reciprocals were made for, once they are. */
  reciprocalsFor: f64 = 0;
  isPrepared: bool = false;
  isJoined: bool = false;
  /** The bounds of the lows, of what y adds to the design's result, and of the low ramp. */
  leastLow: f64 = 0;
  mostLow: f64 = 0;
  leastLowWord: f64 = 0;
  mostLowWord: f64 = 0;
  leastLowRamp: f64 = 0;
  mostLowRamp: f64 = 0;
  /** The bounds of the whole row: of its errors, its results, and its ramp. */
  leastError: f64 = 0;
  mostError: f64 = 0;
  leastResult: f64 = 0;
  mostResult: f64 = 0;
  leastRamp: f64 = 0;
  mostRamp: f64 = 0;
  /** The sign that most errors of the row are taken to have, and how many values prefixes.ts has listed. */
  sign: f64 = 0;
  distinct: i32 = 0;

  get hasTabledExact(): bool {
    return this.firstTable.exactWords != 0;
  }

  get middleOfLowRamp(): f64 {
    return 0.5 * (this.leastLowRamp + this.mostLowRamp);
  }

  get reachOfLowRamp(): f64 {
    return 0.5 * (this.mostLowRamp - this.leastLowRamp);
  }

  /** The least of `sign` · low. */
  get leastSignedLow(): f64 {
    return this.sign > 0 ? this.leastLow : -this.mostLow;
  }

  /** Whether no result wraps, and all exact ones fit. */
  get isInRange(): bool {
    const question = this.tile.question;
    const exacts = f64x2.mul(
      f64x2.splat(this.tile.factor),
      f64x2.add(f64x2.splat(this.tile.first), f64x2(this.leastRamp, this.mostRamp)),
    );
    return question.fits(minOfF64s(exacts), maxOfF64s(exacts)) && question.holds(this.leastResult, this.mostResult);
  }

  /** Whether each relative error of the row is its tables' sum over |factor| · (first + ramp), but for an exact 0. */
  get isPlainProduct(): bool {
    const question = this.tile.question;
    return this.isProduct && question.offset == 0 && question.floor <= abs(this.tile.factor) && this.isInRange;
  }

  isLow(table: Table): bool {
    return 1 << table.firstBit < this.lowCount;
  }
}

/** Neighbouring slices that are alike: whole, with exact results of one sign, which wrap alike and have one length. */
@unmanaged
export class Run {
  from: i32 = 0;
  to: i32 = 0;
  /** What wrapping adds to the exact results. */
  shift: f64 = 0;
  /** The size that a relative error divides by is `base` + `scale` · ramp. */
  scale: f64 = 0;
  base: f64 = 0;
  /** One exact result of the run. */
  size: f64 = 0;

  get next(): Run {
    return changetype<Run>(changetype<usize>(this) + offsetof<Run>());
  }
}

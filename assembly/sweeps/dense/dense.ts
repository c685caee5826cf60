// A row whose error does not split. In each block of 2048 columns a result is the sum of three words:
//
//     inner[lane]   from the wires that ignore the block: computed once for each row
//     outer[x]      from the wires that ignore y: computed once for each row, and constant along a slice
//     mixed[lane]   from all others: computed for each block, and often a few bits wide
//
// A slice is the 256 columns of one x. Column 256·r + 16·v + m of a block is its lane 128·v + 16·r + m, so that the
// eight slices are the eight bits of a plane's byte, and an outer wire is one byte for each block, repeated.
import { Tile } from "../tile";
import { BLOCK_INPUTS } from "../../block/block";

export const SLICE_BITS: i32 = 8;
export const SLICE = 1 << SLICE_BITS;
export const SLICES_IN_BLOCK = 8;
export const MAX_RIPPLE: f64 = 32767;

/** A result, which is one of the 2^`bits` values from `lowest` up. */
@unmanaged
export class DenseWord {
  readonly lowest: f64 = 0;
  readonly bits: i32 = 0;
  /** Lanes, as in statistics.ts. */
  readonly inner: usize = 0;
  readonly outer: usize = 0;
  /** The mixed word is in units of 2^`mixedShift`. It has a list of eight planes and a row of 2048 bytes for each byte. */
  readonly mixedShift: i32 = 0;
  readonly mixedBytes: i32 = 0;
  readonly planeLists: usize = 0;
  readonly mixed: usize = 0;

  /** The bytes of slice `x` start here, in stretches of 16 that are 128 apart. */
  mixedOf(x: i32): usize {
    return this.mixed + 16 * (x & 7);
  }

  outerOf(x: i32): usize {
    return this.outer + 4 * (128 * (x >> 7) + 16 * (x & 7) + ((x >> 3) & 15));
  }
}

/**
 * The sums of 1/size over a column and its copies along one slice, in two forms: as `mean` + `unit` · ripple[y], and as a
 * polynomial in u, which runs from −1 to 1.
 */
@unmanaged
export class SliceReciprocals {
  /** The terms of u and u², and of u³ and u⁴, for powers of u in units of 1/`MAX_RIPPLE`. */
  lowerTerms: v128 = f64x2.splat(0);
  upperTerms: v128 = f64x2.splat(0);
  constantTerm: f64 = 0;
  mean: f64 = 0;
  unit: f64 = 0;
  rippleSum: f64 = 0;
  /** The ripples have 16 bits, which is enough only where the sizes vary little. */
  isFine: i64 = 0;
}

@unmanaged
export class Dense {
  readonly tile!: Tile;
  readonly design!: DenseWord;
  /** A reference that is a netlist, or else 0. */
  readonly reference: DenseWord | null = null;
  /** What each column adds to the ramp, and the ramp of slice 0. */
  readonly step: f64 = 0;
  readonly ramp: usize = 0;
  /** Whether the kernels on integer lanes may be tried, and those on 16-bit lanes first. */
  readonly suitsLanes: bool = false;
  readonly suitsShorts: bool = false;
  /** The most that the design's mixed word can be, if it suits them. */
  readonly mostMixed: i32 = 0;
  /** Whether errors are mostly at or below 0. */
  readonly leansNegative: bool = false;
  /** It is proved that no result wraps. A tile with copies needs that. */
  readonly neverWraps: bool = false;
  /** A column's errors recur in this many columns, `columnPeriod` apart. */
  readonly columnCopies: i32 = 0;
  readonly columnPeriod: f64 = 0;
  /** For each column, Σ 1/size over it and its copies in a float, and its ripple in 16 bits; and for each slice, a record. */
  readonly reciprocals: usize = 0;
  readonly ripples: usize = 0;
  readonly sliceReciprocals: usize = 0;

  /** Words go to the top of 32-bit lanes, where they wrap as the circuit does. */
  get laneShift(): i32 {
    return 32 - this.design.bits;
  }

  reciprocalsOf(x: i32): SliceReciprocals {
    return changetype<SliceReciprocals>(this.sliceReciprocals + offsetof<SliceReciprocals>() * x);
  }
}

/** The inner word less the exact result of block 0, at the top of 32-bit lanes, in the order of the columns. */
export const innerErrors = memory.data(i32(4 * BLOCK_INPUTS), 16);

/** What the kernels on integer lanes leave for their caller to add: the wrong inputs, and Σ |error| / column's size. */
@unmanaged
class Found {
  relative: f64 = 0;
  wrong: i32 = 0;
}

export const found = changetype<Found>(memory.data(offsetof<Found>(), 16));

/** What slice `x` adds to `innerErrors`. */
export function outerError(dense: Dense, x: i32, blockExact: i32): i32 {
  return (load<i32>(dense.design.outerOf(x)) - blockExact) << dense.laneShift;
}

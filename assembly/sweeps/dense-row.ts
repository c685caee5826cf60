// A row whose error does not split: in each block it is Mixed[lane] + Inner[lane] + Outer[x], modulo 2^32, in 32-bit
// lanes. A slice is the 256 columns of one x. Column 256·r + 16·v + m of a block is its lane 128·v + 16·r + m, so that
// the eight slices are the eight bits of a plane's byte, and a wire that depends on x alone is one byte, repeated.
import { PLANE_BYTES } from "../block/block";
import { toInteger } from "../block/vectors";

export const SLICE = 256;
export const SLICE_BYTES = 4 * SLICE;

/** Errors and sizes are in units of 1/`scale`. */
@unmanaged
export class Dense {
  readonly firstSize: f64 = 0;
  /** The least result. */
  readonly lowest: f64 = 0;
  readonly scale: f64 = 0;
  /** Where copies of the columns repeat their errors, the size that stands in for 0; otherwise 0. */
  readonly sizeForZero: f64 = 0;
  readonly needsSquares: i32 = 0;
  readonly needsRelative: i32 = 0;
  /** Four rows of 2048 bytes, which are yet to be interleaved into lanes. */
  readonly mixed: usize = 0;
  readonly inner: usize = 0;
  readonly outer: usize = 0;
  /** A float for each column: Σ 1/size over it and its copies. */
  readonly reciprocals: usize = 0;

  row: i32 = 0;
  factor: f64 = 0;
  /** The least factor above 0, and Σ 1/factor, over the row and its copies. Both are 0 if there is no such factor. */
  leastFactor: f64 = 0;
  weight: f64 = 0;
}

/** Fills `count` consecutive planes, each with one byte of a listed plane. */
export function spreadBytes(out: usize, planeList: usize, count: usize, byte: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const bits = v128.load8_splat(load<u32>(planeList + 4 * index) + byte);
    for (const end = out + PLANE_BYTES; out < end; out += 64) {
      v128.store(out, bits, 0);
      v128.store(out, bits, 16);
      v128.store(out, bits, 32);
      v128.store(out, bits, 48);
    }
  }
}

/** Writes Σ 1/size for `count` columns from `firstSize` up, over `copies` of them that are `period` apart. */
export function writeReciprocals(out: usize, firstSize: f64, count: i32, copies: i32, period: f64): void {
  const zero = f64x2.splat(0);
  for (let column = 0; column < count; column += 2) {
    let size = f64x2.add(f64x2.splat(firstSize + f64(column)), f64x2(0, 1));
    let sum = zero;
    for (let copy = 0; copy < copies; copy++, size = f64x2.add(size, f64x2.splat(period)))
      sum = f64x2.add(sum, v128.andnot(f64x2.div(f64x2.splat(1), size), f64x2.eq(size, zero)));
    v128.store64_lane(out + 4 * column, f32x4.demote_f64x2_zero(sum), 0);
  }
}

/** Starts a row, once the inner lanes hold the circuit's words: takes the exact product's share out of them. */
export function startDenseRow(denseAt: usize, row: i32, factor: f64, leastFactor: f64, weight: f64): void {
  const dense = changetype<Dense>(denseAt);
  dense.row = row;
  dense.factor = factor;
  dense.leastFactor = leastFactor;
  dense.weight = weight;
  const step = i32(toInteger(factor * dense.scale));
  const stride = i32x4.splat(4 * step);
  let products = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step));
  for (let y = 0; y < SLICE; y += 4, products = i32x4.add(products, stride)) {
    const first = dense.inner + 32 * (y & ~15) + 4 * (y & 15);
    for (let at = first; at < first + 512; at += 128) {
      v128.store(at, i32x4.sub(v128.load(at), products));
      v128.store(at, i32x4.sub(v128.load(at, 64), products), 64);
    }
  }
}

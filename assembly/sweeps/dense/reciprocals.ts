import { Dense, SLICE } from "./dense";
import { doubleAt } from "../../block/vectors";

/** Rounding a ripple is off by 2^−16 of its reach, so up to this reach a reciprocal is off by under 4.8e-7 of itself. */
const MAX_REACH: f64 = 1.0 / 32;
const MAX_RIPPLE: f64 = 32767;

const sums = memory.data(8 * SLICE, 16);

/** Fills the tables of 1/size for a tile of products, whose columns' sizes count up from its `baseFirst`. */
export function fillDenseReciprocals(denseAt: usize, slices: i32): void {
  const dense = changetype<Dense>(denseAt);
  for (let x = 0; x < slices; x++) {
    const firstSize = dense.tile.baseFirst + f64(SLICE * x);
    sumOverCopies(dense, firstSize, dense.reciprocals + 4 * SLICE * x);
    const least = doubleAt(sums, SLICE - 1);
    const reach = 0.5 * (doubleAt(sums, 0) - least);
    const record = dense.reciprocalsOf(x);
    record.isFine = firstSize > 0 && reach <= MAX_REACH * least;
    if (!record.isFine) continue;

    record.mean = least + reach;
    record.unit = reach / MAX_RIPPLE;
    for (let y = 0; y < SLICE; y++) {
      const ripple = nearest((doubleAt(sums, y) - record.mean) / record.unit);
      store<i16>(dense.ripples + 2 * (SLICE * x + y), i16(ripple));
      record.rippleSum += ripple;
    }
  }
}

function sumOverCopies(dense: Dense, firstSize: f64, floats: usize): void {
  const zero = f64x2.splat(0);
  for (let y = 0; y < SLICE; y += 2) {
    let size = f64x2.add(f64x2.splat(firstSize + f64(y)), f64x2(0, 1));
    let sum = zero;
    for (let copy = 0; copy < dense.columnCopies; copy++, size = f64x2.add(size, f64x2.splat(dense.columnPeriod)))
      sum = f64x2.add(sum, v128.andnot(f64x2.div(f64x2.splat(1), size), f64x2.eq(size, zero)));
    v128.store(sums + 8 * y, sum);
    v128.store64_lane(floats + 4 * y, f32x4.demote_f64x2_zero(sum), 0);
  }
}

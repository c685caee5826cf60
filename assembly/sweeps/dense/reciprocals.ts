import { Dense, MAX_RIPPLE, SLICE, SliceReciprocals } from "./dense";
import { doubleAt } from "../../block/vectors";

/** Rounding a ripple is off by 2^−16 of its reach, so up to this reach a reciprocal is off by under 4.8e-7 of itself. */
const MAX_REACH: f64 = 1.0 / 32;

const sums = memory.data(8 * SLICE, 16);

/** u, u², u³ and u⁴ in 16 bits, each for all of a slice. */
export const powersOfU = memory.data(4 * 2 * SLICE, 16);

function fillPowersOfU(): void {
  for (let y = 0; y < SLICE; y++) {
    const u = f64(2 * y) / (SLICE - 1) - 1;
    for (let k = 0, power = u; k < 4; k++, power *= u)
      store<i16>(2 * (SLICE * k + y), i16(nearest(power * MAX_RIPPLE)), powersOfU);
  }
}

/** Fills the tables of 1/size for a tile of products, whose columns' sizes count up from its `baseFirst`. */
export function fillDenseReciprocals(denseAt: usize, slices: i32): void {
  const dense = changetype<Dense>(denseAt);
  fillPowersOfU();
  for (let x = 0; x < slices; x++) {
    const firstSize = dense.tile.baseFirst + f64(SLICE * x);
    sumOverCopies(dense, firstSize, dense.reciprocals + 4 * SLICE * x);
    const least = doubleAt(sums, SLICE - 1);
    const reach = 0.5 * (doubleAt(sums, 0) - least);
    const record = dense.reciprocalsOf(x);
    record.isFine = i64(SLICE / 2 <= MAX_REACH * firstSize);
    if (!record.isFine) continue;

    sumSeries(dense, firstSize, record);
    record.mean = least + reach;
    record.unit = reach / MAX_RIPPLE;
    for (let y = 0; y < SLICE; y++) {
      const ripple = nearest((doubleAt(sums, y) - record.mean) / record.unit);
      store<i16>(dense.ripples + 2 * (SLICE * x + y), i16(ripple));
      record.rippleSum += ripple;
    }
  }
}

/** 1/size is (1 + t·u + t²·u² + …)/centre. With |t| up to `MAX_REACH`, five terms are within 3e-8. */
function sumSeries(dense: Dense, firstSize: f64, record: SliceReciprocals): void {
  const reach = 0.5 * (SLICE - 1);
  for (let copy = 0; copy < dense.columnCopies; copy++) {
    const centre = firstSize + reach + copy * dense.columnPeriod;
    const t = -reach / centre;
    const lowerTerms = f64x2.div(f64x2(t, t * t), f64x2.splat(centre * MAX_RIPPLE));
    record.constantTerm += 1 / centre;
    record.lowerTerms = f64x2.add(record.lowerTerms, lowerTerms);
    record.upperTerms = f64x2.add(record.upperTerms, f64x2.mul(lowerTerms, f64x2.splat(t * t)));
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

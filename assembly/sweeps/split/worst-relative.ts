// The worst relative error of split rows. An input beats the record r if ±error − r · size is above 0, and that splits
// as the error does: one pass over the tables shows whether the row can, and another which slices can.
import { Run, Split } from "./split";
import { doubleAt, larger, maxOfF64s } from "../../block/vectors";

/** The greatest entry − `slope` · ramp and the greatest −entry − `slope` · ramp, over all entries but the first. */
function leads(entries: usize, ramp: usize, count: i32, slope: f64): v128 {
  const slopes = f64x2.splat(slope);
  const second = f64x2.mul(slopes, v128.load64_splat(ramp, 8));
  let above = f64x2.sub(v128.load64_splat(entries, 8), second);
  let below = f64x2.add(v128.load64_splat(entries, 8), second);
  for (let at: usize = 16, end: usize = 8 * count; at < end; at += 16) {
    const allowed = f64x2.mul(slopes, v128.load(ramp + at));
    above = f64x2.pmax(above, f64x2.sub(v128.load(entries + at), allowed));
    below = f64x2.pmin(below, f64x2.add(v128.load(entries + at), allowed));
  }
  below = f64x2.neg(below);
  return f64x2.pmax(f64x2.shuffle(above, below, 0, 2), f64x2.shuffle(above, below, 1, 3));
}

function bothSigns(value: f64): v128 {
  return f64x2(value, -value);
}

/** With a whole slope nothing that matters is rounded, and the many inputs that tie at 100% need no second look. */
function marginOf(split: Split, slope: f64): f64 {
  return slope == floor(slope) ? 0 : 1e-12 * larger(split.mostError, -split.leastError);
}

/** Whether a row of products may beat the record, from its tables. A column of size 0 has no relative error. */
export function mayBeatWorstRelative(split: Split): bool {
  const tile = split.tile;
  const slope = tile.totals.worstRelative * tile.leastFactor;
  if (slope * larger(tile.first, 1) > larger(split.mostError, -split.leastError)) return false;
  let ofAny = f64x2.splat(-slope * tile.first);
  let ofNonzero = f64x2.splat(-Infinity);
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const later = leads(table.entries, table.ramp, table.count, slope);
    const best = f64x2.pmax(later, bothSigns(doubleAt(table.entries, 0)));
    ofNonzero = f64x2.pmax(f64x2.add(ofNonzero, best), f64x2.add(ofAny, later));
    ofAny = f64x2.add(ofAny, best);
  }
  return maxOfF64s(tile.first == 0 ? ofNonzero : ofAny) + marginOf(split, slope) > 0;
}

/** What `raiseWorstRelative` last found of the lows, and for which slope. It is to be forgotten in each row. */
let lowLeads = f64x2.splat(0);
let slopeOfLowLeads: f64 = NaN;

export function forgetLowLeads(): void {
  slopeOfLowLeads = NaN;
}

/** For a run whose sizes are `unit` times those that it states. */
export function raiseWorstRelative(split: Split, run: Run, unit: f64): void {
  const totals = split.tile.totals;
  const record = totals.worstRelative * unit;
  const slope = record * run.scale;
  if (slope != slopeOfLowLeads) {
    lowLeads = f64x2.pmax(leads(split.lows, split.lowRamp, split.lowCount, slope), bothSigns(doubleAt(split.lows, 0)));
    slopeOfLowLeads = slope;
  }
  const ofLows = lowLeads;
  const base = record * run.base - marginOf(split, record);
  for (let x = run.from; x < run.to; x++) {
    const lead = maxOfF64s(f64x2.add(ofLows, bothSigns(doubleAt(split.highs, x))));
    if (lead > base + slope * doubleAt(split.highRamp, x))
      totals.worstRelative = max(totals.worstRelative, largestRelative(split, run, unit, x));
  }
}

function largestRelative(split: Split, run: Run, unit: f64, x: i32): f64 {
  const zero = f64x2.splat(0);
  const high = v128.load64_splat(split.highs + 8 * x);
  const scale = f64x2.splat(unit * run.scale);
  const base = f64x2.splat(unit * (run.base + run.scale * doubleAt(split.highRamp, x)));
  let largest = zero;
  for (let at = split.lows, end = at + 8 * split.lowCount, ramp = split.lowRamp; at < end; at += 16, ramp += 16) {
    const sizes = f64x2.add(base, f64x2.mul(scale, v128.load(ramp)));
    const relative = f64x2.div(f64x2.abs(f64x2.add(high, v128.load(at))), sizes);
    largest = f64x2.pmax(largest, v128.andnot(relative, f64x2.eq(sizes, zero)));
  }
  return maxOfF64s(largest);
}

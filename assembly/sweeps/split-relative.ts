// The worst relative error of split rows. An input beats the record r if ±error − r · |exact| is above 0, and that
// splits as the error does: one pass over the tables shows whether the row can, and another which x can.
import { Split, doubleAt, joinTables } from "./split-tables";
import { Totals } from "./totals";
import { maxOfF64s } from "../block/vectors";

/** The greatest entry − i · `slope` and the greatest −entry − i · `slope`, over all entries but the first. */
function leads(entries: usize, count: i32, slope: f64): v128 {
  store<f64>(entries + 8 * count, doubleAt(entries, count - 1));
  const stride = f64x2.splat(2 * slope);
  let ramp = f64x2(slope, 2 * slope);
  let above = f64x2.splat(-Infinity);
  let below = f64x2.splat(Infinity);
  for (let at = entries + 8, end = entries + 8 * count; at < end; at += 16, ramp = f64x2.add(ramp, stride)) {
    above = f64x2.pmax(above, f64x2.sub(v128.load(at), ramp));
    below = f64x2.pmin(below, f64x2.add(v128.load(at), ramp));
  }
  below = f64x2.neg(below);
  return f64x2.pmax(f64x2.shuffle(above, below, 0, 2), f64x2.shuffle(above, below, 1, 3));
}

function bothSigns(value: f64): v128 {
  return f64x2(value, -value);
}

/** The column of size 0 has no relative error, and is left out: it would pass this test in every row. */
function rowLead(split: Split, slope: f64): f64 {
  let ofAny = f64x2.splat(-slope * split.firstSize);
  let ofNonzero = f64x2.splat(-Infinity);
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const later = leads(table.entries, table.count, slope * f64(1 << table.firstBit));
    const best = f64x2.pmax(later, bothSigns(doubleAt(table.entries, 0)));
    ofNonzero = f64x2.pmax(f64x2.add(ofNonzero, best), f64x2.add(ofAny, later));
    ofAny = f64x2.add(ofAny, best);
  }
  return maxOfF64s(split.firstSize == 0 ? ofNonzero : ofAny);
}

/** The largest relative error among the columns of one x. */
function largestRelative(split: Split, x: i32, factor: f64): f64 {
  const entry = v128.load64_splat(split.highs + 8 * x);
  const first = factor * (split.firstSize + f64(x * split.lowCount));
  const stride = f64x2.splat(2 * factor);
  const zero = f64x2.splat(0);
  let size = f64x2(first, first + factor);
  let largest = zero;
  for (let at = split.lows, end = at + 8 * split.lowCount; at < end; at += 16, size = f64x2.add(size, stride)) {
    const relative = f64x2.div(f64x2.abs(f64x2.add(entry, v128.load(at))), size);
    largest = f64x2.pmax(largest, v128.andnot(relative, f64x2.eq(size, zero)));
  }
  return maxOfF64s(largest);
}

export function raiseWorstRelative(totals: Totals, split: Split, factor: f64, largestDistance: f64): void {
  const slope = totals.worstRelative * factor;
  if (slope * max(split.firstSize, 1) > largestDistance) return;
  // With a whole slope nothing that matters is rounded, and the many inputs that tie at 100% need no second look.
  const margin = slope == floor(slope) ? 0 : 1e-12 * largestDistance;
  if (rowLead(split, slope) + margin <= 0) return;

  joinTables(split, 1);
  const lowLeads = f64x2.pmax(leads(split.lows, split.lowCount, slope), bothSigns(doubleAt(split.lows, 0)));
  for (let x = 0; x < split.highCount; x++) {
    const allowed = slope * (split.firstSize + f64(x * split.lowCount));
    if (maxOfF64s(f64x2.add(lowLeads, bothSigns(doubleAt(split.highs, x)))) + margin > allowed)
      totals.worstRelative = max(totals.worstRelative, largestRelative(split, x, factor));
  }
}

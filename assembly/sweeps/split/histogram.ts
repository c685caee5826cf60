// The histogram of a run whose slices each reach across several bins. Measured in bins, a high and a low each have a
// whole part and a rest, and their sum falls into the bin
//
//     the high's whole part + the low's whole part + (1 if the two rests carry).
//
// With the lows sorted by their rests, those that do not carry are a prefix. So each prefix gets a small histogram, and a
// slice adds one of those to the bins, at the place of its high.
import { search } from "./prefixes";
import { INDEX_BITS, indexOf, sortKeys } from "./sort";
import { Run, Split } from "./split";
import { boundsOf } from "./tables";
import { binOf, widenBins } from "../breakdowns";
import { MAX_SLICE } from "../tile";
import { addToF64, doubleAt, toInteger } from "../../block/vectors";

/** The bins that a small histogram may have, as 16-bit counts. `binCounts` has room for one for each low, and one more. */
export const SMALL_BINS: i32 = 72;
/** The bins that the highs of a run may reach across. */
const RUN_BINS = 256;
/** Sorting pays only for this many slices. */
const FEWEST_SLICES = 8;

const counts = memory.data(4 * (RUN_BINS + SMALL_BINS), 16);
const wholeParts = memory.data(MAX_SLICE);

/** For inputs without weights. Returns false, having added nothing, where going slice by slice is better. */
export function addRunToHistogram(split: Split, run: Run): bool {
  const totals = split.tile.totals;
  const highs = boundsOf(split.highs, run);
  const leastLow = split.leastLow;
  const leastError = f64x2.extract_lane(highs, 0) + leastLow;
  const scale = widenBins(split.tile.question, totals, leastError, f64x2.extract_lane(highs, 1) + split.mostLow);
  const reach = (split.mostLow - leastLow) * scale;
  const firstBin = binOf(leastError, scale);
  const highBins = binOf(f64x2.extract_lane(highs, 1) + leastLow, scale) - firstBin + 1;
  const isWorthIt = run.to - run.from >= FEWEST_SLICES && reach * (run.to - run.from) >= FEWEST_SLICES;
  if (!isWorthIt || reach >= SMALL_BINS - 1 || highBins > RUN_BINS) return false;

  const shift = i64(totals.binShift);
  const width = i64(1) << shift;
  const smallBytes: usize = 16 * ((i32(reach) + 9) >> 3);
  const distinct = writeSmallHistograms(split, shift, smallBytes);
  const values = split.restValues;
  const smalls = split.binCounts;
  const first = counts - 4 * firstBin;
  for (let at = split.highs + 8 * run.from, end = split.highs + 8 * run.to; at < end; at += 8) {
    const least = toInteger(load<f64>(at) + leastLow);
    const found = inline.always(search(values, distinct, width - (least & (width - 1))));
    let small = smalls + smallBytes * ((found - values) >> 3);
    for (let bin = first + 4 * i32(least >> shift), last = small + smallBytes; small < last; small += 16, bin += 32) {
      v128.store(bin, i32x4.add(v128.load(bin), v128.load16x4_u(small)));
      v128.store(bin, i32x4.add(v128.load(bin, 16), v128.load16x4_u(small, 8)), 16);
    }
  }

  const bins = totals.bins + 8 * (split.tile.question.halfBins + firstBin);
  for (let bin = 0, end = highBins + i32(reach) + 1; bin < end; bin++) {
    const count = load<i32>(counts + 4 * bin);
    if (count != 0) addToF64(bins + 8 * bin, f64(count));
    store<i32>(counts + 4 * bin, 0);
  }
  return true;
}

/** Lists the distinct rests, each with the histogram in which the lows before it do not carry. Returns how many there are. */
function writeSmallHistograms(split: Split, shift: i64, smallBytes: usize): i32 {
  const count = split.lowCount;
  const lows = split.lows;
  const leastLow = split.leastLow;
  const values = split.restValues;
  let small = split.binCounts;
  memory.fill(small, 0, smallBytes);
  for (let y = 0, keys = split.keys; y < count; y++) {
    const low = toInteger(doubleAt(lows, y) - leastLow);
    store<i64>(keys + 8 * y, ((low & ((i64(1) << shift) - 1)) << INDEX_BITS) | y);
    store<u8>(y, u8(low >> shift), wholeParts);
    addToShort(small + 2 * usize(low >> shift) + 2, 1);
  }

  let distinct = 0;
  for (let at = sortKeys(split.keys, count), end = at + 8 * count, last: i64 = -1; at < end; at += 8) {
    const rest = load<i64>(at) >> INDEX_BITS;
    if (rest != last) {
      store<i64>(values + 8 * distinct++, (last = rest));
      for (const next = small + smallBytes; small < next; small += 16) v128.store(small + smallBytes, v128.load(small));
    }
    // One more in a bin and one less in the next, which has at least that one.
    const bin = small + 2 * usize(load<u8>(indexOf(at), wholeParts));
    store<i32>(bin, load<i32>(bin) - 0xffff);
  }
  for (let index = distinct; index < 1 << (32 - clz(distinct)); index++) store<i64>(values + 8 * index, i64.MAX_VALUE);
  return distinct;
}

function addToShort(at: usize, amount: i32): void {
  store<i16>(at, i32(load<i16>(at)) + amount);
}

// The histogram of a run whose slices each reach across several bins. Measured in bins, a high and a low each have a
// whole part and a rest, and their sum falls into the bin
//
//     the high's whole part + the low's whole part + (1 if the two rests carry).
//
// With the lows sorted by their rests, those that do not carry are a prefix. So each prefix gets a small histogram, and a
// slice adds one of those to the bins, at the place of its high.
import { ITEM_BYTES, listEach, listSide } from "./distinct";
import { search } from "./prefixes";
import { INDEX_BITS, indexOf, sortKeys } from "./sort";
import { Run, Split } from "./split";
import { boundsOf } from "./tables";
import { binOf, widenBins } from "../breakdowns";
import { MAX_SLICE } from "../tile";
import { addToF64, toInteger } from "../../block/vectors";

/** The bins that a small histogram may have, as 16-bit counts. `binCounts` has room for one for each low, and one more. */
export const SMALL_BINS: i32 = 72;
/** The bins that the highs of a run may reach across. */
const RUN_BINS = 256;
/** Sorting pays only for this many slices. */
const FEWEST_SLICES = 8;

const counts = memory.data(4 * (RUN_BINS + SMALL_BINS), 16);
const items = memory.data(i32(ITEM_BYTES) * MAX_SLICE, 16);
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
  if (run.to - run.from < FEWEST_SLICES || reach >= SMALL_BINS - 1 || highBins > RUN_BINS) return false;

  const shift = i64(totals.binShift);
  const width = i64(1) << shift;
  const smallBytes: usize = 16 * ((i32(reach) + 9) >> 3);
  const distinct = writeSmallHistograms(split, listSide(items, split, true), shift, smallBytes);
  const values = split.restValues;
  const smalls = split.binCounts;
  const first = counts - 4 * firstBin;
  const isWholeRow = run.to - run.from == split.highCount && split.isInRange;
  const end = isWholeRow
    ? listSide(items, split, false)
    : listEach(items, split.highs + 8 * run.from, run.to - run.from);
  for (let at = items; at < end; at += ITEM_BYTES) {
    const least = toInteger(load<f64>(at) + leastLow);
    const times = v128.load32_splat(at, 8);
    const found = inline.always(search(values, distinct, width - (least & (width - 1))));
    let small = smalls + smallBytes * ((found - values) >> 3);
    for (let bin = first + 4 * i32(least >> shift), last = small + smallBytes; small < last; small += 8, bin += 16)
      v128.store(bin, i32x4.add(v128.load(bin), i32x4.mul(v128.load16x4_u(small), times)));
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
function writeSmallHistograms(split: Split, endOfLows: usize, shift: i64, smallBytes: usize): i32 {
  const count = i32((endOfLows - items) / ITEM_BYTES);
  const leastLow = split.leastLow;
  const values = split.restValues;
  let small = split.binCounts;
  memory.fill(small, 0, smallBytes);
  for (let index = 0, keys = split.keys, at = items; index < count; index++, at += ITEM_BYTES) {
    const low = toInteger(load<f64>(at) - leastLow);
    store<i64>(keys + 8 * index, ((low & ((i64(1) << shift) - 1)) << INDEX_BITS) | index);
    store<u8>(index, u8(low >> shift), wholeParts);
    addToShort(small + 2 * usize(low >> shift) + 2, load<i32>(at, 8));
  }

  let distinct = 0;
  for (let at = sortKeys(split.keys, count), end = at + 8 * count, last: i64 = -1; at < end; at += 8) {
    const rest = load<i64>(at) >> INDEX_BITS;
    if (rest != last) {
      store<i64>(values + 8 * distinct++, (last = rest));
      for (const next = small + smallBytes; small < next; small += 16) v128.store(small + smallBytes, v128.load(small));
    }
    // The low moves to the bin before. Two counts change in one step, since the later has at least that many.
    const bin = small + 2 * usize(load<u8>(indexOf(at), wholeParts));
    store<i32>(bin, load<i32>(bin) - 0xffff * load<i32>(ITEM_BYTES * indexOf(at), items + 8));
  }
  for (let index = distinct; index < 1 << (32 - clz(distinct)); index++) store<i64>(values + 8 * index, i64.MAX_VALUE);
  return distinct;
}

function addToShort(at: usize, amount: i32): void {
  store<i16>(at, i32(load<i16>(at)) + amount);
}

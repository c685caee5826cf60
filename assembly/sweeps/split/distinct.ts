// The lows or the highs of a row with repeats taken out. A table of a few approximate cells has few different entries.
import { Split, Table } from "./split";
import { doubleAt } from "../../block/vectors";

/** A longer table is not searched for repeats. */
const MAX_SEARCHED = 32;

/** An entry in a double, and in 32 bits how often it occurs. */
export const ITEM_BYTES: usize = 16;

const tableItems = memory.data(i32(ITEM_BYTES) * MAX_SEARCHED, 16);

/** Lists each of `count` entries as occurring once, and returns the end of the list. */
export function listEach(out: usize, entries: usize, count: i32): usize {
  for (let index = 0; index < count; index++, out += ITEM_BYTES) {
    store<f64>(out, doubleAt(entries, index));
    store<i32>(out, 1, 8);
  }
  return out;
}

/** Lists the sums of the tables of one side, with fewer repeats than the joined entries have. Returns the list's end. */
export function listSide(out: usize, split: Split, isLow: bool): usize {
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    if (split.isLow(table) == isLow && table.count > MAX_SEARCHED)
      return isLow ? listEach(out, split.lows, split.lowCount) : listEach(out, split.highs, split.highCount);
  }
  store<f64>(out, 0);
  store<i32>(out, 1, 8);
  let bytes = ITEM_BYTES;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    if (split.isLow(table) != isLow) continue;
    const items = listDistinct(table);
    // Item 0 goes last, since it overwrites what the others read.
    for (let index = items - 1; index >= 0; index--) {
      const entry = load<f64>(ITEM_BYTES * index, tableItems);
      const times = load<i32>(ITEM_BYTES * index, tableItems + 8);
      for (let at = out, to = out + bytes * index; at < out + bytes; at += ITEM_BYTES, to += ITEM_BYTES) {
        store<f64>(to, load<f64>(at) + entry);
        store<i32>(to, load<i32>(at, 8) * times, 8);
      }
    }
    bytes *= items;
  }
  return out + bytes;
}

function listDistinct(table: Table): i32 {
  const entries = table.entries;
  const count = table.count;
  let items = 0;
  for (let left = u32((u64(1) << count) - 1); left != 0; items++) {
    const entry = v128.load64_splat(entries + 8 * ctz(left));
    let same: u32 = 0;
    for (let index = 0; index < count; index += 2)
      same |= i64x2.bitmask(f64x2.eq(v128.load(entries + 8 * index), entry)) << index;
    left &= ~same;
    v128.store64_lane(tableItems + ITEM_BYTES * items, entry, 0);
    store<i32>(ITEM_BYTES * items, popcnt(same), tableItems + 8);
  }
  return items;
}

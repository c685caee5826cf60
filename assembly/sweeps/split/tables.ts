// From the words of a row to its tables, and from those to the lows and the highs.
import { Run, Split, Table } from "./split";
import { pairAt } from "../../statistics/statistics";
import { doubleAt, maxOfF64s, minOfF64s } from "../../block/vectors";

function lanesOf(words: usize, table: Table, row: i32): usize {
  return words + 4 * ((row << table.bits) & 2047);
}

function wordOfColumn0(split: Split, words: usize): f64 {
  return f64x2.extract_lane(pairAt(lanesOf(words, split.firstTable, split.tile.row), split.isWide), 0);
}

/** Sets the ramps' bounds. A reference that is a netlist gives the ramps themselves, and the row's `first`. */
export function fillRamps(split: Split): void {
  const origin = split.hasTabledExact ? wordOfColumn0(split, split.firstTable.exactWords) : 0;
  if (split.hasTabledExact) split.tile.first = origin + split.tile.question.leastFit;
  split.leastRamp = split.mostRamp = 0;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    let least = f64x2.splat(0);
    let most = least;
    let words = lanesOf(table.exactWords, table, split.tile.row);
    for (let at = table.ramp, end = at + 8 * table.count; at < end; at += 16, words += 8) {
      if (split.hasTabledExact) v128.store(at, f64x2.sub(pairAt(words, split.isWide), f64x2.splat(origin)));
      least = f64x2.pmin(least, v128.load(at));
      most = f64x2.pmax(most, v128.load(at));
    }
    split.leastRamp += minOfF64s(least);
    split.mostRamp += maxOfF64s(most);
    if (!split.isLow(table)) continue;
    split.leastLowRamp = split.leastRamp;
    split.mostLowRamp = split.mostRamp;
  }
}

/** The last table holds the error of column 0, and the others what their bits add to it. */
export function fillTables(split: Split): void {
  const tile = split.tile;
  const origin = wordOfColumn0(split, split.firstTable.words);
  const firstResult = origin + tile.question.lowest;
  split.isJoined = false;
  split.leastError = split.mostError = 0;
  split.leastResult = split.mostResult = 0;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const isLast = table.next == split.endOfTables;
    if (isLast) {
      split.leastResult += firstResult;
      split.mostResult += firstResult;
    }
    fillTable(split, table, origin, isLast ? firstResult - tile.factor * tile.first : 0);
    if (!split.isLow(table)) continue;
    split.leastLow = split.leastError;
    split.mostLow = split.mostError;
    split.leastLowWord = split.leastResult - (isLast ? tile.factor * tile.first : 0);
    split.mostLowWord = split.mostResult - (isLast ? tile.factor * tile.first : 0);
  }
}

function fillTable(split: Split, table: Table, origin: f64, firstError: f64): void {
  const start = f64x2.splat(origin - firstError);
  const factor = f64x2.splat(split.tile.factor);
  const isWide = split.isWide;
  let words = lanesOf(table.words, table, split.tile.row);
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  let leastWord = least;
  let mostWord = most;
  for (let at = table.entries, end = at + 8 * table.count, ramp = table.ramp; at < end; at += 16, ramp += 16) {
    const word = inline.always(pairAt(words, isWide));
    const entry = f64x2.sub(f64x2.sub(word, start), f64x2.mul(factor, v128.load(ramp)));
    v128.store(at, entry);
    words += 8;
    leastWord = f64x2.pmin(leastWord, word);
    mostWord = f64x2.pmax(mostWord, word);
    least = f64x2.pmin(least, entry);
    most = f64x2.pmax(most, entry);
  }
  table.least = minOfF64s(least);
  table.most = maxOfF64s(most);
  split.leastError += table.least;
  split.mostError += table.most;
  split.leastResult += minOfF64s(leastWord) - origin;
  split.mostResult += maxOfF64s(mostWord) - origin;
}

/** Makes the lows and the highs, once in a row. */
export function joinEntries(split: Split): void {
  if (!split.isJoined) join(split, offsetof<Table>("entries"), split.lows, split.highs);
  split.isJoined = true;
}

export function joinLows(split: Split): void {
  join(split, offsetof<Table>("entries"), split.lows, 0);
}

export function joinRamps(split: Split): void {
  join(split, offsetof<Table>("ramp"), split.lowRamp, split.highRamp);
}

/** `field` is where a table has the address of its array. Without `highs`, only the lows are joined. */
function join(split: Split, field: usize, lows: usize, highs: usize): void {
  const lowBits = ctz(split.lowCount);
  if (highs != 0) store<f64>(highs, 0);
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const joined = split.isLow(table) ? lows : highs;
    if (joined == 0) return;
    const doneBytes: usize = 8 << (table.firstBit - (split.isLow(table) ? 0 : lowBits));
    const entries = load<usize>(changetype<usize>(table) + field);
    if (doneBytes == 8) {
      for (let at = 0, end = 8 * table.count; at < end; at += 16) v128.store(joined + at, v128.load(entries + at));
      continue;
    }
    // Entry 0 goes last, since it overwrites what the others read.
    for (let index = table.count - 1; index >= 0; index--) {
      const entry = v128.load64_splat(entries + 8 * index);
      for (let at = joined, out = joined + index * doneBytes; at < joined + doneBytes; at += 32, out += 32) {
        v128.store(out, f64x2.add(v128.load(at), entry));
        v128.store(out, f64x2.add(v128.load(at, 16), entry), 16);
      }
    }
  }
}

/** Sums 1/(first + ramp) over the columns into each table's reciprocals. It uses the lows and the highs as room. */
export function fillReciprocals(split: Split): void {
  const zero = f64x2.splat(0);
  const lowBytes: usize = 8 * split.lowCount;
  memory.fill(split.lows, 0, lowBytes);
  for (let x = 0; x < split.highCount; x++) {
    const first = f64x2.splat(split.tile.first + doubleAt(split.highRamp, x));
    let sum = zero;
    for (let at: usize = 0; at < lowBytes; at += 16) {
      const sizes = f64x2.add(first, v128.load(split.lowRamp + at));
      const reciprocals = v128.andnot(f64x2.div(f64x2.splat(1), sizes), f64x2.eq(sizes, zero));
      v128.store(split.lows + at, f64x2.add(v128.load(split.lows + at), reciprocals));
      sum = f64x2.add(sum, reciprocals);
    }
    store<f64>(split.highs + 8 * x, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const isLow = split.isLow(table);
    const shift = table.firstBit - (isLow ? 0 : ctz(split.lowCount));
    memory.fill(table.reciprocals, 0, 8 * table.count);
    const count = isLow ? split.lowCount : split.highCount;
    for (let index = 0; index < count; index++) {
      const at = table.reciprocals + 8 * ((index >> shift) & (table.count - 1));
      store<f64>(at, load<f64>(at) + doubleAt(isLow ? split.lows : split.highs, index));
    }
  }
  split.reciprocalsFor = split.tile.first;
  split.isJoined = false;
}

/** The least and the greatest entry of a run. */
export function boundsOf(entries: usize, run: Run): v128 {
  let least = v128.load64_splat(entries + 8 * (run.to - 1));
  let most = least;
  for (let at = entries + 8 * run.from, end = entries + 8 * (run.to - 1); at < end; at += 16) {
    least = f64x2.pmin(least, v128.load(at));
    most = f64x2.pmax(most, v128.load(at));
  }
  return f64x2(minOfF64s(least), maxOfF64s(most));
}

export function countEqual(entries: usize, count: i32, entry: f64): i32 {
  const wanted = f64x2.splat(entry);
  let matches = i64x2.splat(0);
  for (let at = entries, end = entries + 8 * (count & -2); at < end; at += 16)
    matches = i64x2.sub(matches, f64x2.eq(v128.load(at), wanted));
  return (
    i32x4.extract_lane(matches, 0) +
    i32x4.extract_lane(matches, 2) +
    (count & i32(doubleAt(entries, count - 1) == entry))
  );
}

// The statistics of split rows, from their tables alone.
import { correctForNegatives } from "./split-mixed";
import { raiseWorstRelative } from "./split-relative";
import { Split, Table, doubleAt, fillTable, joinTables, summarise } from "./split-tables";
import { pairAt } from "../statistics/statistics";
import { Totals } from "./totals";
import { toInteger } from "../block/vectors";

/** Adds the rows from `first` to before `end`, whose words must all be in the tables' lanes. */
export function tallySplitRows(totalsAt: usize, splitAt: usize, first: i32, end: i32): void {
  for (let row = first; row < end; row++) tallyRow(changetype<Totals>(totalsAt), changetype<Split>(splitAt), row);
}

function tallyRow(totals: Totals, split: Split, row: i32): void {
  const factor = split.firstFactor + f64(row);
  const isWide = split.bits > 32;
  const origin = f64x2.extract_lane(pairAt(split.firstTable.wordsOf(row), isWide), 0);
  let least: f64 = 0;
  let most: f64 = 0;
  let leastWord = origin;
  let mostWord = origin;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    // The last table holds the error of column 0, and the others what their bits add to it.
    const start = table.next != split.endOfTables ? origin : factor * split.firstSize - split.lowest;
    fillTable(table, table.wordsOf(row), isWide, start, factor * f64(1 << table.firstBit));
    least += table.least;
    most += table.most;
    leastWord += table.leastWord - origin;
    mostWord += table.mostWord - origin;
  }
  if (leastWord < 0 || mostWord >= f64(i64(1) << split.bits)) return tallyWrappingRow(totals, split, row, factor);

  const largest = max(most, -least);
  if (toInteger(largest) > totals.worstDistance)
    totals.setWorst(toInteger(largest), row, columnOfEnd(split, most == largest));

  // The row is added as if all its errors had the more likely sign, and then corrected for those that do not.
  const sign = most + least >= 0 ? 1 : -1;
  const nearest = sign > 0 ? least : -most;
  const isRelative = split.isRelative != 0 && factor > 0;
  let relative = f64(sign) * addLinearSums(totals, split, sign);
  totals.wrong += i64(1) << split.columnBits;
  if (nearest == 0) totals.wrong -= columnsAtEnd(split, sign < 0);
  if (nearest < 0) relative -= 2 * correctForNegatives(totals, split, sign, isRelative);
  if (!isRelative) return;
  totals.relativeSum += relative / factor;
  raiseWorstRelative(totals, split, factor, largest);
}

/** Adds Σ error, Σ error², and `sign` · Σ error as Σ |error|. Returns Σ error/size. */
function addLinearSums(totals: Totals, split: Split, sign: i32): f64 {
  const half = (split.bits + 2) >> 1;
  let relative: f64 = 0;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    summarise(table, half);
    relative += table.weighted;
    // Each entry is used by 2^uses columns.
    const uses = split.columnBits - table.bits;
    totals.addShiftedSums(sign * table.sum, table.sum, uses);
    totals.addShiftedSquares(table.upperSquares, uses + 2 * half);
    totals.addShiftedSquares(table.crossProducts, uses + half + 1);
    totals.addShiftedSquares(table.lowerSquares, uses);
    for (let other = split.firstTable; other != table; other = other.next)
      totals.addProductToSquares(table.sum, other.sum, uses - other.bits + 1);
  }
  return relative;
}

function endOf(table: Table, isMost: bool): f64 {
  return isMost ? table.most : table.least;
}

/** A column with the greatest error of the row, or with the least. */
function columnOfEnd(split: Split, isMost: bool): i32 {
  let column = 0;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    let index = 0;
    while (doubleAt(table.entries, index) != endOf(table, isMost)) index++;
    column |= index << table.firstBit;
  }
  return column;
}

/** How many such columns there are. */
function columnsAtEnd(split: Split, isMost: bool): i64 {
  let columns: i64 = 1;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const wanted = f64x2.splat(endOf(table, isMost));
    let matches = i64x2.splat(0);
    for (let at = table.entries, end = at + 8 * table.count; at < end; at += 16)
      matches = i64x2.sub(matches, f64x2.eq(v128.load(at), wanted));
    columns *= i64x2.extract_lane(matches, 0) + i64x2.extract_lane(matches, 1);
  }
  return columns;
}

/** Somewhere in this row the circuit's last adder wraps, so its inputs are taken one by one. */
function tallyWrappingRow(totals: Totals, split: Split, row: i32, factor: f64): void {
  const mask = (i64(1) << split.bits) - 1;
  joinTables(split, 1);
  for (let x = 0, column = 0; x < split.highCount; x++) {
    for (let y = 0; y < split.lowCount; y++, column++) {
      const size = factor * (split.firstSize + f64(column));
      const aboveLowest = toInteger(size - split.lowest);
      const error =
        ((aboveLowest + toInteger(doubleAt(split.highs, x) + doubleAt(split.lows, y))) & mask) - aboveLowest;
      totals.addOne(error, row, column);
      if (size == 0) continue;
      const relative = f64(abs(error)) / size;
      totals.relativeSum += relative;
      if (relative > totals.worstRelative) totals.worstRelative = relative;
    }
  }
}

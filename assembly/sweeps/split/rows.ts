// The statistics of split rows. Where no input needs a look of its own, they follow from the small tables alone.
import { breakDownRun } from "./breakdowns";
import { correctForContrary } from "./contrary";
import { fillPrefixes } from "./prefixes";
import { tallyRuns } from "./runs";
import { allMoments, fillPowers, sumMoments } from "./series";
import { correctBySortedHighs } from "./sorted-highs";
import { MAX_TABLES, Run, Split, Table } from "./split";
import { countEqual, fillRamps, fillReciprocals, fillTables, joinEntries, joinRamps } from "./tables";
import { forgetLowLeads, mayBeatWorstRelative, raiseWorstRelative } from "./worst-relative";
import { summarise, Sums } from "../sums";
import { doubleAt, larger, sumOfF64s } from "../../block/vectors";

const sums = changetype<Sums>(memory.data(offsetof<Sums>(), 16));
const tableSums = memory.data(8 * MAX_TABLES, 16);

/** Adds the rows from `first` to before `end`, whose words must be in the tables' lanes. `weights` may be 0, for all 1. */
export function tallySplitRows(splitAt: usize, first: i32, end: i32, weights: usize): void {
  const split = changetype<Split>(splitAt);
  for (let row = first; row < end; row++) {
    const weight = weights != 0 ? doubleAt(weights, row - first) : 1;
    if (weight == 0) continue;
    startRow(split, row, weight);
    if (isWholeRowAlike(split)) tallyWholeRow(split);
    else tallyRuns(split);
  }
}

function startRow(split: Split, row: i32, weight: f64): void {
  const question = split.tile.question;
  split.tile.startRow(row, weight);
  if (!split.isPrepared || split.hasTabledExact) fillRamps(split);
  if (!split.isPrepared || (split.hasTabledExact && question.needsSizes && !question.isWeighted)) {
    joinRamps(split);
    fillPowers(split);
    sumMoments(allMoments, split, 0, 1, 1);
  } else if (split.hasTabledExact) joinRamps(split);
  if (!split.isPrepared) split.reciprocalsFor = NaN;
  split.isPrepared = true;
  fillTables(split);
  forgetLowLeads();
}

/** Whether all inputs count the same, nothing wraps, and any relative error is |error| / (factor · size of column). */
function isWholeRowAlike(split: Split): bool {
  const tile = split.tile;
  const question = tile.question;
  if (question.isWeighted || !tile.isFull || question.needsMagnitudes) return false;
  return question.needsSizes ? split.isPlainProduct : split.isInRange;
}

function tallyWholeRow(split: Split): void {
  const tile = split.tile;
  const totals = tile.totals;
  const isRelative = tile.question.needsRelative && tile.reciprocal > 0;
  if (isRelative && split.reciprocalsFor != tile.first) fillReciprocals(split);
  const run = changetype<Run>(split.runs);
  run.from = 0;
  run.to = split.highCount;
  run.shift = 0;
  run.scale = 1;
  run.base = tile.first;

  const largest = larger(split.mostError, -split.leastError);
  if (largest > totals.worstDistance)
    totals.setWorst(largest, tile.row, columnOfEnd(split, split.mostError == largest));
  totals.noteExacts(
    abs(tile.factor) * (tile.first + split.leastRamp),
    abs(tile.factor) * (tile.first + split.mostRamp),
  );

  // The row is added as if all its errors had the more likely sign, and then corrected for those that do not.
  const isMixed = split.leastError < 0 && split.mostError > 0;
  const sortsHighs = isMixed && split.sortedHighs != 0;
  const sign: f64 = (split.sign = sortsHighs || split.mostError + split.leastError >= 0 ? 1 : -1);
  const nearest = sign > 0 ? split.leastError : -split.mostError;
  const count = f64(split.lowCount) * f64(split.highCount);
  let relative = isRelative ? sign * sumOverColumnSizes(split) : 0;
  let right = nearest == 0 ? columnsAtEnd(split, sign < 0) : 0;
  addSumsOfTables(split, i64(sign));
  if (nearest < 0) {
    const correction = sortsHighs ? correctBySortedHighs(split, run) : correctBySortedLows(split, run);
    right = f64x2.extract_lane(correction, 0);
    relative -= 2 * f64x2.extract_lane(correction, 1);
  }

  const nonzero = !split.isProduct || tile.factor == 0 ? 0 : count - f64(tile.first == 0);
  totals.addCounts(count, count, count - right, nonzero, isRelative ? relative * tile.reciprocal : 0);
  if (isRelative && tile.first == 0 && tile.question.floor > 0) addColumnOfZero(split);
  if (isRelative && mayBeatWorstRelative(split)) {
    joinEntries(split);
    raiseWorstRelative(split, run, tile.leastFactor);
  }
  if (!tile.question.needsBreakdown) return;
  joinEntries(split);
  breakDownRun(split, run);
}

function correctBySortedLows(split: Split, run: Run): v128 {
  const leastHigh = (split.sign > 0 ? split.leastError : -split.mostError) - split.leastSignedLow;
  joinEntries(split);
  fillPrefixes(split, leastHigh);
  return correctForContrary(split, run, leastHigh);
}

/** Adds Σ error, Σ error², and `sign` · Σ error as Σ |error|. */
function addSumsOfTables(split: Split, sign: i64): void {
  const totals = split.tile.totals;
  const columnBits = ctz(split.lowCount) + ctz(split.highCount);
  for (let table = split.firstTable, index = 0; table != split.endOfTables; table = table.next, index++) {
    summarise(sums, table.entries, table.count, larger(table.most, -table.least));
    const useBits = columnBits - table.bits;
    totals.addRepeatedSums(sign * sums.sum, sums.sum, i64(1) << useBits);
    if (!split.tile.question.needsSquares) continue;
    sums.addSquaresTo(totals, i64(1) << useBits);
    store<i64>(tableSums + 8 * index, sums.sum);
    for (let other = split.firstTable, at = tableSums; other != table; other = other.next, at += 8)
      totals.addProductToSquares(sums.sum, load<i64>(at), useBits - other.bits + 1);
  }
}

/** Σ error / (first + ramp). */
function sumOverColumnSizes(split: Split): f64 {
  let sum = f64x2.splat(0);
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    for (let at: usize = 0, end: usize = 8 * table.count; at < end; at += 16)
      sum = f64x2.add(sum, f64x2.mul(v128.load(table.entries + at), v128.load(table.reciprocals + at)));
  }
  return sumOfF64s(sum);
}

/** The relative error of column 0, under a rule that gives an exact 0 a divisor. */
function addColumnOfZero(split: Split): void {
  const totals = split.tile.totals;
  let error: f64 = 0;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) error += load<f64>(table.entries);
  const relative = abs(error) / split.tile.question.floor;
  totals.relativeSum += relative;
  totals.worstRelative = max(totals.worstRelative, relative);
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
function columnsAtEnd(split: Split, isMost: bool): f64 {
  let columns = 1;
  for (let table = split.firstTable; table != split.endOfTables; table = table.next)
    columns *= countEqual(table.entries, table.count, endOf(table, isMost));
  return f64(columns);
}

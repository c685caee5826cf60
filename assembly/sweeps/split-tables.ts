// A row whose error splits: its column's bits fall into groups, and the error is the sum of one table entry for each
// group. Entries are integers below 2^50, held exactly in doubles.
import { pairAt } from "../statistics/statistics";
import { maxOfF64s, minOfF64s, sumOfF64s, toInteger } from "../block/vectors";

/** One group of bits. The fields that the host does not write describe the row. */
@unmanaged
export class Table {
  readonly firstBit: i32 = 0;
  /** From 2 to 11. */
  readonly bits: i32 = 0;
  /** Lanes of the circuit's words where all other groups are 0, for the rows of one block. */
  readonly words: usize = 0;
  /** For each entry, Σ 1/size over the columns that use it. */
  readonly weights: usize = 0;
  /** Room for the entries, and for one more. */
  readonly entries: usize = 0;

  least: f64 = 0;
  most: f64 = 0;
  leastWord: f64 = 0;
  mostWord: f64 = 0;
  /** Σ entry · weight. */
  weighted: f64 = 0;
  sum: i64 = 0;
  /** An entry is upper · 2^half + lower, for the `half` of `summarise`. */
  upperSquares: i64 = 0;
  crossProducts: i64 = 0;
  lowerSquares: i64 = 0;

  get next(): Table {
    return changetype<Table>(changetype<usize>(this) + offsetof<Table>());
  }

  get count(): i32 {
    return 1 << this.bits;
  }

  wordsOf(row: i32): usize {
    return this.words + 4 * ((row << this.bits) & 2047);
  }
}

/** What stays the same from row to row. A column is x · `lowCount` + y. */
@unmanaged
export class Split {
  readonly firstSize: f64 = 0;
  readonly firstFactor: f64 = 0;
  readonly lowest: f64 = 0;
  /** Of the circuit's word, at most 48. */
  readonly bits: i32 = 0;
  readonly columnBits: i32 = 0;
  readonly isRelative: i32 = 0;
  /** From the lowest group up. No group has bits of both x and y. */
  readonly firstTable!: Table;
  readonly endOfTables!: Table;
  readonly highCount: i32 = 0;
  readonly lowCount: i32 = 0;
  /** The x below this are too near to size 0 for the series. */
  readonly nearCount: i32 = 0;
  /** 1/size ≈ Σ coefficients[x][k] · powers[y][k], over six values of k. */
  readonly coefficients: usize = 0;
  readonly powers: usize = 0;
  /** 1/size for the columns of the near x. */
  readonly reciprocals: usize = 0;
  /** Room for the two tables of `joinTables`, and for sorting. */
  readonly highs: usize = 0;
  readonly lows: usize = 0;
  readonly scratch: usize = 0;
}

export function doubleAt(table: usize, index: i32): f64 {
  return load<f64>(table + 8 * index);
}

/** Sets entry i to its word − `start` − i · `step`. */
export function fillTable(table: Table, words: usize, isWide: bool, start: f64, step: f64): void {
  const stride = f64x2.splat(2 * step);
  let ramp = f64x2(start, start + step);
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  let leastWord = least;
  let mostWord = most;
  for (let at = table.entries, end = at + 8 * table.count; at < end; at += 16, words += 8) {
    const word = inline.always(pairAt(words, isWide));
    const entry = f64x2.sub(word, ramp);
    v128.store(at, entry);
    ramp = f64x2.add(ramp, stride);
    leastWord = f64x2.pmin(leastWord, word);
    mostWord = f64x2.pmax(mostWord, word);
    least = f64x2.pmin(least, entry);
    most = f64x2.pmax(most, entry);
  }
  table.least = minOfF64s(least);
  table.most = maxOfF64s(most);
  table.leastWord = minOfF64s(leastWord);
  table.mostWord = maxOfF64s(mostWord);
}

function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(i64(1023 + exponent) << 52);
}

function exactSum(lanes: v128, scale: f64): i64 {
  return toInteger(f64x2.extract_lane(lanes, 0) * scale) + toInteger(f64x2.extract_lane(lanes, 1) * scale);
}

/** Sums up a table whose entries are below 4^`half`, in chains that are short enough to stay below 2^51. */
export function summarise(table: Table, half: i32): void {
  const rounder = f64x2.splat(1.5 * powerOfTwo(52 + half));
  const chainBytes = 8 << min(table.bits, 51 - 2 * half);
  const toWeights = table.weights - table.entries;
  let weighted = f64x2.splat(0);
  table.sum = table.upperSquares = table.crossProducts = table.lowerSquares = 0;
  for (let at = table.entries, end = at + 8 * table.count; at < end;) {
    let sum = f64x2.splat(0);
    let upperSquares = sum;
    let crossProducts = sum;
    let lowerSquares = sum;
    for (const chainEnd = at + chainBytes; at < chainEnd; at += 16) {
      const entry = v128.load(at);
      const upper = f64x2.sub(f64x2.add(entry, rounder), rounder);
      const lower = f64x2.sub(entry, upper);
      sum = f64x2.add(sum, entry);
      upperSquares = f64x2.add(upperSquares, f64x2.mul(upper, upper));
      crossProducts = f64x2.add(crossProducts, f64x2.mul(upper, lower));
      lowerSquares = f64x2.add(lowerSquares, f64x2.mul(lower, lower));
      weighted = f64x2.add(weighted, f64x2.mul(entry, v128.load(at + toWeights)));
    }
    table.sum += exactSum(sum, 1);
    table.upperSquares += exactSum(upperSquares, powerOfTwo(-2 * half));
    table.crossProducts += exactSum(crossProducts, powerOfTwo(-half));
    table.lowerSquares += exactSum(lowerSquares, 1);
  }
  table.weighted = sumOfF64s(weighted);
}

/** Writes `sign` times the sums of the groups of y into `lows`, and of x into `highs`. */
export function joinTables(split: Split, sign: f64): void {
  const signs = f64x2.splat(sign);
  const lowBits = ctz(split.lowCount);
  for (let table = split.firstTable; table != split.endOfTables; table = table.next) {
    const isLow = table.firstBit < lowBits;
    const joined = isLow ? split.lows : split.highs;
    const doneBytes = 8 << (table.firstBit - (isLow ? 0 : lowBits));
    const entries = table.entries;
    if (doneBytes == 8) {
      for (let at = 0, end = 8 * table.count; at < end; at += 16)
        v128.store(joined + at, f64x2.mul(v128.load(entries + at), signs));
      continue;
    }
    // Entry 0 goes last, since it overwrites what the others read.
    for (let index = table.count - 1; index >= 0; index--) {
      const entry = f64x2.mul(v128.load64_splat(entries + 8 * index), signs);
      for (let at = joined, out = joined + index * doneBytes; at < joined + doneBytes; at += 32, out += 32) {
        v128.store(out, f64x2.add(v128.load(at), entry));
        v128.store(out, f64x2.add(v128.load(at, 16), entry), 16);
      }
    }
  }
}

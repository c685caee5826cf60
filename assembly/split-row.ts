/** What stays the same from row to row. src/engine/tiles/split.ts writes these fields in this order. */
@unmanaged
export class Split {
  firstSize: f64 = 0;
  lowest: f64 = 0;
  /** Of the circuit's word, at most 48. */
  bits: i32 = 0;
  /** Both are powers of two, from 4 to 2048. */
  highCount: i32 = 0;
  lowCount: i32 = 0;
  isRelative: i32 = 0;
  /** The x below this are too near to size 0 for the series. */
  nearCount: i32 = 0;
  /** Σ 1/size over the columns of each x, and of each y. */
  highWeights: usize = 0;
  lowWeights: usize = 0;
  /** 1/size ≈ Σ coefficients[x][k] · powers[y][k], over six values of k; powers[y][0] is 1. */
  coefficients: usize = 0;
  powers: usize = 0;
  /** 1/size for the columns of the near x. */
  reciprocals: usize = 0;
  /** Room for the two tables, and for the sorted low table. */
  highs: usize = 0;
  lows: usize = 0;
  scratch: usize = 0;
}

/** One table of a row. An entry is upper · 2^half + lower. */
@unmanaged
export class Summary {
  least: f64 = 0;
  most: f64 = 0;
  leastWord: f64 = 0;
  mostWord: f64 = 0;
  /** Σ entry · weight. */
  weighted: f64 = 0;
  sum: i64 = 0;
  upperSquares: i64 = 0;
  crossProducts: i64 = 0;
  lowerSquares: i64 = 0;
  half: i64 = 0;
}

export function doubleAt(table: usize, index: i32): f64 {
  return load<f64>(table + 8 * index);
}

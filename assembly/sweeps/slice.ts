import { Question, Tile } from "./tile";
import { larger } from "../block/vectors";

/** A view of one slice: input y has the error `error` + errors[y], and the exact result `exact` + `factor` · ramp[y]. */
@unmanaged
export class Slice {
  x: i32 = 0;
  /** A power of two from 4 up. */
  length: i32 = 0;
  errors: usize = 0;
  error: f64 = 0;
  ramp: usize = 0;
  factor: f64 = 0;
  exact: f64 = 0;
  /** A double for each input, and their sum. Neither includes the row's weight. */
  weights: usize = 0;
  weight: f64 = 0;
  leastError: f64 = 0;
  mostError: f64 = 0;
  leastExact: f64 = 0;
  mostExact: f64 = 0;

  get bytes(): usize {
    return 8 * this.length;
  }

  get leastSize(): f64 {
    return larger(larger(this.leastExact, -this.mostExact), 0);
  }

  get mostSize(): f64 {
    return larger(this.mostExact, -this.leastExact);
  }

  get mostDistance(): f64 {
    return larger(this.mostError, -this.leastError);
  }

  moveTo(tile: Tile, x: i32): void {
    this.x = x;
    this.weights = tile.columnWeights + x * tile.weightStride;
    this.weight = tile.weightOf(x);
  }
}

/** The slice in hand. */
export const slice = changetype<Slice>(memory.data(offsetof<Slice>(), 16));

export function divisorsOf(exacts: v128, offset: v128, floor: v128): v128 {
  return f64x2.pmax(f64x2.add(f64x2.abs(exacts), offset), floor);
}

export function divisorOf(question: Question, size: f64): f64 {
  return larger(size + question.offset, question.floor);
}

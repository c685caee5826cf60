import { orColumnsAt, recodedTriple, shortening } from "../../blocks/distributed-arithmetic.js";
import { lowerOrWallace } from "../../blocks/lower-or-tree.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { buildCircuit } from "../../circuit/circuit.js";
import { Evaluator } from "../../engine/batch/evaluator.js";
import { range } from "../../support/arrays.js";
import { wrapped } from "../signal/signal.js";
import { shiftIn, type AdaptiveFilter } from "./adaptive-filter.js";

export interface DistributedShape {
  readonly width: number;
  readonly taps: number;
  readonly q: number;
  readonly k: number;
}

/** The radix-8 digit of each window of four bits. */
const DIGITS = [0, 1, 1, 2, 2, 3, 3, 4, -4, -3, -3, -2, -2, -1, -1, 0];

/**
 * The ORed columns of the trees of some digit positions. No carry enters them and all above is exact, so a tree's
 * sum is that of its rows' high parts plus what this netlist makes of their low parts.
 */
class LowColumns {
  /** For each tap, the row of each position. */
  readonly rows: Float64Array[];
  readonly #sums: Float64Array;
  readonly #evaluator: Evaluator;

  constructor(
    readonly columns: number,
    readonly positions: readonly number[],
    taps: number,
  ) {
    const inputs = range(taps).map((tap) => ({ name: `r${tap}`, width: Math.max(columns, 1) }));
    const tree = buildCircuit({ inputs }, (net, ...words) =>
      columns === 0
        ? [net.zero]
        : BitMatrix.fromRows(net, words, columns + 8)
            .reduce(lowerOrWallace(columns))
            .add(),
    );
    this.#evaluator = new Evaluator(tree, undefined);
    this.#sums = new Float64Array(positions.length);
    this.rows = inputs.map(() => new Float64Array(positions.length));
  }

  sum(): number {
    this.#evaluator.numbers(this.#sums, this.rows);
    return this.#sums.reduce((total, sum) => total + sum);
  }
}

/** `filter/jiang-da` from the netlists of its approximate blocks, with exact arithmetic on words for the rest. */
export class DistributedFilter implements AdaptiveFilter {
  readonly weights: Float64Array;
  readonly #samples: Float64Array;
  readonly #triples: Float64Array;
  readonly #tripler: Evaluator;
  readonly #trees: readonly LowColumns[];
  readonly #shift: number;
  #y = 0;

  constructor(readonly shape: DistributedShape) {
    const { width, taps, k } = shape;
    this.#shift = shortening(k);
    const inputs = [{ name: "x", width: width - this.#shift, signed: true }];
    this.#tripler = new Evaluator(buildCircuit({ inputs }, recodedTriple), undefined);
    [this.weights, this.#samples, this.#triples] = range(3).map(() => new Float64Array(taps));
    for (let tap = 0; tap < taps; tap++) this.#take(0);
    const positions = range(Math.ceil(inputs[0].width / 3));
    this.#trees = [...new Set(positions.map(orColumnsAt))].map(
      (columns) =>
        new LowColumns(
          columns,
          positions.filter((position) => orColumnsAt(position) === columns),
          taps,
        ),
    );
  }

  output(x: number): number {
    const { width, taps } = this.shape;
    this.#take(x);
    let sum = taps;
    for (const tree of this.#trees) {
      for (let lane = 0; lane < tree.positions.length; lane++) {
        const position = tree.positions[lane];
        for (let tap = 0; tap < taps; tap++) {
          const row = this.#row(tap, this.#shorten(this.weights[tap]), position, width - 1 - 2 * this.#shift);
          tree.rows[tap][lane] = row;
          sum += (row >> tree.columns) << tree.columns;
        }
      }
      sum += tree.sum();
    }
    return (this.#y = wrapped(sum, width));
  }

  adapt(d: number): void {
    const { width, taps, q } = this.shape;
    const step = ~(wrapped(this.#y - d, width) >> q) | 1;
    for (let tap = 0; tap < taps; tap++) {
      let weight = this.weights[tap] + 1;
      for (let position = 0; 3 * position < width - q; position++)
        weight += this.#row(tap, step, position, width - 1 - this.#shift);
      this.weights[tap] = wrapped(weight, width);
    }
  }

  #shorten(word: number): number {
    return this.shape.k === 0 ? word : (word >> this.#shift) | 1;
  }

  #take(x: number): void {
    shiftIn(this.#samples, this.#shorten(x));
    shiftIn(this.#triples, 0);
    this.#tripler.numbers(this.#triples.subarray(0, 1), [this.#samples]);
  }

  /** A tap's sample times one digit of `recoded`, over 2^`places`. */
  #row(tap: number, recoded: number, position: number, places: number): number {
    const digit = DIGITS[((recoded << 1) >> (3 * position)) & 15];
    const size = Math.abs(digit);
    const row = (size === 3 ? this.#triples[tap] : size * this.#samples[tap]) ^ (digit >> 31);
    const down = places - 3 * position;
    return down >= 0 ? row >> down : row << -down;
  }
}

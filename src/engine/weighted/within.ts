import { memoized } from "../../support/memo.js";

/** The exponent of a double and the next three bits, from its high word. For doubles from 0 up, it rises as they do. */
const keyOf = (highWord: number): number => (highWord & 0x7fffffff) >> 17;
const KEYS = keyOf(-1) + 1;

const wordsOf = ({ buffer, byteOffset, length }: Float64Array): Int32Array =>
  new Int32Array(buffer, byteOffset, 2 * length);

/** The limits in rising order with Infinity last, and for each key how many of them have a lower one. */
const ladderOf = /* @__PURE__ */ memoized((limits: readonly number[]) => {
  const rungs = Float64Array.from([...limits, Infinity]).sort();
  const [words, lower] = [wordsOf(rungs), new Int32Array(KEYS)];
  for (let rung = 1; rung < rungs.length; rung++)
    lower.fill(rung, keyOf(words[2 * rung - 1]) + 1, keyOf(words[2 * rung + 1]) + 1);
  return { rungs, lower };
});

/** The weight within each of some relative errors, at a cost that does not grow with their number. */
export class WithinCounter {
  readonly #limits: readonly number[];
  /** The weight that is within each rung, but not within the one before. */
  readonly #between: Float64Array;

  constructor(limits: readonly number[]) {
    this.#limits = limits;
    this.#between = new Float64Array(limits.length + 1);
  }

  add(relatives: Float64Array, weights: Float64Array): void {
    const { rungs, lower } = ladderOf(this.#limits);
    const words = wordsOf(relatives);
    const between = this.#between;
    for (let lane = 0; lane < relatives.length; lane++) {
      let rung = lower[keyOf(words[2 * lane + 1])];
      while (rungs[rung] < relatives[lane]) rung++;
      between[rung] += weights[lane];
    }
  }

  totals(): number[] {
    let total = 0;
    const upTo = this.#between.map((weight) => (total += weight));
    return this.#limits.map((limit) => upTo[ladderOf(this.#limits).rungs.indexOf(limit)]);
  }
}

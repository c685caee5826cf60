import { range } from "../../support/arrays.js";
import { bitLength, countOnes } from "../../support/integers.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import type { Needs } from "../scoring/tally.js";
import type { Column, Columns, ExactValues } from "./columns.js";
import { widenBins, type WeightedBins } from "./tally.js";
import { WithinCounter } from "./within.js";

type Views = Record<Column, Float64Array>;

const zeros = (count: number): number[] => range(count).map(() => 0);
const double = new DataView(new ArrayBuffer(8));

/** The bit length of a whole number, from its exponent. */
function lengthOf(size: number): number {
  double.setFloat64(0, size);
  return Math.max((double.getUint16(0) >> 4) - 1022, 0);
}

/** Sorts the weights of blocks into the bins of the opt-in parts of a report. */
export class BinCounter {
  readonly #needs: Needs;
  readonly #bits: number;
  /** For each word of the result, and each of its four bytes, the weight of each pattern of wrong bits. */
  readonly #flipPatterns: Float64Array[];
  readonly #within: WithinCounter;
  readonly #magnitudes = { weight: zeros(0), wrong: zeros(0), relative: zeros(0) };
  #histogram: { shift: number; weights: number[] };

  constructor(needs: Needs, resultBits: number) {
    this.#needs = needs;
    this.#bits = needs.bitErrors ? resultBits : 0;
    this.#flipPatterns = range(Math.ceil(this.#bits / 32)).map(() => new Float64Array(4 * 256));
    this.#within = new WithinCounter(needs.within);
    this.#histogram = { shift: 0, weights: zeros(needs.histogramBins) };
  }

  totals(): WeightedBins {
    const bitErrors = range(this.#bits).map((bit) => {
      const start = 256 * ((bit >> 3) % 4);
      const patterns = this.#flipPatterns[bit >> 5].subarray(start, start + 256);
      return patterns.reduce((total, weight, pattern) => total + weight * ((pattern >> (bit % 8)) & 1), 0);
    });
    return { bitErrors, within: this.#within.totals(), magnitudes: this.#magnitudes, histogram: this.#histogram };
  }

  /** It also fills the column `flips`. */
  add(columns: Columns, flipped: readonly Uint32Array[], exact: ExactValues): void {
    const views = columns.views();
    if (this.#needs.bitErrors) this.#addFlips(views, flipped);
    if (this.#needs.magnitudes) this.#addMagnitudes(views, exact);
    if (this.#needs.histogramBins > 0) this.#addErrors(views, exact);
    if (this.#needs.within.length > 0) this.#within.add(views.relative, views.relativeWeight);
  }

  #addFlips({ weight, flips }: Views, flipped: readonly Uint32Array[]): void {
    flips.fill(0);
    this.#flipPatterns.forEach((patterns, word) => {
      const lanes = flipped[word];
      for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
        const wrong = lanes[lane] | 0;
        const share = weight[lane];
        patterns[wrong & 0xff] += share;
        patterns[256 + ((wrong >> 8) & 0xff)] += share;
        patterns[512 + ((wrong >> 16) & 0xff)] += share;
        patterns[768 + (wrong >>> 24)] += share;
        flips[lane] += countOnes(wrong);
      }
    });
  }

  #addMagnitudes({ weight, size, wrong, relative }: Views, exact: ExactValues): void {
    const rows = this.#magnitudes;
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      let bits = lengthOf(size[lane]);
      // A size just under a power of two may have been rounded up to it.
      if (bits > 53 && size[lane] === 2 ** (bits - 1)) bits = bitLength(exact.size(lane));
      while (rows.weight.length <= bits) Object.values(rows).forEach((sums) => sums.push(0));
      rows.weight[bits] += weight[lane];
      rows.wrong[bits] += weight[lane] * wrong[lane];
      rows.relative[bits] += weight[lane] * relative[lane];
    }
  }

  #addErrors({ weight, error }: Views, exact: ExactValues): void {
    let { shift, weights } = this.#histogram;
    let scale = 2 ** -shift;
    const half = weights.length / 2;
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      const scaled = error[lane] * scale;
      // An error may have been rounded onto the edge of a bin.
      const isInDoubt = Math.abs(error[lane]) > Number.MAX_SAFE_INTEGER && Number.isInteger(scaled);
      let bin = isInDoubt ? Number(exact.error(lane) >> BigInt(shift)) : Math.floor(scaled);
      while (Number.isFinite(bin) && (bin < -half || bin >= half)) {
        [weights, scale] = [widenBins(weights, 1), 2 ** -++shift];
        bin = isInDoubt ? Number(exact.error(lane) >> BigInt(shift)) : Math.floor(bin / 2);
      }
      weights[half + bin] += weight[lane];
    }
    this.#histogram = { shift, weights };
  }
}

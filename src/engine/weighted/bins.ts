import { range } from "../../support/arrays.js";
import { BLOCK_INPUTS } from "../program.js";
import type { Needs } from "../tally.js";
import type { Column, Columns } from "./columns.js";
import { widenBins, type WeightedBins } from "./tally.js";

type Views = Record<Column, Float64Array>;

const zeros = (count: number): number[] => range(count).map(() => 0);
const double = new DataView(new ArrayBuffer(8));

/** The bit length of a whole number, from its exponent. */
function lengthOf(size: number): number {
  double.setFloat64(0, size);
  return Math.max((double.getUint16(0) >> 4) - 1022, 0);
}

/** Sorts the weights of blocks into the bins of the opt-in parts of a report. */
export class BinCounter implements WeightedBins {
  readonly bitErrors: number[];
  readonly within: number[];
  readonly magnitudes = { weight: zeros(0), wrong: zeros(0), relative: zeros(0) };
  histogram: { shift: number; weights: number[] };
  readonly #needs: Needs;

  constructor(needs: Needs, resultBits: number) {
    this.bitErrors = zeros(needs.bitErrors ? resultBits : 0);
    this.within = zeros(needs.within.length);
    this.histogram = { shift: 0, weights: zeros(needs.histogramBins) };
    this.#needs = needs;
  }

  /** It also fills the column `flips`. */
  add(columns: Columns, flipped: readonly Uint32Array[]): void {
    const views = columns.views();
    if (this.#needs.bitErrors) this.#addFlips(views, flipped);
    if (this.#needs.magnitudes) this.#addMagnitudes(views);
    if (this.#needs.histogramBins > 0) this.#addErrors(views);
    this.#needs.within.forEach((limit, index) => (this.within[index] += weightWithin(views, limit)));
  }

  #addFlips({ weight, flips }: Views, flipped: readonly Uint32Array[]): void {
    flips.fill(0);
    flipped.forEach((lanes, word) => {
      for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
        for (let bits = lanes[lane] | 0; bits !== 0; bits &= bits - 1, flips[lane]++)
          this.bitErrors[32 * word + 31 - Math.clz32(bits & -bits)] += weight[lane];
      }
    });
  }

  #addMagnitudes({ weight, size, wrong, relative }: Views): void {
    const rows = this.magnitudes;
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      const bits = lengthOf(size[lane]);
      while (rows.weight.length <= bits) Object.values(rows).forEach((sums) => sums.push(0));
      rows.weight[bits] += weight[lane];
      rows.wrong[bits] += weight[lane] * wrong[lane];
      rows.relative[bits] += weight[lane] * relative[lane];
    }
  }

  #addErrors({ weight, error }: Views): void {
    let { shift, weights } = this.histogram;
    let scale = 2 ** -shift;
    const half = weights.length / 2;
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      while (error[lane] * scale < -half || error[lane] * scale >= half)
        [weights, scale] = [widenBins(weights, 1), 2 ** -++shift];
      weights[half + Math.floor(error[lane] * scale)] += weight[lane];
    }
    this.histogram = { shift, weights };
  }
}

function weightWithin({ relativeWeight, relative }: Views, limit: number): number {
  let total = 0;
  for (let lane = 0; lane < BLOCK_INPUTS; lane++) if (relative[lane] <= limit) total += relativeWeight[lane];
  return total;
}

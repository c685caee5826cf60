// The mean of f(x) / |x| over an operand. Since 1/x = ∫ e^(−tx) dt, and e^(−tx) is a product over the bits of x, it is
// an integral of weighted counts on the BDD of f. The trapezoid rule in log t converges as e^(−π²/step).
import { FALSE, TRUE, type Diagram, type Diagrams } from "../../logic/bdd/bdd.js";
import type { Measure } from "./measure.js";

/** These leave a relative error under 1e-9 in each 1/x. */
const STEP = 0.375;
const TAILS = { low: 25, high: 30 };
/** Terms of all the sums together. */
const MAX_WORK = 600_000_000;

/**
 * Σ probability · f(x) / |x| over the values but 0, for each of `fs`; `undefined` if that is too much work. The
 * measure's values must have one sign.
 */
export function reciprocalSums(measure: Measure, diagrams: Diagrams, fs: readonly Diagram[]): number[] | undefined {
  const { cubes, ones, shape } = measure;
  const isNegative = cubes[0].first < 0n;
  // A negative value is nearest to 0 with all its free bits set.
  const nearest = cubes.map(({ first, freeBits }) =>
    isNegative ? -Number(first + (1n << BigInt(freeBits)) - 1n) : Number(first),
  );
  const [first, last] = [-shape.width * Math.LN2 - TAILS.low, Math.log(TAILS.high)];

  const nodes = new Nodes(diagrams, shape.width);
  const runs: Int32Array[] = [];
  let terms = cubes.length * 8;
  for (const f of fs) {
    const found = measure.runsOf(diagrams, f);
    runs.push(Int32Array.from(found.flatMap(([from, to, rest]) => [from, to, nodes.placeOf(rest)])));
    for (const [from, to] of found) terms += to - from;
    if (((terms + nodes.bits.length) * (last - first)) / STEP > MAX_WORK) return undefined;
  }

  const sums = fs.map(() => 0);
  const masses = new Float64Array(cubes.length);
  for (let logT = first; logT < last; logT += STEP) {
    const t = Math.exp(logT);
    // Each bit's two chances, damped by what they add to |x|.
    const damped = ones.map((one, bit) => {
      const damping = Math.exp(-t * 2 ** bit);
      return isNegative ? [(1 - one) * damping, one] : [1 - one, one * damping];
    });
    const lowMasses = [1];
    for (const [zero, one] of damped) lowMasses.push(lowMasses.at(-1)! * (zero + one));
    cubes.forEach(({ share, freeBits }, at) => {
      masses[at] = nearest[at] === 0 ? 0 : STEP * t * share * lowMasses[freeBits] * Math.exp(-t * nearest[at]);
    });
    const chances = nodes.chancesWith(damped.map((pair) => pair.map((mass) => mass && mass / (pair[0] + pair[1]))));
    runs.forEach((ofOne, index) => {
      let total = 0;
      for (let at = 0; at < ofOne.length; at += 3) {
        let mass = 0;
        for (let cube = ofOne[at]; cube < ofOne[at + 1]; cube++) mass += masses[cube];
        total += mass * chances[ofOne[at + 2]];
      }
      sums[index] += total;
    });
  }
  return sums;
}

/** Diagrams in a list, each after its cofactors. A complement has a place of its own, so nothing is subtracted. */
class Nodes {
  readonly bits = [0, 0];
  readonly #lows = [0, 0];
  readonly #highs = [0, 0];
  readonly #places = new Map([FALSE, TRUE].map((constant) => [constant, constant]));

  constructor(
    readonly diagrams: Diagrams,
    readonly width: number,
  ) {}

  placeOf(f: Diagram): number {
    if (!this.#places.has(f)) {
      const level = this.diagrams.level(f);
      const [low, high] = [0, 1].map((value) => this.placeOf(this.diagrams.cofactor(f, level, value)));
      this.#places.set(f, this.bits.push(this.width - 1 - level) - 1);
      this.#lows.push(low);
      this.#highs.push(high);
    }
    return this.#places.get(f)!;
  }

  /** The chance of each, given those of a 0 and a 1 in each bit. */
  chancesWith(ofBits: readonly number[][]): Float64Array {
    const chances = new Float64Array(this.bits.length);
    chances[TRUE] = 1;
    for (let at = TRUE + 1; at < chances.length; at++) {
      const ofBit = ofBits[this.bits[at]];
      chances[at] = ofBit[0] * chances[this.#lows[at]] + ofBit[1] * chances[this.#highs[at]];
    }
    return chances;
  }
}

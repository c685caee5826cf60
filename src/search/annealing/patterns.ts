// Weighted inputs, laid out in blocks for the kernels. See `Patterns` in assembly/search/errors.ts.
import type { Bus } from "../../circuit/netlist.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import { range } from "../../support/arrays.js";
import { bitAt, divisorFor, magnitudesOf, planesOn, toleranceFor } from "../reference.js";
import type { Reference, Tolerance } from "../reference.js";

/** An input by its number. One without weight counts only toward the worst case. */
export interface Pattern {
  readonly input: bigint;
  readonly weight: number;
}

export interface PatternBlock {
  readonly inputs: Int32Array;
  readonly expected: Int32Array;
  readonly offsets: Int32Array;
  readonly typical: Int32Array;
  readonly weights: Float32Array;
  readonly relativeWeights: Float32Array;
  readonly strictness: Float32Array;
}

export interface PatternSet {
  readonly blocks: readonly PatternBlock[];
  readonly rows: Reference["rows"];
  readonly errorBits: number;
  readonly resultBits: number;
  readonly unit: number;
  readonly terms: number;
}

const PLANE_WORDS = BLOCK_INPUTS / 32;
/** A float holds the squares of errors of this many bits with room to spare. */
const PLAIN_ERROR_BITS = 48;
/** A float holds a larger tolerance only roughly, so that is rounded down. */
const SHARP_TOLERANCE = 2 ** 22;

export const unitOf = ({ offsets }: Reference): number => 2 ** -Math.max(0, offsets.length - PLAIN_ERROR_BITS);

/** The lane of the pattern that is this bit of a plane: see assembly/block/block.ts. */
const laneOf = (bit: number): number => (bit & ~127) + 16 * (bit & 7) + ((bit >> 3) & 15);

/** Up to 2,048 patterns. A shorter list is filled up with copies that have no weight. */
export function blockOf(reference: Reference, tolerance: Tolerance, patterns: readonly Pattern[]): PatternBlock {
  const { netlist, inputCount } = reference;
  const inputs = range(BLOCK_INPUTS).map((index) => patterns[index % patterns.length].input);
  const planeOf = planesOn(netlist, inputCount, inputs);
  const planesOf = (wires: Bus): Int32Array => {
    const planes = new Int32Array(wires.length * PLANE_WORDS);
    wires.forEach((wire, index) => planes.set(planeOf(wire), index * PLANE_WORDS));
    return planes;
  };
  const sizes = magnitudesOf(reference.exact, planeOf);
  const [counted, hasZero] = [planeOf(reference.counted), planeOf(reference.hasZero)];
  const [weights, relativeWeights, strictness] = range(3).map(() => new Float32Array(BLOCK_INPUTS));
  const typical = new Int32Array(PLANE_WORDS);
  const heaviest = Math.max(...patterns.map(({ weight }) => weight));
  const unit = unitOf(reference);
  for (let index = 0; index < BLOCK_INPUTS; index++) {
    if (!bitAt(counted, index)) continue;
    const [lane, weight] = [laneOf(index), patterns[index]?.weight ?? 0];
    const divisor = divisorFor(sizes[index], tolerance.divisor);
    const most = bitAt(hasZero, index) ? 0 : toleranceFor(sizes[index], tolerance);
    weights[lane] = weight;
    relativeWeights[lane] = divisor > 0 ? weight / (divisor * unit) : 0;
    strictness[lane] = 1 / (unit * (most < SHARP_TOLERANCE ? most + 0.5 : most * (1 - 1e-6)));
    if (weight > heaviest / 3) typical[index >> 5] |= 1 << index;
  }
  return {
    inputs: planesOf(range(2, 2 + inputCount)),
    expected: planesOf(reference.expected),
    offsets: planesOf(reference.offsets),
    typical,
    weights,
    relativeWeights,
    strictness,
  };
}

// A short local search for larger errors than a sample met. Every input that it tries can occur, so what it finds
// is a true lower bound.
import { range } from "../../support/arrays.js";
import { abs, wordBounds } from "../../support/integers.js";
import { Random } from "../../support/random.js";
import { inputBits, operandsOf, type Comparison } from "../comparison/comparison.js";
import type { Pause } from "../../runtime/pause.js";
import { canOccur, marginalBounds, type Distribution } from "../inputs/distribution.js";
import { outcomesOf, SCALAR_BATCH } from "../scoring/scalar-scorer.js";
import type { Scoring } from "./job.js";
import { EXTREMES, recordOf, type Extreme } from "./tally.js";

/** The largest value of a quantity that is known, and the number of an input that reaches it. */
export interface Peak {
  readonly value: number | bigint;
  readonly input?: bigint;
}

export interface Search {
  readonly starts: readonly bigint[];
  /** The quantities to climb, in turn. Any input that is tried counts toward all peaks. */
  readonly goals: readonly Extreme[];
  readonly tries: number;
  readonly seed: number;
}

export async function searchPeaks(
  { comparison, needs, distribution }: Scoring,
  { starts, goals, tries, seed }: Search,
  pause: Pause,
): Promise<Record<Extreme, Peak>> {
  const peaks = recordOf(EXTREMES, (): Peak => ({ value: 0 }));
  const attempt = (candidates: readonly bigint[]): void => {
    const inputs = candidates.filter((input) => canOccur(distribution, operandsOf(comparison.operands, input)));
    outcomesOf(comparison, inputs).forEach(({ actual, exact }, index) => {
      if (exact === undefined) return;
      const [distance, size] = [abs(actual - exact), abs(exact)];
      const divisor = Math.max(Number(size) + needs.divisor.offset, needs.divisor.floor);
      const values = { distance, size, relative: divisor > 0 ? Number(distance) / divisor : 0 };
      // A tie moves the peak too, so that the search crosses flat ground.
      for (const key of EXTREMES)
        if (values[key] > 0 && values[key] >= peaks[key].value)
          peaks[key] = { value: values[key], input: inputs[index] };
    });
  };

  const first = [...new Set([...starts, ...cornersOf(comparison, distribution)])];
  for (let at = 0; at < first.length; at += SCALAR_BATCH) attempt(first.slice(at, at + SCALAR_BATCH));
  const mutate = mutator(comparison, new Random(seed));
  for (let round = 0; round < tries / SCALAR_BATCH; round++) {
    const centre = peaks[goals[round % goals.length]].input ?? first[round % first.length];
    attempt(range(SCALAR_BATCH).map(() => mutate(centre)));
    await pause();
  }
  return peaks;
}

/** The inputs at which exact results peak: an end of the first operand's range, with one of all the others'. */
function cornersOf({ overflow }: Comparison, { operands, parts }: Distribution): bigint[] {
  const fits = overflow && wordBounds(overflow.fits.width, overflow.fits.signed);
  return parts.flatMap(({ marginals }) => {
    const ends = operands.map((shape, index) => {
      const { min, max } = marginalBounds(marginals[index], shape);
      return [min, max, -1n, 0n, 1n, ...(fits ? [fits.min, fits.max] : [])].map((end) =>
        BigInt.asUintN(shape.width, end),
      );
    });
    const numberOf = (first: number, rest: number): bigint =>
      operands.reduceRight(
        (input, { width }, index) => (input << BigInt(width)) | ends[index][index ? rest : first],
        0n,
      );
    return ends[0].flatMap((_, first) => ends[0].map((_, rest) => numberOf(first, rest)));
  });
}

/** Returns what makes a few changes to an input: to a bit or a run of bits, often at one place in two operands. */
export function mutator(comparison: Comparison, random: Random): (input: bigint) => bigint {
  const bits = inputBits(comparison);
  const { width } = comparison.operands[0];
  const change = (input: bigint, place: number, length: number): bigint => {
    const mask = ((1n << BigInt(length)) - 1n) << BigInt(place % bits);
    return [input ^ mask, input ^ mask, input | mask, input & ~mask][length === 1 ? 0 : random.below(4)];
  };
  return (input) => {
    do {
      const place = random.below(bits);
      const length = random.below(3) > 0 ? 1 : 1 + random.below(width);
      input = change(input, place, length);
      if (random.below(3) === 0) input = change(input, place + width, length);
    } while (random.below(2) === 0);
    return BigInt.asUintN(bits, input);
  };
}

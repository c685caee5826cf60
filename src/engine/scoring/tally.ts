import { range } from "../../support/arrays.js";
import { maxOf } from "../../support/integers.js";

/** A relative error is |error| / max(|exact| + `offset`, `floor`), and is left out where that divisor is 0. */
export interface Divisor {
  readonly offset: number;
  readonly floor: number;
}

/** The parts of a tally that cost time. A part that is not needed may be left at zero. */
export interface Needs {
  /** `squared`. */
  readonly squares: boolean;
  /** `relativeSum` and `worstRelative`. */
  readonly relative: boolean;
  readonly divisor: Divisor;
  readonly bitErrors: boolean;
  /** The number of bins, which is even and at least 4; 0 for no histogram. */
  readonly histogramBins: number;
  /** Relative errors to count the inputs within. */
  readonly within: readonly number[];
  readonly magnitudes: boolean;
}

/** Counts in bins of width 2^`shift`. Bin `counts.length / 2` starts at 0, and `shift` is the least that fits all. */
export interface Histogram {
  readonly shift: number;
  readonly counts: readonly bigint[];
}

/** The inputs whose |exact| has one bit length. */
export interface MagnitudeTally {
  count: bigint;
  wrong: bigint;
  relativeSum: number;
}

/** What is known about a set of inputs, in units of the result's last bit. All but the relative errors is exact. */
export interface Tally {
  /** The inputs that the sums cover. */
  count: bigint;
  invalid: bigint;
  overflows: bigint;
  wrong: bigint;
  absolute: bigint;
  signed: bigint;
  squared: bigint;
  /** The largest |error|, and the number of an input that reaches it. */
  worstDistance: bigint;
  worstInput: bigint;
  largestExact: bigint;
  /** The inputs whose exact result is not 0, if `needsSizes`. */
  nonzero: bigint;
  relativeSum: number;
  worstRelative: number;
  bitErrors: bigint[];
  within: bigint[];
  /** By the bit length of |exact|. */
  magnitudes: MagnitudeTally[];
  histogram: Histogram;
}

export function needsBreakdown({ bitErrors, histogramBins, within, magnitudes }: Needs): boolean {
  return bitErrors || histogramBins > 0 || within.length > 0 || magnitudes;
}

/** Whether any figure depends on |exact| input by input. */
export function needsSizes({ relative, within, magnitudes }: Needs): boolean {
  return relative || within.length > 0 || magnitudes;
}

export function emptyTally(): Tally {
  return {
    count: 0n,
    invalid: 0n,
    overflows: 0n,
    wrong: 0n,
    absolute: 0n,
    signed: 0n,
    squared: 0n,
    worstDistance: 0n,
    worstInput: 0n,
    largestExact: 0n,
    nonzero: 0n,
    relativeSum: 0,
    worstRelative: 0,
    bitErrors: [],
    within: [],
    magnitudes: [],
    histogram: { shift: 0, counts: [] },
  };
}

/** The tally of both sets. Merging in a fixed order gives the same doubles and the same worst input on every run. */
export function mergeTallies(first: Tally, second: Tally): Tally {
  const { worstDistance, worstInput } = second.worstDistance > first.worstDistance ? second : first;
  return {
    count: first.count + second.count,
    invalid: first.invalid + second.invalid,
    overflows: first.overflows + second.overflows,
    wrong: first.wrong + second.wrong,
    absolute: first.absolute + second.absolute,
    signed: first.signed + second.signed,
    squared: first.squared + second.squared,
    worstDistance,
    worstInput,
    largestExact: maxOf(first.largestExact, second.largestExact),
    nonzero: first.nonzero + second.nonzero,
    relativeSum: first.relativeSum + second.relativeSum,
    worstRelative: Math.max(first.worstRelative, second.worstRelative),
    bitErrors: addCounts(first.bitErrors, second.bitErrors),
    within: addCounts(first.within, second.within),
    magnitudes: mergeLists(first.magnitudes, second.magnitudes, (x, y) => ({
      count: x.count + y.count,
      wrong: x.wrong + y.wrong,
      relativeSum: x.relativeSum + y.relativeSum,
    })),
    histogram: mergeHistograms(first.histogram, second.histogram),
  };
}

export function widenHistogram({ shift, counts }: Histogram, wider: number): Histogram {
  const half = counts.length / 2;
  const merged = counts.map(() => 0n);
  counts.forEach((count, bin) => (merged[half + ((bin - half) >> Math.min(wider - shift, 31))] += count));
  return { shift: wider, counts: merged };
}

function mergeHistograms(first: Histogram, second: Histogram): Histogram {
  const shift = Math.max(first.shift, second.shift);
  return { shift, counts: addCounts(widenHistogram(first, shift).counts, widenHistogram(second, shift).counts) };
}

function addCounts(first: readonly bigint[], second: readonly bigint[]): bigint[] {
  return mergeLists(first, second, (x, y) => x + y);
}

function mergeLists<T>(first: readonly T[], second: readonly T[], merge: (x: T, y: T) => T): T[] {
  const [shorter, longer] = first.length < second.length ? [first, second] : [second, first];
  return range(longer.length).map((at) => (at < shorter.length ? merge(first[at], second[at]) : longer[at]));
}

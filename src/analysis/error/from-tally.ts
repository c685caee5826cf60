import type { Tally } from "../../engine/scoring/tally.js";
import type { WeightedBins } from "../../engine/weighted/tally.js";
import { ratio, sumOf } from "../../support/integers.js";
import { breakdownsOf } from "./breakdowns.js";
import { normaliserOf } from "./conventions.js";
import { coverageOf } from "./coverage.js";
import type { Figures } from "./metrics.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

/** What a tally of equally likely inputs says. */
export function findingFrom(request: Request, tally: Tally): Omit<Finding, "method" | "backend"> {
  const { count, wrong, absolute, signed, squared } = tally;
  const hasDivisor = request.needs.divisor.offset + request.needs.divisor.floor > 0 ? count : tally.nonzero;
  return {
    ...coverageOf(request, tally),
    figures: figuresOf(request, tally),
    sums: { wrong, absolute, signed, ...(request.needs.squares && { squared }) },
    ...(wrong > 0n && { worstInput: tally.worstInput }),
    breakdowns: breakdownsOf(request, binsOf(tally), 1, ratio(hasDivisor, count)),
  };
}

/** The inputs that have a relative error. */
function relativeCount({ conventions }: Request, { count, nonzero }: Tally): bigint {
  return conventions.zero === "skip" ? nonzero : count;
}

function figuresOf(request: Request, tally: Tally): Figures {
  const { comparison, conventions } = request;
  const { count, signed, squared } = tally;
  const unit = 2 ** -comparison.fractionBits;
  return {
    er: ratio(tally.wrong, count),
    med: ratio(tally.absolute, count) * unit,
    bias: ratio(signed, count) * unit,
    mse: ratio(squared, count) * unit ** 2,
    variance: ratio(count * squared - signed ** 2n, count ** 2n) * unit ** 2,
    wce: Number(tally.worstDistance) * unit,
    mred: tally.relativeSum && tally.relativeSum / Number(relativeCount(request, tally)),
    wcre: tally.worstRelative,
    hamming: ratio(sumOf(tally.bitErrors), count),
    normaliser: normaliserOf(comparison, conventions, Number(tally.largestExact) * unit),
    resultBits: comparison.resultBits + comparison.designShift - comparison.fractionBits,
  };
}

/** Counts may pass the largest double, so they become shares first. */
function binsOf({ count, bitErrors, within, magnitudes, histogram }: Tally): WeightedBins {
  const share = (part: bigint): number => ratio(part, count);
  return {
    bitErrors: bitErrors.map(share),
    within: within.map(share),
    magnitudes: {
      weight: magnitudes.map((row) => share(row.count)),
      wrong: magnitudes.map((row) => share(row.wrong)),
      relative: magnitudes.map((row) => row.relativeSum / Number(count)),
    },
    histogram: { shift: histogram.shift, weights: histogram.counts.map(share) },
  };
}

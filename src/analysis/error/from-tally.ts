import { isOperation } from "../../engine/comparison.js";
import type { Histogram, Tally } from "../../engine/tally.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { ratio, sumOf } from "../../support/integers.js";
import { normaliserOf } from "./conventions.js";
import type { Figures } from "./metrics.js";
import type { Breakdowns, Finding } from "./report.js";
import type { Request } from "./request.js";

/** What a tally of equally likely inputs says. */
export function findingFrom(request: Request, tally: Tally): Omit<Finding, "method" | "backend"> {
  const { count, wrong, absolute, signed, squared } = tally;
  const notes = exclusionNotes(request, tally);
  if (count === 0n)
    throw new InexactError("circuit", `no input of ${request.name} is left to score: ${notes.join("; ")}`);
  return {
    inputs: count,
    excluded: { invalid: tally.invalid, overflow: request.conventions.overflow === "skip" ? tally.overflows : 0n },
    figures: figuresOf(request, tally),
    sums: { wrong, absolute, signed, ...(request.needs.squares && { squared }) },
    ...(wrong > 0n && { worstInput: tally.worstInput }),
    breakdowns: breakdownsOf(request, tally),
    notes,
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

function breakdownsOf(request: Request, tally: Tally): Breakdowns {
  const { needs, options, conventions, comparison } = request;
  const unit = 2 ** -comparison.fractionBits;
  const share = (part: bigint, whole = tally.count): number => (part === 0n ? 0 : ratio(part, whole));
  const alwaysWithin = conventions.zero === "zero" ? tally.count - tally.nonzero : 0n;
  const within = needs.within.map((limit, index) => ({
    limit,
    share: share(tally.within[index] + alwaysWithin, relativeCount(request, tally)),
  }));
  const byMagnitude = tally.magnitudes.flatMap(({ count, wrong, relativeSum }, bits) => {
    if (count === 0n) return [];
    const [from, to] = [bits === 0 ? 0 : 2 ** (bits - 1) * unit, 2 ** bits * unit];
    const hasRelative = bits > 0 || conventions.zero !== "skip";
    const mred = relativeSum / Number(count);
    return [{ from, to, share: share(count), er: share(wrong, count), ...(hasRelative && { mred }) }];
  });
  return {
    ...(options.bitErrors && { bitErrors: tally.bitErrors.map((count) => share(count)) }),
    ...(needs.histogramBins > 0 && { histogram: binsOf(tally.histogram, tally.count, unit) }),
    ...(within.length > 0 && { within }),
    ...(needs.magnitudes && { byMagnitude }),
  };
}

function binsOf({ shift, counts }: Histogram, total: bigint, unit: number): Breakdowns["histogram"] {
  const edge = (bin: number): number => (bin - counts.length / 2) * 2 ** shift * unit;
  return counts
    .map((count, bin) => ({ from: edge(bin), to: edge(bin + 1), share: ratio(count, total) }))
    .slice(
      counts.findIndex((count) => count > 0n),
      counts.findLastIndex((count) => count > 0n) + 1,
    );
}

function exclusionNotes({ comparison: { reference, overflow } }: Request, { invalid, overflows }: Tally): string[] {
  const inputs = (count: bigint): string => `${formatInteger(count)} input${count === 1n ? "" : "s"}`;
  const notes: string[] = [];
  if (invalid > 0n) {
    const cause = isOperation(reference) && reference.kind === "sqrt" ? "a negative radicand" : "a zero divisor";
    notes.push(`left out ${inputs(invalid)} with ${cause}`);
  }
  if (overflow && overflows > 0n) {
    const fate = { skip: "left out", wrap: "wrapped the exact result of", count: "scored as errors" }[overflow.rule];
    notes.push(`${fate} ${inputs(overflows)} whose exact result does not fit ${overflow.fits.width} bits`);
  }
  return notes;
}

import type { WeightedBins } from "../../engine/weighted/tally.js";
import type { Breakdowns } from "./report.js";
import type { Request } from "./request.js";

/** `all` is the weight of all inputs that count, and `relative` of those whose relative error has a divisor. */
export function breakdownsOf(request: Request, bins: WeightedBins, all: number, relative: number): Breakdowns {
  const { needs, options, conventions, comparison } = request;
  const unit = 2 ** -comparison.fractionBits;
  const share = (part: number, whole = all): number => (part === 0 ? 0 : Math.min(part / whole, 1));
  const within = needs.within.map((limit, index) => ({
    limit,
    share:
      conventions.zero === "zero" ? share(bins.within[index] + (all - relative)) : share(bins.within[index], relative),
  }));
  const byMagnitude = bins.magnitudes.weight.flatMap((weight, bits) => {
    if (weight === 0) return [];
    const [from, to] = [bits === 0 ? 0 : 2 ** (bits - 1) * unit, 2 ** bits * unit];
    const er = share(bins.magnitudes.wrong[bits], weight);
    const hasRelative = bits > 0 || conventions.zero !== "skip";
    return [
      { from, to, share: share(weight), er, ...(hasRelative && { mred: bins.magnitudes.relative[bits] / weight }) },
    ];
  });
  const { shift, weights } = bins.histogram;
  const edge = (bin: number): number => (bin - weights.length / 2) * 2 ** shift * unit;
  const histogram = weights
    .map((weight, bin) => ({ from: edge(bin), to: edge(bin + 1), share: share(weight) }))
    .slice(
      weights.findIndex((weight) => weight > 0),
      weights.findLastIndex((weight) => weight > 0) + 1,
    );
  return {
    ...(options.bitErrors && { bitErrors: bins.bitErrors.map((weight) => share(weight)) }),
    ...(needs.histogramBins > 0 && { histogram }),
    ...(within.length > 0 && { within }),
    ...(needs.magnitudes && { byMagnitude }),
  };
}

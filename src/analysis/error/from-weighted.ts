import { varianceOf } from "../../engine/weighted/spread.js";
import { meanOf, type Moments, type WeightedTally } from "../../engine/weighted/tally.js";
import { breakdownsOf } from "./breakdowns.js";
import { normaliserOf } from "./conventions.js";
import { coverageOf } from "./coverage.js";
import type { Figures } from "./metrics.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

/** What a tally of weighted inputs says. `noun` is what the notes call an input. */
export function findingFromWeighted(
  request: Request,
  tally: WeightedTally,
  noun?: string,
): Omit<Finding, "method" | "backend"> {
  const { moments, extremes } = tally;
  const [count, invalid, overflows] = [tally.count, tally.invalid, tally.overflows].map(BigInt);
  return {
    ...coverageOf(request, { count, invalid, overflows }, noun),
    figures: figuresOf(request, tally),
    worstInput: extremes.distance,
    breakdowns: breakdownsOf(request, tally, moments.wrong.weight, moments.relative.weight),
  };
}

/** The moments behind `mred`. Under the rule "zero", an input without a divisor counts as no error. */
export function relativeMoments({ conventions }: Request, { moments }: WeightedTally): Moments {
  const { weight, squaredWeight } = conventions.zero === "zero" ? moments.wrong : moments.relative;
  return { ...moments.relative, weight, squaredWeight };
}

function figuresOf(request: Request, tally: WeightedTally): Figures {
  const { comparison, conventions } = request;
  const { moments } = tally;
  const unit = 2 ** -comparison.fractionBits;
  return {
    er: meanOf(moments.wrong),
    med: meanOf(moments.distance) * unit,
    bias: meanOf(moments.error) * unit,
    mse: meanOf(moments.square) * unit ** 2,
    variance: varianceOf(tally.spread) * unit ** 2,
    wce: moments.distance.largest * unit,
    mred: meanOf(relativeMoments(request, tally)),
    wcre: moments.relative.largest,
    hamming: meanOf(moments.flips),
    normaliser: normaliserOf(comparison, conventions, moments.size.largest * unit),
    resultBits: comparison.resultBits + comparison.designShift - comparison.fractionBits,
  };
}

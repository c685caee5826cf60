// What `auto` does beyond the inputs that it always sweeps: the best answer that is quick.
import { supportSize } from "../../engine/inputs/distribution.js";
import { formatDuration } from "../../support/format.js";
import type { DistributedInputs } from "../inputs/inputs.js";
import { tryClosedForms } from "./closed-forms.js";
import { isUsable, standsForSweep, tryExactly, type ExactAttempt } from "./exact-methods.js";
import { isComplete, knownFigures, missingBreakdowns } from "./partial.js";
import { CLOSED_FORM_SECONDS, mayBeClosed } from "./prospects.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";
import { analyzeBySampling } from "./sampled.js";
import { sweepOf } from "./support-sweep.js";

/** A sweep is chosen if one thread takes at most this long, so that the method does not depend on the machine. */
const SWEEP_SECONDS = 100;
/** Only a multiplier that splits is swept this quickly, and its diagrams would be too large. */
const QUICK_SWEEP_SECONDS = 15;
/** A distribution of so few inputs is swept sooner than diagrams can prove too large. */
const FEW_INPUTS = 2n ** 24n;

export async function analyzeWideInputs(request: Request, inputs: DistributedInputs): Promise<Finding> {
  const { options } = request;
  // Results too wide for the sweep's kernels still suit those that sample, so "simd" is no reason to refuse yet.
  const backend = options.backend === "simd" ? undefined : options.backend;
  const { seconds, run } = sweepOf({ ...request, options: { ...options, backend } }, inputs);
  const sweep = (): Promise<Finding> => (backend === options.backend ? run() : sweepOf(request, inputs).run());
  if (inputs.isUniform && seconds <= (mayBeClosed(request) ? CLOSED_FORM_SECONDS : QUICK_SWEEP_SECONDS)) return sweep();

  const canSweep = seconds <= SWEEP_SECONDS;
  const isWorthTrying = supportSize(inputs.distribution) > FEW_INPUTS && options.backend !== "simd";
  const { finding, failure }: ExactAttempt = isWorthTrying
    ? await tryExactly(request, canSweep ? 0 : SWEEP_SECONDS)
    : {};
  if (finding && isUsable(request, finding) && (canSweep ? standsForSweep : isComplete)(request, finding))
    return finding;
  if (canSweep) return sweep();
  if (finding && isUsable(request, finding)) return withSampledGaps(request, inputs, finding);

  const suspects = [finding?.worstInput, failure?.wrongInput].filter((input) => input !== undefined);
  // Known means that are not asked for still sharpen those that are.
  const known = finding?.omitted?.length === request.metrics.length ? knownFigures(finding.figures) : {};
  const sampled = await analyzeBySampling(request, inputs.distribution, suspects, known);
  const note = `these figures are sampled, since no exact method is quick: a sweep would take ${formatDuration(seconds)} on one thread`;
  return { ...sampled, ceilings: finding?.ceilings, notes: [note, ...sampled.notes] };
}

/** The closed forms that there are and a sample for the rest, for a caller that wants no sweep and no BDDs. */
export async function analyzeWithoutSweep(request: Request, inputs: DistributedInputs): Promise<Finding> {
  const closed = await tryClosedForms(request, 0);
  if (!closed || !isUsable(request, closed)) return analyzeBySampling(request, inputs.distribution);
  return isComplete(request, closed) ? closed : withSampledGaps(request, inputs, closed);
}

/** Adds what has no exact figure from a sample, which the exact ones sharpen. */
async function withSampledGaps(request: Request, inputs: DistributedInputs, exact: Finding): Promise<Finding> {
  const [metrics, missing] = [exact.omitted ?? [], missingBreakdowns(request, exact)];
  const needs = {
    ...request.needs,
    bitErrors: missing.includes("bitErrors") || metrics.includes("hamming"),
    histogramBins: missing.includes("histogram") ? request.needs.histogramBins : 0,
  };
  const rest = {
    ...request,
    metrics,
    needs,
    options: { ...request.options, bitErrors: missing.includes("bitErrors") },
  };
  const suspects = exact.worstInput === undefined ? [] : [exact.worstInput];
  const sampled = await analyzeBySampling(rest, inputs.distribution, suspects, knownFigures(exact.figures));

  // A largest value that is found at its proved ceiling is no longer an estimate.
  const isAtCeiling = (name: string): boolean => name === "wcre" && sampled.figures.wcre === exact.ceilings?.wcre;
  const estimated = sampled.sampling!.estimated.filter((name) => !isAtCeiling(name));
  // The worst case stays unknown if it was not asked for, so that the report does not take the sample's for exact.
  const wce = metrics.includes("wce") ? sampled.figures.wce : exact.figures.wce;
  const whole = { ...exact, figures: { ...sampled.figures, wce }, omitted: [] };
  if (estimated.length === 0) return whole;
  const note = `sampled ${estimated.join(", ")}, which no exact method reaches; the rest is exact`;
  return {
    ...whole,
    worstInput: Number.isNaN(exact.figures.wce) ? sampled.worstInput : exact.worstInput,
    breakdowns: { ...exact.breakdowns, ...sampled.breakdowns },
    sampling: { ...sampled.sampling!, estimated },
    intervals: sampled.intervals,
    lowerBounds: sampled.lowerBounds?.filter((name) => !isAtCeiling(name)),
    notes: [...exact.notes, note, ...(exact.worstInput === undefined ? [] : sampled.notes)],
  };
}

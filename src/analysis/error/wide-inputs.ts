// What `auto` does beyond the inputs that it always sweeps: the best answer that is quick.
import { supportSize } from "../../engine/inputs/distribution.js";
import { formatDuration } from "../../support/format.js";
import type { DistributedInputs } from "../inputs/inputs.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";
import { analyzeBySampling } from "./sampled.js";
import { sweepOf } from "./support-sweep.js";
import { suitsSymbolic, SYMBOLIC_PLAN, symbolicGaps, trySymbolically } from "./symbolic.js";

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
  if (inputs.isUniform && seconds <= QUICK_SWEEP_SECONDS) return sweep();

  let symbolic: Finding | undefined;
  let suspect: bigint | undefined;
  if (supportSize(inputs.distribution) > FEW_INPUTS && suitsSymbolic(request) && options.backend !== "simd") {
    options.onPlan?.(SYMBOLIC_PLAN);
    const attempt = await trySymbolically(request);
    if ("outOfReach" in attempt) suspect = attempt.wrongInput;
    else if (!attempt.omitted?.length && symbolicGaps(request).breakdowns.length === 0) return attempt;
    else symbolic = attempt;
  }

  if (seconds <= SWEEP_SECONDS) return sweep();
  if (symbolic) return withSampledGaps(request, inputs, symbolic);

  const sampled = await analyzeBySampling(request, inputs.distribution, suspect === undefined ? [] : [suspect]);
  const note = `these figures are sampled, since no exact method is quick: a sweep would take ${formatDuration(seconds)} on one thread`;
  return { ...sampled, notes: [note, ...sampled.notes] };
}

/** Adds the relative errors, which diagrams cannot give, from a sample. */
async function withSampledGaps(request: Request, inputs: DistributedInputs, exact: Finding): Promise<Finding> {
  const gaps = symbolicGaps(request);
  const metrics = gaps.metrics.filter((name) => exact.omitted?.includes(name));
  if (metrics.length + gaps.breakdowns.length === 0) return exact;

  const needs = { ...request.needs, squares: false, bitErrors: false, histogramBins: 0 };
  const rest = { ...request, metrics, needs, options: { ...request.options, bitErrors: false } };
  const suspects = exact.worstInput === undefined ? [] : [exact.worstInput];
  const { figures, breakdowns, sampling, intervals, lowerBounds, ...sampled } = await analyzeBySampling(
    rest,
    inputs.distribution,
    suspects,
  );
  const note = `sampled ${sampling!.estimated.join(", ")}, since the symbolic method cannot give relative errors; the rest is exact`;
  return {
    ...exact,
    figures: { ...exact.figures, mred: figures.mred, wcre: figures.wcre },
    omitted: exact.omitted?.filter((name) => !metrics.includes(name)),
    breakdowns: { ...exact.breakdowns, ...breakdowns },
    sampling,
    intervals,
    lowerBounds,
    notes: [...exact.notes, note, ...(exact.worstInput === undefined ? [] : sampled.notes)],
  };
}

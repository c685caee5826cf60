// The exact figures under a distribution, from every input that it can give.
import { kernelObstacle } from "../../engine/backend.js";
import { hasEqualWeights, supportSize, type Distribution } from "../../engine/inputs/distribution.js";
import { planSupportSweep } from "../../engine/inputs/equal-weights.js";
import { runShards } from "../../engine/jobs.js";
import { threadsFor } from "../../runtime/pool.js";
import { isWeighted, withShard, type AnyTally } from "../../engine/sweeps/many.js";
import { planDistributedSweep, type DistributedSweep, type SweepPlan } from "../../engine/sweeps/planner.js";
import { InexactError } from "../../support/errors.js";
import { formatDuration, formatNumber } from "../../support/format.js";
import type { DistributedInputs } from "../inputs/inputs.js";
import { backendFor, type Backend } from "./backend.js";
import { analyzeExhaustively, planExhaustive } from "./exhaustive.js";
import { findingFrom } from "./from-tally.js";
import { findingFromWeighted } from "./from-weighted.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

/** A sweep that has not started. */
export interface PlannedSweep {
  /** The time expected on one thread. */
  readonly seconds: number;
  readonly run: () => Promise<Finding>;
}

const MAX_SECONDS = 24 * 3600;
/** Integer sums of results too wide for the kernels are worth this long in JavaScript. Past it, doubles serve. */
const WIDE_SUMS_SECONDS = 10;

export function planDistributed(
  request: Request,
  distribution: Distribution,
): SweepPlan<DistributedSweep> & { readonly backend: Backend } {
  const { comparison, needs, options } = request;
  const scoring = { comparison, needs, distribution, usesKernels: false };
  const isTooWide = backendFor(request, Infinity).backend === "simd" && kernelObstacle(comparison);
  const forgoesSums =
    isTooWide && (options.backend === "simd" || planSupportSweep(scoring).seconds > WIDE_SUMS_SECONDS);
  const hasSums = hasEqualWeights(distribution) && !forgoesSums;
  const backend = backendFor(request, hasSums ? undefined : Infinity);
  return { ...planDistributedSweep({ ...scoring, usesKernels: backend.backend === "simd" }, hasSums), backend };
}

/** What the tally of a finished sweep says. */
export function exhaustiveFinding(request: Request, backend: Backend, total: AnyTally): Finding {
  const found = isWeighted(total) ? findingFromWeighted(request, total) : findingFrom(request, total);
  return { method: "exhaustive", ...backend, ...found };
}

function planSupport(request: Request, distribution: Distribution): PlannedSweep {
  const { options } = request;
  const { job, explanation, backend } = planDistributed(request, distribution);
  const run = async (): Promise<Finding> => {
    const threads = threadsFor(job, options.threads);
    const [inputs, seconds] = [`${formatNumber(Number(supportSize(distribution)))} inputs`, job.seconds / threads];
    if (seconds > MAX_SECONDS) {
      const cost = `the distribution has ${inputs}, and sweeping them would take ${formatDuration(seconds)}`;
      throw new InexactError("limit", `${cost}: use the method "auto" or "sample"`);
    }
    options.onPlan?.({ explanation, seconds, threads });
    let total: AnyTally | undefined;
    for await (const tally of runShards(job, options)) total = withShard(total, tally);
    return exhaustiveFinding(request, backend, total!);
  };
  return { seconds: job.seconds, run };
}

export function sweepOf(request: Request, { isUniform, distribution }: DistributedInputs): PlannedSweep {
  if (!isUniform) return planSupport(request, distribution);
  const plan = planExhaustive(request);
  return { seconds: plan.seconds * plan.threads, run: () => analyzeExhaustively(request, plan) };
}

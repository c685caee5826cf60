import { inputBits, type Part } from "../../engine/comparison/comparison.js";
import { planSweep, type SweepPlan } from "../../engine/sweeps/planner.js";
import { runShards } from "../../engine/jobs.js";
import { threadsFor } from "../../runtime/pool.js";
import { emptyTally, mergeTallies, type Tally } from "../../engine/scoring/tally.js";
import { InexactError } from "../../support/errors.js";
import { formatDuration } from "../../support/format.js";
import { option, phrase } from "../../support/messages.js";
import { findingFrom } from "./from-tally.js";
import type { Finding } from "./report.js";
import type { Plan, Request } from "./request.js";

const MAX_SECONDS = 24 * 3600;

/** A sweep that is planned, and has not started. */
export interface ExhaustivePlan extends Plan {
  readonly sweep: SweepPlan;
}

export function planExhaustive({ comparison, needs, options }: Request, part?: Part): ExhaustivePlan {
  const sweep = planSweep(comparison, needs, options.backend, part);
  const threads = threadsFor(sweep.job, options.threads);
  return { sweep, threads, explanation: sweep.explanation, seconds: sweep.job.seconds / threads };
}

/** The figures over every input. */
export async function analyzeExhaustively(request: Request, plan = planExhaustive(request)): Promise<Finding> {
  const { sweep, explanation, seconds, threads } = plan;
  if (seconds > MAX_SECONDS) {
    const size = `${request.name} has 2^${inputBits(request.comparison)} inputs`;
    const advice = [
      'use the method "auto", "symbolic" or "sample"',
      phrase`to sweep it all the same, use ${option("checkpoint")}, ${option("shard")} or ${option("redis")}`,
    ];
    throw new InexactError("limit", `${size}, and sweeping them would take ${formatDuration(seconds)}`, { advice });
  }
  request.options.onPlan?.({ explanation, seconds, threads });
  let total = emptyTally();
  for await (const tally of runShards(sweep.job, request.options)) total = mergeTallies(total, tally);
  return sweptFinding(request, sweep, total);
}

export function sweptFinding(
  request: Request,
  { fallbackReason }: Pick<SweepPlan, "fallbackReason">,
  total: Tally,
): Finding {
  return {
    method: "exhaustive",
    backend: fallbackReason ? "js" : "simd",
    fallbackReason,
    ...findingFrom(request, total),
  };
}

import { kernelObstacle } from "./backend.js";
import type { Comparison, NetlistComparison } from "./comparison.js";
import { planFallbackSweep, type FallbackSweep } from "./sweeps/fallback.js";
import { planPlainSweep, type PlainSweep } from "./sweeps/plain.js";
import type { Needs } from "./tally.js";

export type Sweep = FallbackSweep | PlainSweep;

/** How every input is to be covered. */
export interface SweepPlan {
  readonly job: Sweep;
  /** What the sweep does, in words. */
  readonly explanation: string;
  /** Why the kernels are not used, if they are not. */
  readonly fallbackReason?: string;
}

export function planSweep(comparison: Comparison, needs: Needs, backend?: "simd" | "js"): SweepPlan {
  const fallbackReason = backend === "js" ? "it was asked for" : kernelObstacle(comparison);
  if (fallbackReason)
    return { job: planFallbackSweep(comparison, needs), explanation: "every input in JavaScript", fallbackReason };
  return { job: planPlainSweep(comparison as NetlistComparison, needs), explanation: "all gates on every input" };
}

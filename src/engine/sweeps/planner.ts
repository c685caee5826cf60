import { formatNumber } from "../../support/format.js";
import { memoized } from "../../support/memo.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { kernelObstacle } from "../backend.js";
import { inputBits, isOperation, WHOLE, type Comparison, type NetlistComparison } from "../comparison/comparison.js";
import { recoverAdders } from "../../logic/recover-adders.js";
import { planFallbackSweep, type FallbackSweep } from "./fallback.js";
import { planPlainSweep, type PlainSweep } from "./plain.js";
import { explainTiledSweep, planTiledSweep, planWeightedTiledSweep } from "./tiled.js";
import type { TiledSweep, WeightedTiledSweep } from "./tiled.js";
import { supportSize } from "../inputs/distribution.js";
import { planSupportSweep, type SupportSweep } from "../inputs/equal-weights.js";
import { planWeightedSweep, type Scoring, type WeightedJob } from "../weighted/job.js";
import type { Needs } from "../scoring/tally.js";

export type Sweep = FallbackSweep | PlainSweep | TiledSweep;
export type DistributedSweep = SupportSweep | TiledSweep | WeightedJob | WeightedTiledSweep;

/** How every input is to be covered. */
export interface SweepPlan<Work = Sweep> {
  readonly job: Work;
  /** What the sweep does, in words. */
  readonly explanation: string;
  /** Why the kernels are not used, if they are not. */
  readonly fallbackReason?: string;
}

/** A plain sweep that is this short is over before a better one could be found. */
const SECONDS_WORTH_PLANNING = 0.02;
/** No sweep of more input bits will ever be run, so a rough estimate of its time will do. */
const HOPELESS_BITS = 56;

/** The quickest sweep, judged from the netlists and the needs alone. */
export function planSweep(comparison: Comparison, needs: Needs, backend?: "simd" | "js", part = WHOLE): SweepPlan {
  const { fallbackReason } = chooseBackend(backend, { obstacle: kernelObstacle(comparison) });
  if (fallbackReason)
    return {
      job: planFallbackSweep(comparison, needs, part),
      explanation: "every input in JavaScript",
      fallbackReason,
    };

  const explanation = "all gates on every input";
  const asGiven = planPlainSweep(comparison as NetlistComparison, needs, part);
  if (!isWorthPlanning(asGiven)) return { job: asGiven, explanation };

  const recovered = withAdders(asGiven.comparison);
  const plain = planPlainSweep(recovered, needs, part);
  const tiled = planTiledSweep(recovered, needs, { part });
  return tiled && tiled.seconds < plain.seconds
    ? { job: tiled, explanation: explainTiledSweep(tiled) }
    : { job: plain, explanation };
}

/** The quickest sweep of the inputs that can occur. With `hasSums`, they are equally likely and the tally is of integers. */
export function planDistributedSweep(scoring: Scoring, hasSums: boolean): SweepPlan<DistributedSweep> {
  const { comparison, needs, distribution, usesKernels } = scoring;
  const listed = hasSums ? planSupportSweep(scoring) : planWeightedSweep(scoring);
  const inputs = `${formatNumber(Number(supportSize(distribution)))} inputs`;
  const plan = { job: listed, explanation: `score the ${inputs} that can occur, each by its probability` };
  if (!usesKernels || !isWorthPlanning(listed)) return plan;

  const recovered = withAdders(comparison as NetlistComparison);
  const tiled = hasSums
    ? planTiledSweep(recovered, needs, { distribution })
    : planWeightedTiledSweep(recovered, needs, { distribution });
  return tiled && tiled.seconds < listed.seconds ? { job: tiled, explanation: explainTiledSweep(tiled) } : plan;
}

function isWorthPlanning({ seconds, comparison }: { seconds: number; comparison: Comparison }): boolean {
  return seconds >= SECONDS_WORTH_PLANNING && inputBits(comparison) <= HOPELESS_BITS;
}

/** A long sweep is planned part by part, from one comparison. */
const withAdders = /* @__PURE__ */ memoized((comparison: NetlistComparison): NetlistComparison => {
  const { design, reference } = comparison;
  return {
    ...comparison,
    design: recoverAdders(design),
    reference: isOperation(reference) ? reference : recoverAdders(reference),
  };
});

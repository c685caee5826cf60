import { pauseFor } from "../../runtime/pause.js";
import { equalScorer, type EqualScorer } from "../../engine/inputs/equal-weights.js";
import { traceBlocks, type Trace } from "../../engine/inputs/trace.js";
import { Machine } from "../../runtime/machine.js";
import { emptyTally, mergeTallies } from "../../engine/scoring/tally.js";
import { kernelModule } from "../../runtime/wasm.js";
import { scoringSeconds } from "../../engine/weighted/job.js";
import { backendFor } from "./backend.js";
import { findingFrom } from "./from-tally.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

/** A scorer's sums are exact for 2^30 inputs. */
const ROWS_PER_SCORER = 2 ** 29;
const SECONDS_PER_ROW = 1e-7;

/** The exact figures over the rows of a trace. Reading them takes the longest, so one thread does it all. */
export async function analyzeTrace(request: Request, trace: Trace): Promise<Finding> {
  const { signal } = request.options;
  let onAbort = (): void => {};
  // A stream may stall, and must not hold up an abort.
  const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(signal!.reason as Error)));
  signal?.addEventListener("abort", onAbort);
  try {
    return await Promise.race([scoreTrace(request, trace), aborted]);
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}

async function scoreTrace(request: Request, trace: Trace): Promise<Finding> {
  const { comparison, needs, options } = request;
  const backend = backendFor(request);
  const scoring = { comparison, needs, usesKernels: backend.backend === "simd" };
  const newScorer = (): EqualScorer => equalScorer(scoring, () => new Machine(kernelModule()!));
  const length = Array.isArray(trace) ? trace.length : 0;
  const seconds = length * (SECONDS_PER_ROW + scoringSeconds(scoring));
  options.signal?.throwIfAborted();
  options.onPlan?.({ explanation: "score each row of the trace as it is read", seconds, threads: 1 });

  const [pause, start] = [pauseFor(options.signal), performance.now()];
  let [total, scorer, rows] = [emptyTally(), newScorer(), 0];
  for await (const block of traceBlocks(trace, comparison.operands)) {
    scorer.score(block);
    rows += block.count;
    if (rows % ROWS_PER_SCORER === 0) [total, scorer] = [mergeTallies(total, scorer.tally()), newScorer()];
    const secondsLeft = ((performance.now() - start) / 1000) * (length / rows - 1);
    if (length > 0) options.onProgress?.({ done: rows / length, secondsLeft });
    await pause();
  }
  return { method: "exhaustive", ...backend, ...findingFrom(request, mergeTallies(total, scorer.tally())) };
}

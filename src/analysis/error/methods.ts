// Which method runs: the one that was asked for, or the best that can be had.
import { inputBits } from "../../engine/comparison/comparison.js";
import type { Progress } from "../../runtime/pool.js";
import { InexactError } from "../../support/errors.js";
import { CLOSED_FORM_SECONDS, mayBeClosed } from "./prospects.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";
import { sweepOf } from "./support-sweep.js";

/** `auto` sweeps this many input bits however long it takes. */
export const ALWAYS_EXACT_BITS = 32;

/** Some methods cannot tell how far they are, but progress always ends at 1. */
export async function runMethod(request: Request): Promise<Finding> {
  const { options } = request;
  let done = 0;
  const onProgress = (progress: Progress): void => {
    done = progress.done;
    options.onProgress?.(progress);
  };
  const finding = await dispatch({ ...request, options: { ...options, onProgress } });
  if (done < 1) onProgress({ done: 1, secondsLeft: 0 });
  if (finding.sampling || (options.samples ?? options.precision) === undefined) return finding;
  return {
    ...finding,
    notes: [...finding.notes, 'drew no samples, since the figures are exact; the method "sample" always draws'],
  };
}

/** Each method but the sweep is loaded when it is needed, so that a page fetches less. */
async function dispatch(request: Request): Promise<Finding> {
  const { inputs, options } = request;
  const { method = "auto" } = options;
  if ("trace" in inputs) {
    if (method === "auto" || method === "exhaustive")
      return (await import("./traced.js")).analyzeTrace(request, inputs.trace);
    throw new InexactError("option", `a trace is scored row by row, so it cannot go with the method "${method}"`);
  }
  if (method === "sample") return (await import("./sampled.js")).analyzeBySampling(request, inputs.distribution);
  if (method === "symbolic") return (await import("./exact-methods.js")).analyzeSymbolically(request);
  if (method === "exhaustive") return sweepOf(request, inputs).run();
  if (inputBits(request.comparison) > ALWAYS_EXACT_BITS)
    return (await import("./wide-inputs.js")).analyzeWideInputs(request, inputs);
  const { seconds, run } = sweepOf(request, inputs);
  const isWorthTrying = seconds > CLOSED_FORM_SECONDS && mayBeClosed(request) && options.backend === undefined;
  return (isWorthTrying && (await (await import("./exact-methods.js")).inPlaceOfSweep(request))) || run();
}

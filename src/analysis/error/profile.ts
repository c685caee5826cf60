import type { Circuit } from "../../circuit/circuit.js";
import { supportSize } from "../../engine/inputs/distribution.js";
import { scoringSeconds } from "../../engine/weighted/job.js";
import { range } from "../../support/arrays.js";
import { checkOptions } from "../../support/checks.js";
import { analyze } from "./analyze.js";
import { backendFor } from "./backend.js";
import type { Report } from "./report.js";
import { requestOf, type AnalyzeOptions } from "./request.js";
import type { Behaviour } from "./subject.js";

const SWEEP_SECONDS = 0.5;
const MOST_DECADES = 20;

/** 0, and eight limits a decade from 0.001% to 100%. A wide result gets four a decade below, down to its last bit. */
function limitsFor(resultBits: number): number[] {
  const decades = Math.min(Math.floor(resultBits * Math.log10(2)), MOST_DECADES);
  const fine = range(4 * Math.max(decades - 5, 0)).map((step) => step / 4 - decades);
  const exponents = [...fine, ...range(41).map((step) => step / 8 - 5)];
  return [0, ...exponents.map((exponent) => Number((10 ** exponent).toPrecision(3)))];
}

/**
 * A report with all the breakdowns that the charts draw. They rule out the fast exact methods, so unless `method` says
 * otherwise it sweeps only where that is quick, and samples elsewhere.
 */
export async function errorProfile(
  subject: Circuit | Behaviour,
  options: Omit<AnalyzeOptions, "metrics"> = {},
): Promise<Report<"er" | "mred">> {
  checkOptions(options);
  const { histogram, within = limitsFor(requestOf(subject, options).comparison.resultBits), method = "auto" } = options;
  const breakdowns = { histogram: histogram || true, within, bitErrors: true, byMagnitude: true };
  const asked = { ...options, ...breakdowns, metrics: ["er", "mred"] as const };
  const request = requestOf(subject, asked);
  if (method === "exhaustive" || method === "sample" || "trace" in request.inputs) return analyze(subject, asked);
  const usesKernels = backendFor(request, Infinity).backend === "simd";
  const seconds = Number(supportSize(request.inputs.distribution)) * scoringSeconds({ ...request, usesKernels });
  return analyze(subject, { ...asked, method: seconds <= SWEEP_SECONDS ? "exhaustive" : "sample" });
}

import type { Circuit } from "../../circuit/circuit.js";
import { runMethod } from "./methods.js";
import type { DefaultMetric, Metric } from "./metrics.js";
import { requestForOtherOutputs } from "./other-outputs.js";
import { reportOf, type Finding, type Report } from "./report.js";
import { requestOf, type AnalyzeOptions, type Request } from "./request.js";
import type { Behaviour } from "./subject.js";

/**
 * The error of a circuit, or of a plain function, against exact arithmetic or another circuit.
 *
 * @example
 * const { metrics, worst } = await analyze(design("mul/sdlc:width=16,depth=2"));
 */
export async function analyze<Asked extends Metric = DefaultMetric>(
  subject: Circuit | Behaviour,
  options: AnalyzeOptions<Asked> = {},
): Promise<Report<Asked>> {
  return analyzeRequest(requestOf(subject, options));
}

export async function analyzeRequest(request: Request): Promise<Report<Metric>> {
  return reportOn(request, await runMethod(request));
}

/** The report on a finding, once any other outputs than the main result are compared too. */
export async function reportOn(request: Request, finding: Finding): Promise<Report<Metric>> {
  const second = requestForOtherOutputs(request, finding);
  return reportOf(request, finding, second && (await runMethod(second)));
}

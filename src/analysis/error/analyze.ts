import type { Circuit } from "../../circuit/circuit.js";
import { runMethod } from "./methods.js";
import type { DefaultMetric, Metric } from "./metrics.js";
import { requestForOtherOutputs } from "./other-outputs.js";
import { reportOf, type Report } from "./report.js";
import { requestOf, type AnalyzeOptions } from "./request.js";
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
  const request = requestOf(subject, options);
  const finding = await runMethod(request);
  const second = requestForOtherOutputs(request, finding);
  return reportOf(request, finding, second && (await runMethod(second)));
}

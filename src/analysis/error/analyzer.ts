import type { Circuit } from "../../circuit/circuit.js";
import type { RunOptions } from "../../runtime/pool.js";
import { enginePool, runShards } from "../../engine/jobs.js";
import { planReplay } from "../../engine/inputs/equal-weights.js";
import { planManySweeps, type AnySweep, type AnyTally } from "../../engine/sweeps/many.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatDuration } from "../../support/format.js";
import { withRecordedTrace } from "../inputs/recorded.js";
import { SharedInputs } from "../inputs/shared.js";
import { backendFor, type Backend } from "./backend.js";
import { planExhaustive } from "./exhaustive.js";
import type { DefaultMetric, Metric } from "./metrics.js";
import { requestForOtherOutputs } from "./other-outputs.js";
import { reportOf, type Finding, type Report } from "./report.js";
import { checkRunOptions, requestOf, type AnalyzeOptions, type Request } from "./request.js";
import { exhaustiveFinding, planDistributed } from "./support-sweep.js";

const OPTION_NAMES = [
  ...(["op", "signed", "against", "bigint", "overflow", "zero", "norm", "preset"] as const),
  ...(["metrics", "backend", "histogram", "bitErrors", "within", "byMagnitude"] as const),
  ...(["distribution", "mixture", "inputs"] as const),
];

/** The options of `analyze` that bear on an exhaustive sweep. A trace is read once, and kept. */
export type AnalyzerOptions<Asked extends Metric = Metric> = Pick<AnalyzeOptions<Asked>, (typeof OPTION_NAMES)[number]>;

/** Sweeps small circuits by the thousand, as a search does. Its reports are those of `analyze`. */
export interface Analyzer<Asked extends Metric = DefaultMetric> {
  /** On the calling thread, before it returns. So it cannot wait for a trace that is an async iterable. */
  analyze(circuit: Circuit): Report<Asked>;
  /** On all cores, with the reports in the order of the circuits. */
  analyzeAll(circuits: Iterable<Circuit>, options?: RunOptions): Promise<Report<Asked>[]>;
}

/** A sweep here cannot be stopped part-way. */
const MAX_SECONDS = 60;

/**
 * Makes an analyzer whose options hold for every circuit that it is given.
 *
 * @example
 * const analyzer = createAnalyzer({ metrics: ["mred", "wce"] });
 * const isGoodEnough = (candidate) => analyzer.analyze(candidate).metrics.mred < 0.01;
 */
export function createAnalyzer<Asked extends Metric = DefaultMetric>(
  options: AnalyzerOptions<Asked> = {},
): Analyzer<Asked> {
  checkOptionNames(options, OPTION_NAMES);
  const settings = { ...options, threads: 1 };
  const isAsync = Symbol.asyncIterator in Object(options.inputs) && !(Symbol.iterator in Object(options.inputs));
  const atHand = isAsync ? undefined : new SharedInputs(settings);
  let awaited: Promise<SharedInputs> | undefined;
  return {
    analyze(circuit) {
      if (!atHand)
        throw new InexactError(
          "option",
          "an analyzer's analyze cannot wait for a stream: put the trace's rows in an array, or use analyzeAll",
        );
      const task = taskOf(circuit, settings, atHand);
      return reportFor(task, sweepAtOnce(task.job));
    },

    async analyzeAll(circuits, run = {}) {
      checkOptionNames(run, ["threads", "signal", "onProgress"]);
      checkRunOptions(run);
      const inputs = atHand ?? (await (awaited ??= withRecordedTrace(settings).then((all) => new SharedInputs(all))));
      const tasks = Array.from(circuits, (circuit) => taskOf(circuit, settings, inputs));
      const reports: Report<Asked>[] = [];
      for await (const tallies of runShards(planManySweeps(tasks.map(({ job }) => job)), run))
        for (const tally of tallies) reports.push(reportFor(tasks[reports.length], tally));
      return reports;
    },
  };
}

interface Task {
  readonly request: Request;
  readonly job: AnySweep;
  readonly backend: Backend;
}

function taskOf(circuit: Circuit, options: AnalyzeOptions, shared: SharedInputs): Task {
  const request = requestOf(circuit, options, (ports) => shared.inputsFor(ports));
  const task = "trace" in request.inputs ? replayTask(request, shared) : sweepTask(request);
  if (task.job.seconds <= MAX_SECONDS) return task;
  const cost = `a sweep of ${request.name} would take ${formatDuration(task.job.seconds)}`;
  throw new InexactError("limit", `an analyzer is for small circuits, and ${cost}: use analyze`);
}

function replayTask(request: Request, shared: SharedInputs): Task {
  const { comparison, needs } = request;
  const backend = backendFor(request);
  const scoring = { comparison, needs, usesKernels: backend.backend === "simd" };
  return { request, job: planReplay(scoring, shared.blocksFor(comparison.operands)), backend };
}

function sweepTask(request: Request): Task {
  const { inputs } = request;
  if ("distribution" in inputs && !inputs.isUniform)
    return { request, ...planDistributed(request, inputs.distribution) };
  const { job, fallbackReason } = planExhaustive(request).sweep;
  return { request, job, backend: { backend: fallbackReason ? "js" : "simd", fallbackReason } };
}

function reportFor({ request, backend }: Task, tally: AnyTally): Report<Metric> {
  return sweptReport(request, exhaustiveFinding(request, backend, tally));
}

/** The report on a finished sweep. Other outputs than the main result are swept here and now, if that is quick. */
export function sweptReport(request: Request, finding: Finding): Report<Metric> {
  const second = requestForOtherOutputs(request, finding);
  const task = second && sweepTask(second);
  if (!task || task.job.seconds > MAX_SECONDS) return reportOf(request, finding);
  return reportOf(request, finding, exhaustiveFinding(task.request, task.backend, sweepAtOnce(task.job)));
}

function sweepAtOnce(sweep: AnySweep): AnyTally {
  const job = enginePool.start(planManySweeps([sweep]));
  try {
    return job.run(0)[0];
  } finally {
    job.finish();
  }
}

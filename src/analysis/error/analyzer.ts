import type { Circuit } from "../../circuit/circuit.js";
import type { RunOptions } from "../../runtime/pool.js";
import { enginePool, runShards } from "../../engine/jobs.js";
import { planManySweeps } from "../../engine/sweeps/many.js";
import type { Tally } from "../../engine/scoring/tally.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatDuration } from "../../support/format.js";
import { planExhaustive, sweptFinding, type ExhaustivePlan } from "./exhaustive.js";
import type { DefaultMetric, Metric } from "./metrics.js";
import { requestForOtherOutputs } from "./other-outputs.js";
import { reportOf, type Finding, type Report } from "./report.js";
import { checkRunOptions, requestOf, type AnalyzeOptions, type Request } from "./request.js";

const OPTION_NAMES = [
  ...(["op", "signed", "against", "bigint", "overflow", "zero", "norm", "preset"] as const),
  ...(["metrics", "backend", "histogram", "bitErrors", "within", "byMagnitude"] as const),
];

/** The options of `analyze` that bear on an exhaustive sweep of equally likely inputs. */
export type AnalyzerOptions<Asked extends Metric = Metric> = Pick<AnalyzeOptions<Asked>, (typeof OPTION_NAMES)[number]>;

/** Sweeps small circuits by the thousand, as a search does. Its reports are those of `analyze`. */
export interface Analyzer<Asked extends Metric = DefaultMetric> {
  /** On the calling thread, before it returns. */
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
  return {
    analyze(circuit) {
      const task = taskOf(circuit, settings);
      return reportFor(task, sweepAtOnce(task.plan));
    },

    async analyzeAll(circuits, run = {}) {
      checkOptionNames(run, ["threads", "signal", "onProgress"]);
      checkRunOptions(run);
      const tasks = Array.from(circuits, (circuit) => taskOf(circuit, settings));
      const reports: Report<Asked>[] = [];
      for await (const tallies of runShards(planManySweeps(tasks.map(({ plan }) => plan.sweep.job)), run))
        for (const tally of tallies) reports.push(reportFor(tasks[reports.length], tally));
      return reports;
    },
  };
}

interface Task {
  readonly request: Request;
  readonly plan: ExhaustivePlan;
}

function taskOf(circuit: Circuit, options: AnalyzeOptions): Task {
  const request = requestOf(circuit, options);
  const plan = planExhaustive(request);
  if (plan.seconds <= MAX_SECONDS) return { request, plan };
  const cost = `a sweep of ${request.name} would take ${formatDuration(plan.seconds)}`;
  throw new InexactError("limit", `an analyzer is for small circuits, and ${cost}: use analyze`);
}

function reportFor({ request, plan }: Task, tally: Tally): Report<Metric> {
  return sweptReport(request, sweptFinding(request, plan.sweep, tally));
}

/** The report on a finished sweep. Other outputs than the main result are swept here and now, if that is quick. */
export function sweptReport(request: Request, finding: Finding): Report<Metric> {
  const second = requestForOtherOutputs(request, finding);
  const plan = second && planExhaustive(second);
  if (!plan || plan.seconds * plan.threads > MAX_SECONDS) return reportOf(request, finding);
  return reportOf(request, finding, sweptFinding(second, plan.sweep, sweepAtOnce(plan)));
}

function sweepAtOnce({ sweep }: ExhaustivePlan): Tally {
  const job = enginePool.start(planManySweeps([sweep.job]));
  try {
    return job.run(0)[0];
  } finally {
    job.finish();
  }
}

// A range of circuits: one search for each of several limits on a metric.
import type { Metric } from "../analysis/error/metrics.js";
import type { ComparedCircuit, Comparison } from "../analysis/explore/compare.js";
import { parseConstraint } from "../analysis/explore/constraints.js";
import { allMeasures, findMeasure, listOf } from "../analysis/explore/measures.js";
import { paretoFront } from "../analysis/explore/pareto.js";
import { withRecordedTrace } from "../analysis/inputs/recorded.js";
import type { Circuit } from "../circuit/circuit.js";
import { range } from "../support/arrays.js";
import { checkInteger, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { approximate } from "./approximate.js";
import { boundsOf, GOALS } from "./limits.js";
import { APPROXIMATE_OPTIONS, type ApproximateOptions, type SearchProgress } from "./options.js";
import type { Approximation } from "./report.js";

/** The options of `approximateFront`. `time` and `steps` are for each circuit. */
export interface FrontOptions extends Omit<ApproximateOptions, "where"> {
  /**
   * The first metric that is bounded here is the one that varies: `"med<=1000"` gives its largest limit, and `"med>=5"`
   * its least, which is by default 300 times smaller. All other bounds hold for every circuit. By default, `"nmed<=2%"`.
   */
  readonly where?: string | readonly string[];
  /** How many limits to try, at equal ratios. By default, 8. */
  readonly points?: number;
}

/** Circuits of which none has both less error and less cost than another. */
export interface Front {
  /** From the least error up. Each is named for its limit, as in `med_40`. */
  readonly circuits: readonly Approximation[];
  /** The same circuits, for `reportText` and `paretoChart`. The limits that gave none are `skipped`. */
  readonly comparison: Comparison;
}

/** Does one search. `point` counts them from 0. */
export type Solve = (circuit: Circuit, options: ApproximateOptions, point: number) => Promise<Approximation>;

const DEFAULT_BOUND = "nmed<=2%";
const DEFAULT_POINTS = 8;
const DEFAULT_SPAN = 300;

/**
 * Trades error for cost over a range of bounds.
 *
 * @example
 * const { circuits } = await approximateFront(design("mul/dadda:width=8"), { where: "med<=1000", points: 6 });
 */
export function approximateFront(circuit: Circuit, options: FrontOptions = {}): Promise<Front> {
  return frontWith(circuit, options, approximate);
}

export async function frontWith(circuit: Circuit, given: FrontOptions, solve: Solve): Promise<Front> {
  checkOptionNames(given, [...APPROXIMATE_OPTIONS, "points"]);
  const { where = [], points = DEFAULT_POINTS, onProgress, ...options } = await withRecordedTrace(given);
  const { metric, limits, others } = ladderOf(listOf(where), checkInteger("points", points, 2, 256));
  const found: Approximation[] = [];
  const skipped: Comparison["skipped"][number][] = [];
  let failure: unknown;
  for (const [point, limit] of limits.entries()) {
    if (options.stop?.aborted && found.length > 0) break;
    const bound = `${metric.endsWith("bias") ? `|${metric}|` : metric}<=${limit}`;
    const tell = (progress: SearchProgress): void => {
      const ahead = ((limits.length - point - 1) * progress.secondsLeft) / Math.max(0.05, 1 - progress.done);
      onProgress?.({
        ...progress,
        done: (point + progress.done) / limits.length,
        secondsLeft: progress.secondsLeft + ahead,
      });
    };
    try {
      const made = await solve(circuit, { ...options, where: [bound, ...others], onProgress: tell }, point);
      found.push({ ...made, circuit: { ...made.circuit, name: `${metric}_${String(limit).replace(".", "p")}` } });
    } catch (error) {
      if (!(error instanceof InexactError && error.kind === "no-circuit")) throw error;
      skipped.push({ circuit: bound, cause: "failed", reason: error.message });
      failure = error;
    }
  }
  if (found.length === 0) throw failure;

  const pointOf = ({ report }: Approximation): number[] => [
    Math.abs(report.error.metrics[metric] ?? 0),
    report.costs[report.goal],
  ];
  const distinct = [...new Map(found.toReversed().map((one) => [String(pointOf(one)), one])).values()];
  const circuits = paretoFront(distinct, pointOf);
  return { circuits, comparison: { ...comparisonOf(circuits, metric), skipped } };
}

/** The metric that varies, its limits from the least up, and the bounds that stay. */
function ladderOf(texts: readonly string[], points: number): { metric: Metric; limits: number[]; others: string[] } {
  const measures = allMeasures();
  const parsed = texts.map((text) => ({ text, ...parseConstraint(text, measures) }));
  const first = parsed.find(({ measure }) => findMeasure(measures, measure).kind === "error");
  if (!first) return ladderOf([DEFAULT_BOUND, ...texts], points);
  const own = parsed.filter(({ measure }) => measure === first.measure);
  const ends = (side: string): number[] =>
    own.filter(({ relation }) => relation.includes(side)).map(({ limit }) => limit);
  const most = Math.min(...ends("<"));
  const least = ends(">").length > 0 ? Math.max(...ends(">")) : most / DEFAULT_SPAN;
  if (first.measure === "noeb" || !(least > 0 && least < most && most < Infinity))
    throw new InexactError(
      "option",
      `a front needs a range of errors above 0, as in med<=1000 or med>=5,med<=1000; got ${own.map(({ text }) => text).join(",")}`,
    );
  const ladder = range(points).map((point) =>
    Math.min(most, Number((least * (most / least) ** (point / (points - 1))).toPrecision(3))),
  );
  const limits = [
    ...new Set(
      [...ladder.slice(0, -1), most].map((limit) =>
        first.measure === "wce" && limit >= 1 ? Math.floor(limit) : limit,
      ),
    ),
  ];
  const others = parsed.filter((bound) => !own.includes(bound)).map(({ text }) => text);
  boundsOf([DEFAULT_BOUND, ...others]);
  return { metric: first.measure as Metric, limits, others };
}

function comparisonOf(circuits: readonly Approximation[], metric: Metric): Omit<Comparison, "skipped"> {
  const [{ report: first }] = circuits;
  const { goal, units, exact, error, library } = first;
  const names = [...new Set([metric, "mred", "wce", goal, ...GOALS])];
  const measures = names.map((name) => findMeasure(allMeasures(), name));
  const rows = circuits.map(({ circuit: { name }, report }): ComparedCircuit => {
    const { metrics, method, intervals, lowerBounds, notes } = report.error;
    return {
      ...{ circuit: name, name, label: name, isLabelled: true as const, baseline: exact.circuit, method, notes },
      ...(intervals && { intervals, lowerBounds }),
      values: { ...metrics, ...report.costs },
      savings: report.exact.savings,
    };
  });
  return {
    version: 1,
    measures: measures.map((measure) =>
      measure.kind === "cost" ? { ...measure, unit: units[measure.name as typeof goal] } : measure,
    ),
    distribution: error.distribution,
    conventions: error.conventions,
    costModel: Object.fromEntries(GOALS.map((cost) => [cost, `${library} cells`])),
    baselines: [{ circuit: exact.circuit, name: "Exact", task: first.start, values: exact.costs }],
    circuits: rows,
  };
}

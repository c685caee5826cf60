import { designWith, type DesignOptions } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { pick } from "../../support/objects.js";
import { cost, type CostOptions, type CostReport } from "../cost/cost.js";
import type { Conventions } from "../error/conventions.js";
import { chooseMetrics, type Metric } from "../error/metrics.js";
import { checkRunOptions, type AnalyzeOptions } from "../error/request.js";
import type { InputOptions } from "../inputs/inputs.js";
import { withRecordedTrace } from "../inputs/recorded.js";
import { exactBaseline, taskText } from "./baseline.js";
import { candidatesOf, type Candidate, type CircuitSource } from "./candidates.js";
import { allMeasures, findMeasure, listOf, notesOn, type Cost, type Measure } from "./measures.js";
import { shortSpecs } from "./patterns.js";
import { scoreAll, type SurveyOptions } from "./run.js";
import { isSkipped, type Outcome, type Score, type Scoring, type Skipped } from "./score.js";

const ERROR_OPTIONS = [
  "method",
  "samples",
  "seed",
  "precision",
  "backend",
  "overflow",
  "zero",
  "norm",
  "preset",
] as const;
const COST_OPTIONS = ["frequency", "glitches", "asDrawn"] as const;
/** The errors and the power share these. `samples` is for the errors alone: the cost model knows how many it needs. */
const INPUT_OPTIONS = ["distribution", "mixture", "inputs", "seed"] satisfies (keyof (AnalyzeOptions | CostOptions))[];
export const COMPARE_OPTIONS = [
  ...[...ERROR_OPTIONS, ...COST_OPTIONS, ...INPUT_OPTIONS],
  ...["metrics", "costs", "baseline", "cells", "finished", "measures", "onOutcome", "threads", "signal", "onProgress"],
];

const DEFAULT_METRICS: readonly Metric[] = ["er", "nmed", "mred", "wce"];
const DEFAULT_COSTS: readonly Cost[] = ["area", "delay", "power"];

/** The options of `compare`. */
export interface CompareOptions
  extends
    SurveyOptions,
    InputOptions,
    Pick<DesignOptions, "cells">,
    Pick<AnalyzeOptions, (typeof ERROR_OPTIONS)[number] | "metrics">,
    Pick<CostOptions, (typeof COST_OPTIONS)[number]> {
  /** By default area, delay and power. The default `metrics` are er, nmed, mred and wce. */
  readonly costs?: readonly Cost[];
  /** What savings are counted from. By default, an exact circuit for each operation and width. */
  readonly baseline?: string | Circuit;
  /** What `onOutcome` gave in an earlier run with the same options. These candidates are not scored again. */
  readonly finished?: Iterable<Outcome>;
}

/** One circuit of a comparison. `intervals` and `lowerBounds` name the values that are sampled. */
export interface ComparedCircuit extends Omit<Score, "task" | "distribution" | "conventions"> {
  /** A spec without the defaults that all of its family share, or the circuit's name. */
  readonly label: string;
  readonly baseline: string;
  /** For each cost, 1 − cost / the baseline's; absent where the baseline's is 0. */
  readonly savings: Readonly<Record<string, number>>;
}

export interface Baseline {
  readonly circuit: string;
  /** What the circuits that are held against it do, such as "unsigned 8×8-bit multiplier". */
  readonly task: string;
  /** Its costs. */
  readonly values: Readonly<Record<string, number>>;
}

/** Circuits side by side. It is plain data; docs/explore.md defines each field. */
export interface Comparison {
  readonly version: 1;
  readonly measures: readonly Measure[];
  readonly distribution: string;
  readonly conventions: Conventions;
  /** How each cost is estimated. */
  readonly costModel: Readonly<Record<string, string>>;
  readonly baselines: readonly Baseline[];
  readonly circuits: readonly ComparedCircuit[];
  readonly skipped: readonly Skipped[];
}

/**
 * The errors and costs of some circuits, and what each saves against an exact one. It fails if one that is named fails.
 *
 * @example
 * const { circuits } = await compare(["mul/drum:width=8,k=4", "mul/mitchell:width=8"]);
 */
export async function compare(
  circuits: CircuitSource | readonly CircuitSource[],
  options: CompareOptions = {},
): Promise<Comparison> {
  checkOptionNames(options, COMPARE_OPTIONS);
  const candidates = candidatesOf(circuits, options.cells);
  const optional = new Set(candidates.filter(({ isOptional }) => isOptional).map(({ name }) => name));
  const onOutcome = (outcome: Outcome): void | Promise<void> => {
    if (isSkipped(outcome) && !(outcome.cause === "inadmissible" && optional.has(outcome.circuit)))
      throw errorOf(outcome);
    return options.onOutcome?.(outcome);
  };
  return survey(candidates, { ...options, onOutcome });
}

/** The reason, with the circuit's name unless it has it already. */
export function reasonText({ circuit, reason }: Skipped): string {
  return reason.includes(circuit.split(":")[0]) ? reason : `${circuit}: ${reason}`;
}

function errorOf(skipped: Skipped, lead = ""): InexactError {
  return new InexactError(skipped.cause === "inadmissible" ? "spec" : "circuit", lead + reasonText(skipped));
}

/** Scores all that can be scored. The measures that are `needed` join those that the options ask for. */
export async function survey(
  candidates: readonly Candidate[],
  given: CompareOptions,
  needed: readonly string[] = [],
  scoreEach = scoreAll,
): Promise<Comparison> {
  checkRunOptions(given);
  const measures = chooseMeasures(given, needed);
  const ownBaseline = baselineOption(given);
  const options = await withRecordedTrace(given);
  const scoring = scoringOf(options, measures);

  const outcomes = new Map([...(options.finished ?? [])].map((outcome) => [outcome.circuit, outcome]));
  const waiting = candidates.filter(({ name }) => !outcomes.has(name));
  for (const outcome of await scoreEach(waiting, scoring, options)) outcomes.set(outcome.circuit, outcome);
  const ordered = candidates.map(({ name }) => outcomes.get(name)!);
  const [scores, skipped] = [
    ordered.filter((outcome): outcome is Score => !isSkipped(outcome)),
    ordered.filter(isSkipped),
  ];
  if (scores.length === 0) {
    const lead = skipped.length > 1 ? `none of the ${skipped.length} circuits could be scored; for one, ` : "";
    throw errorOf(skipped.find(({ cause }) => cause === "failed") ?? skipped[0], lead);
  }

  const designs = candidates.flatMap(({ name, source }) =>
    "spec" in source && !isSkipped(outcomes.get(name)!) ? source : [],
  );
  const labels = new Map(shortSpecs(designs).map((label, index) => [designs[index].spec, label]));
  const costNames = measures.filter(({ kind }) => kind === "cost").map(({ name }) => name);
  const baselines = new Map<string, Baseline>();
  let priced: CostReport | undefined;
  for (const { task } of scores) {
    const key = taskText(task);
    if (baselines.has(key)) continue;
    const peers = scores.filter((other) => labels.has(other.circuit) && taskText(other.task) === key);
    const circuit =
      ownBaseline ??
      exactBaseline(
        task,
        peers.map((peer) => peer.circuit),
      );
    priced = await cost(circuit, { ...scoring.cost, signal: options.signal });
    baselines.set(key, {
      circuit: circuit.name,
      task: key,
      values: pick(priced, costNames) as Baseline["values"],
    });
  }

  const names = measures.map(({ name }) => name);
  return {
    version: 1,
    measures: measures.map((measure) =>
      measure.kind === "cost" ? { ...measure, unit: priced!.units[measure.name as Cost] } : measure,
    ),
    distribution: scores[0].distribution,
    conventions: scores[0].conventions,
    costModel: pick(priced!.model, costNames),
    baselines: [...baselines.values()],
    circuits: scores.map((score) =>
      rowOf(
        { ...score, notes: [...score.notes, ...notesOn(measures)] },
        labels.get(score.circuit),
        names,
        baselines.get(taskText(score.task))!,
      ),
    ),
    skipped,
  };
}

function chooseMeasures(
  { metrics = DEFAULT_METRICS, costs = DEFAULT_COSTS, measures }: CompareOptions,
  needed: readonly string[],
): Measure[] {
  const all = allMeasures(measures);
  const allCosts = all.filter(({ kind }) => kind === "cost");
  const chosenCosts = listOf(costs).flatMap((name) =>
    name === "all" ? allCosts : findMeasure(allCosts, name, "a cost"),
  );
  const names = [...chooseMetrics(metrics), ...chosenCosts.map(({ name }) => name), ...needed];
  return all.filter(({ name, kind }) => kind === "extra" || names.includes(name));
}

function baselineOption({ baseline, cells }: CompareOptions): Circuit | undefined {
  if (typeof baseline === "string") return designWith(baseline, { cells });
  if (baseline === undefined || baseline?.netlist) return baseline;
  throw new InexactError("option", "the baseline must be a spec string or a circuit");
}

export function errorOptionsOf(options: CompareOptions): AnalyzeOptions {
  return pick(options, [...ERROR_OPTIONS, ...INPUT_OPTIONS]);
}

function scoringOf(options: CompareOptions, measures: readonly Measure[]): Scoring {
  const metrics = measures.filter(({ kind }) => kind === "error").map(({ name }) => name as Metric);
  return {
    error: { ...errorOptionsOf(options), metrics },
    cost: pick(options, [...COST_OPTIONS, ...INPUT_OPTIONS]),
  };
}

function rowOf(score: Score, label: string | undefined, names: readonly string[], baseline: Baseline): ComparedCircuit {
  const { circuit, method, values, intervals, lowerBounds, notes } = score;
  const savings = Object.entries(baseline.values)
    .filter(([, full]) => full > 0)
    .map(([name, full]) => [name, 1 - values[name] / full] as const);
  return {
    circuit,
    label: label ?? circuit,
    method,
    values: pick(values, names) as Score["values"],
    ...(intervals && { intervals, lowerBounds }),
    baseline: baseline.circuit,
    savings: Object.fromEntries(savings),
    notes,
  };
}

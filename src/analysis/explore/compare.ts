import { designWith, type DesignOptions } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { isSwappable, swapOperands } from "../../circuit/swap.js";
import { libraryOf } from "../../mapping/implement.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { pick } from "../../support/objects.js";
import { cost, type CostOptions, type CostReport } from "../cost/cost.js";
import type { Conventions } from "../error/conventions.js";
import type { Metric } from "../error/metrics.js";
import { checkRunOptions, type AnalyzeOptions } from "../error/request.js";
import type { InputOptions } from "../inputs/inputs.js";
import { withRecordedTrace } from "../inputs/recorded.js";
import { exactBaseline, taskText } from "./baseline.js";
import {
  candidatesOf,
  checkLabel,
  isLabelled,
  type Candidate,
  type CircuitSource,
  type Labelled,
} from "./candidates.js";
import { notesOn, type Measure } from "./measures.js";
import { plainName, rowNames, type RowNames } from "./names.js";
import { SWAPPED, withoutRepeats } from "./orders.js";
import { scoreAll, type SurveyOptions } from "./run.js";
import { isSkipped, type Outcome, type Score, type Scoring, type Skipped } from "./score.js";
import { selectMeasures, type Selection, type SelectionOptions } from "./selection.js";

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
const COST_OPTIONS = ["frequency", "glitches", "asDrawn", "liberty"] as const;
/** The errors and the power share these. `samples` is for the errors alone: the cost model knows how many it needs. */
const INPUT_OPTIONS = ["distribution", "mixture", "inputs", "seed"] satisfies (keyof (AnalyzeOptions | CostOptions))[];
export const COMPARE_OPTIONS = [
  ...[...ERROR_OPTIONS, ...COST_OPTIONS, ...INPUT_OPTIONS],
  ...[
    "metrics",
    "costs",
    "show",
    "baseline",
    "cells",
    "finished",
    "measures",
    "onOutcome",
    "threads",
    "signal",
    "onProgress",
  ],
];

/** The options of `compare`. */
export interface CompareOptions
  extends
    SurveyOptions,
    SelectionOptions,
    InputOptions,
    Pick<DesignOptions, "cells">,
    Pick<AnalyzeOptions, (typeof ERROR_OPTIONS)[number]>,
    Pick<CostOptions, (typeof COST_OPTIONS)[number]> {
  /** What savings are counted from. By default, an exact circuit for each operation and width. */
  readonly baseline?: string | Circuit | Labelled<string | Circuit>;
  /** What `onOutcome` gave in an earlier run with the same options. These candidates are not scored again. */
  readonly finished?: Iterable<Outcome>;
}

/** One circuit of a comparison. `intervals` and `lowerBounds` name the values that are sampled. */
export interface ComparedCircuit extends Omit<Score, "task" | "distribution" | "conventions">, RowNames {
  readonly baseline: string;
  /** For each cost, 1 − cost / the baseline's; absent where the baseline's is 0. */
  readonly savings: Readonly<Record<string, number>>;
}

export interface Baseline {
  readonly circuit: string;
  /** What a paper's table calls it. */
  readonly name: string;
  /** What the circuits that are held against it do, such as "unsigned 8×8-bit multiplier". */
  readonly task: string;
  /** Its costs, and what is derived from them alone. */
  readonly values: Readonly<Record<string, number>>;
}

/** Circuits side by side. It is plain data; docs/explore.md defines each field. */
export interface Comparison {
  readonly version: 1;
  readonly measures: readonly Measure[];
  /** The measures that its table shows, if `show` chose them. */
  readonly columns?: readonly string[];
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

/** Scores all that can be scored. */
export async function survey(
  candidates: readonly Candidate[],
  given: CompareOptions,
  { book, columns }: Selection = selectMeasures(given),
  scoreEach = scoreAll,
): Promise<Comparison> {
  checkRunOptions(given);
  const measures = book.used;
  const ownBaseline = baselineOption(given);
  const options = await withRecordedTrace(given);
  const liberty = options.liberty === undefined ? undefined : await libraryOf(options);
  const scoring = scoringOf({ ...options, liberty }, measures);

  const outcomes = new Map([...(options.finished ?? [])].map((outcome) => [outcome.circuit, outcome]));
  const waiting = candidates.filter(({ name }) => !outcomes.has(name));
  for (const outcome of await scoreEach(waiting, scoring, options)) outcomes.set(outcome.circuit, outcome);
  const listed = withoutRepeats(candidates, outcomes);
  const ordered = listed.map(({ name }) => outcomes.get(name)!);
  const [scores, skipped] = [
    ordered.filter((outcome): outcome is Score => !isSkipped(outcome)),
    ordered.filter(isSkipped),
  ];
  if (scores.length === 0) {
    const lead = skipped.length > 1 ? `none of the ${skipped.length} circuits could be scored; for one, ` : "";
    throw errorOf(skipped.find(({ cause }) => cause === "failed") ?? skipped[0], lead);
  }

  const scored = listed.filter(({ name }) => !isSkipped(outcomes.get(name)!));
  const designs = new Set(scored.filter(({ source }) => "spec" in source).map(({ name }) => name));
  const rows = rowNames(scored.filter(({ original }) => !original));
  for (const { name, original } of scored) {
    const row = original && rows.get(original.name);
    if (row) rows.set(name, { ...row, label: row.label + SWAPPED, name: row.name + SWAPPED });
  }
  const costNames = measures.filter(({ kind }) => kind === "cost").map(({ name }) => name);
  const baselines = new Map<string, Baseline>();
  let priced: CostReport | undefined;
  for (const { task } of scores) {
    const key = taskText(task);
    if (baselines.has(key)) continue;
    const peers = scores.filter((other) => designs.has(other.circuit) && taskText(other.task) === key);
    const circuit =
      ownBaseline?.circuit ??
      exactBaseline(
        task,
        peers.map((peer) => peer.circuit),
      );
    const price = (one: Circuit): Promise<CostReport> => cost(one, { ...scoring.cost, signal: options.signal });
    priced = await price(circuit);
    // The baseline gets the better order of its operands if the candidates do.
    const swapped =
      listed.some(({ original }) => original) && isSwappable(circuit) && (await price(swapOperands(circuit)));
    if (swapped && swapped.energy < priced.energy) priced = swapped;
    baselines.set(key, {
      circuit: circuit.name,
      name: ownBaseline?.label ?? "Exact",
      task: key,
      values: pick(priced, costNames) as Baseline["values"],
    });
  }

  const names = measures.map(({ name }) => name);
  return {
    version: 1,
    measures: book.withUnits(priced!.units),
    ...(columns && { columns }),
    distribution: scores[0].distribution,
    conventions: scores[0].conventions,
    costModel: pick(priced!.model, costNames),
    baselines: [...baselines.values()].map((baseline) => ({
      ...baseline,
      values: book.complete({ values: baseline.values, savings: {} }).values,
    })),
    circuits: scores.map((score) =>
      book.complete(
        rowOf(
          { ...score, notes: [...score.notes, ...notesOn(measures)] },
          rows.get(score.circuit)!,
          names,
          baselines.get(taskText(score.task))!,
        ),
      ),
    ),
    skipped,
  };
}

function baselineOption({ baseline, cells }: CompareOptions): Labelled<Circuit> | undefined {
  if (baseline === undefined) return undefined;
  const given = isLabelled(baseline) ? baseline.circuit : baseline;
  const circuit = typeof given === "string" ? designWith(given, { cells }) : given;
  if (!circuit?.netlist) throw new InexactError("option", "the baseline must be a spec string or a circuit");
  const label = isLabelled(baseline)
    ? checkLabel(baseline.label, circuit.name)
    : `${plainName(circuit.name)} (baseline)`;
  return { label, circuit };
}

export function errorOptionsOf(options: CompareOptions): AnalyzeOptions {
  return pick(options, [...ERROR_OPTIONS, ...INPUT_OPTIONS]) as AnalyzeOptions;
}

function scoringOf(options: CompareOptions, measures: readonly Measure[]): Scoring {
  const metrics = measures.filter(({ kind }) => kind === "error").map(({ name }) => name as Metric);
  return {
    // An analysis needs a metric, even for a table of costs alone.
    error: { ...errorOptionsOf(options), metrics: metrics.length > 0 ? metrics : ["er"] },
    cost: pick(options, [...COST_OPTIONS, ...INPUT_OPTIONS]),
  };
}

function rowOf(score: Score, naming: RowNames, names: readonly string[], baseline: Baseline): ComparedCircuit {
  const { circuit, method, values, intervals, lowerBounds, wceAtMost, notes } = score;
  const savings = Object.entries(baseline.values)
    .filter(([cost, full]) => full > 0 && cost in values)
    .map(([cost, full]) => [cost, 1 - values[cost] / full] as const);
  return {
    circuit,
    ...naming,
    method,
    values: pick(values, names) as Score["values"],
    ...(intervals && { intervals, lowerBounds }),
    ...(wceAtMost !== undefined && { wceAtMost }),
    baseline: baseline.circuit,
    savings: Object.fromEntries(savings),
    notes,
  };
}

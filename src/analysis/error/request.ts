import type { Circuit } from "../../circuit/circuit.js";
import { isOperation, type Comparison } from "../../engine/comparison/comparison.js";
import type { RunOptions } from "../../runtime/pool.js";
import type { Needs } from "../../engine/scoring/tally.js";
import { checkAbortSignal, checkChoice, checkFlags, checkInteger, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { inputsOf, type InputOptions, type Inputs } from "../inputs/inputs.js";
import { conventionsOf, divisorOf, type ConventionOptions, type Conventions } from "./conventions.js";
import { chooseMetrics, METRICS, type Metric } from "./metrics.js";
import { comparisonOf, nameOf, type Behaviour, type SubjectOptions } from "./subject.js";

export const METHODS = ["auto", "exhaustive", "symbolic", "sample"] as const;
export const BACKENDS = ["simd", "js"] as const;

/** What an analysis is about to do. */
export interface Plan {
  /** The way that was chosen, in words. */
  readonly explanation: string;
  /** The time expected, on `threads` threads; 0 for a stream, whose length is not known. */
  readonly seconds: number;
  readonly threads: number;
}

/** The options of `analyze`, named like the command's flags. */
export interface AnalyzeOptions<Asked extends Metric = Metric>
  extends SubjectOptions, ConventionOptions, InputOptions, RunOptions {
  /** By default `auto`, which is exact up to 32 input bits, and beyond that wherever it can be in about a minute. */
  readonly method?: (typeof METHODS)[number];
  /** How many samples to draw, if any are drawn: by default, a million. With `precision`, the most to draw. */
  readonly samples?: number;
  /** The same seed gives the same samples. By default, 1. */
  readonly seed?: number;
  /** Samples until each mean's 95% interval is within this fraction of it. */
  readonly precision?: number;
  /** By default, all but `hamming`. Asking for fewer can save time. */
  readonly metrics?: readonly Asked[] | "all";
  /** By default, the kernels wherever they can do the work. */
  readonly backend?: (typeof BACKENDS)[number];
  /** Adds a histogram of the errors, of at most this many bins (64 for `true`). */
  readonly histogram?: boolean | number;
  /** Adds the error rate of each result bit. */
  readonly bitErrors?: boolean;
  /** Adds the share of inputs within each of these relative errors. */
  readonly within?: readonly number[];
  /** Adds the error rate and MRED for each bit length of the exact result. */
  readonly byMagnitude?: boolean;
  /** Called once the way is chosen, before the work starts; and again if `auto` goes on in another way. */
  readonly onPlan?: (plan: Plan) => void;
}

export const OPTION_NAMES = Object.keys({
  op: true,
  signed: true,
  against: true,
  overflow: true,
  width: true,
  bigint: true,
  zero: true,
  norm: true,
  preset: true,
  threads: true,
  signal: true,
  onProgress: true,
  distribution: true,
  mixture: true,
  inputs: true,
  method: true,
  samples: true,
  seed: true,
  precision: true,
  metrics: true,
  backend: true,
  histogram: true,
  bitErrors: true,
  within: true,
  byMagnitude: true,
  onPlan: true,
} satisfies Record<keyof AnalyzeOptions, true>);

const MAX_THREADS = 1024;
const MAX_SAMPLES = 10 ** 12;
const MAX_SEED = 2 ** 32 - 1;
const DEFAULT_BINS = 64;
const MAX_BINS = 65536;

/** An analysis with its options checked: all that a method needs. */
export interface Request {
  readonly name: string;
  readonly referenceName: string;
  readonly comparison: Comparison;
  readonly inputs: Inputs;
  readonly metrics: readonly Metric[];
  readonly conventions: Conventions;
  readonly needs: Needs;
  readonly options: AnalyzeOptions;
}

/** A caller that makes many requests can share their inputs through `inputsFor`. */
export function requestOf(subject: Circuit | Behaviour, options: AnalyzeOptions, inputsFor = inputsOf): Request {
  checkOptionNames(options, OPTION_NAMES);
  if (options.method !== undefined) checkChoice("method", options.method, METHODS);
  if (options.backend !== undefined) checkChoice("backend", options.backend, BACKENDS);
  checkRunOptions(options);
  checkSampling(options);
  checkFlags({ bitErrors: options.bitErrors, byMagnitude: options.byMagnitude });

  const comparison = comparisonOf(subject, options);
  const conventions = conventionsOf(comparison, options);
  const metrics = chooseMetrics(options.metrics);
  const isNeeded = (part: string): boolean => metrics.some((name) => METRICS[name].needs === part);
  const needs = {
    squares: isNeeded("squares"),
    relative: isNeeded("relative"),
    divisor: divisorOf(comparison, conventions),
    bitErrors: isNeeded("bitErrors") || Boolean(options.bitErrors),
    histogramBins: binsOf(options.histogram),
    within: limitsOf(options.within),
    magnitudes: Boolean(options.byMagnitude),
  };
  const { reference } = comparison;
  const referenceName = isOperation(reference) ? reference.kind : nameOf(options.against!);
  const inputs = inputsFor(comparison.operands, options);
  return { name: nameOf(subject), referenceName, comparison, inputs, metrics, conventions, needs, options };
}

export function checkRunOptions({ threads, signal }: RunOptions): void {
  checkAbortSignal(signal);
  if (threads !== undefined) checkInteger("threads", threads, 1, MAX_THREADS);
}

function checkSampling({ samples, seed, precision }: AnalyzeOptions): void {
  if (samples !== undefined) checkInteger("samples", samples, 1, MAX_SAMPLES);
  if (seed !== undefined) checkInteger("seed", seed, 0, MAX_SEED);
  if (precision !== undefined && !(typeof precision === "number" && precision > 0 && precision < 1))
    throw new InexactError("option", `precision must be above 0 and below 1, as in 0.01 for 1%; got ${precision}`);
}

function binsOf(histogram: boolean | number = false): number {
  if (typeof histogram === "boolean") return histogram ? DEFAULT_BINS : 0;
  return checkInteger("the histogram's bins", histogram, 4, MAX_BINS) & ~1;
}

function limitsOf(within: readonly number[] = []): readonly number[] {
  if (Array.isArray(within) && within.every((limit) => Number.isFinite(limit) && limit >= 0))
    return [...(within as number[])];
  throw new InexactError("option", `within must be a list of relative errors from 0 up; got ${String(within)}`);
}

import { isOperation } from "../../engine/comparison/comparison.js";
import { pauseFor } from "../../runtime/pause.js";
import type { Distribution } from "../../engine/inputs/distribution.js";
import { runShards } from "../../engine/jobs.js";
import { threadsFor, type Progress } from "../../runtime/pool.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import { planSamples, scoringSeconds, type Scoring } from "../../engine/weighted/job.js";
import { searchPeaks } from "../../engine/weighted/search.js";
import { EXTREMES, mergeWeighted, recordOf, type Extreme, type WeightedTally } from "../../engine/weighted/tally.js";
import { formatInteger, formatPercent } from "../../support/format.js";
import { backendFor } from "./backend.js";
import { controlsOf, sharpened, type Batch } from "./control-variates.js";
import { findingFromWeighted } from "./from-weighted.js";
import { isUnsettled, meanIntervals, metricIntervals, type Interval } from "./intervals.js";
import { METRICS, type Figures, type Metric } from "./metrics.js";
import type { Breakdowns, Finding } from "./report.js";
import type { Request } from "./request.js";

const DEFAULT_SAMPLES = 1_000_000;
const DEFAULT_SEED = 1;
/** With `precision`: the samples of the first round, how fast rounds may grow, and the default limit on one thread. */
const FIRST_ROUND = 16 * BLOCK_INPUTS;
const GROWTH = { least: 1.25, most: 64 };
const PRECISION_SECONDS = 60;
/** The parts of a round from which the slopes of control variates are taken. */
const BATCHES = 128;
/** The search tries one input for this many samples, within bounds. */
const SAMPLES_PER_TRY = 64;
const TRIES = { least: 64, most: 32768 };

/**
 * Estimates from stratified samples. The search for the worst case also starts from `suspects`. Figures that are
 * `known` exactly are kept, and serve as control variates.
 */
export async function analyzeBySampling(
  request: Request,
  distribution: Distribution,
  suspects: readonly bigint[] = [],
  known: Partial<Figures> = {},
): Promise<Finding> {
  const { comparison, needs, options, metrics } = request;
  const { seed = DEFAULT_SEED } = options;
  const backend = backendFor(request, Infinity);
  const scoring = { comparison, needs, distribution, usesKernels: backend.backend === "simd" };
  const { tally, samples } = await draw(request, scoring, seed, known);

  const goals: Extreme[] = needs.relative ? ["distance", "relative", "distance", "relative"] : ["distance", "distance"];
  const starts = [...suspects, ...Object.values(tally.extremes).filter((input) => input !== undefined)];
  const tries = clamp(samples / SAMPLES_PER_TRY, TRIES);
  const peaks = await searchPeaks(
    scoring,
    { starts, goals: [...goals, "size"], tries, seed },
    pauseFor(options.signal),
  );
  const raised = recordOf(EXTREMES, (key) => ({ ...tally.moments[key], largest: Number(peaks[key].value) }));
  const searched = {
    ...tally,
    moments: { ...tally.moments, ...raised },
    extremes: recordOf(EXTREMES, (key) => peaks[key].input),
  };

  const found = findingFromWeighted(request, searched, "sample");
  const { figures, intervals } = estimatesOf(request, tally, found.figures, known);
  return {
    method: "sampled",
    ...backend,
    ...found,
    figures,
    worstRelativeInput: peaks.relative.input,
    sampling: { samples, seed, estimated: [...metrics, ...(Object.keys(found.breakdowns) as (keyof Breakdowns)[])] },
    intervals,
    lowerBounds: metrics.filter((name) => METRICS[name].isExtreme),
    notes: [...found.notes, ...cautions(request, searched, samples, known)],
  };
}

/** The figures of a sample with the known ones in their place, and the intervals of the means that are asked for. */
function estimatesOf(
  request: Request,
  tally: WeightedTally,
  sampled: Figures,
  known: Partial<Figures>,
): { figures: Figures; intervals: Partial<Record<Metric, Interval>> } {
  const figures = { ...sampled, ...known };
  const points = Object.entries(known).map(([name, value]) => [name, [value, value]] as const);
  const ends = { ...meanIntervals(request, tally), ...Object.fromEntries(points) };
  const means = request.metrics.filter((name) => !METRICS[name].isExtreme);
  return { figures, intervals: metricIntervals(figures, ends, means) };
}

/** Draws in rounds, each as long as the last says is needed. No round depends on the clock or the threads. */
async function draw(
  request: Request,
  scoring: Scoring,
  seed: number,
  known: Partial<Figures>,
): Promise<{ tally: WeightedTally; samples: number }> {
  const { options } = request;
  const { precision } = options;
  const limit =
    options.samples ?? (precision ? wholeBlocks(PRECISION_SECONDS / scoringSeconds(scoring)) : DEFAULT_SAMPLES);
  const longest = planSamples(scoring, { seed, from: 0, to: limit });
  const threads = threadsFor(longest, options.threads);
  const amount = `${precision ? `until within ${formatPercent(precision)}, at most ` : ""}${formatInteger(limit)} samples`;
  const explanation = `draw ${amount}, stratified by operand magnitude, then search for the worst case`;
  options.onPlan?.({ explanation, seconds: longest.seconds / threads, threads });

  const controls = controlsOf(request, known);
  const hasControls = Object.keys(controls).length > 0;
  const batches: Batch[] = [];
  let tally: WeightedTally | undefined;
  let [from, to] = [0, precision ? Math.min(FIRST_ROUND, limit) : limit];
  // The end is only known once it is reached. Until then, progress is toward the best guess, and never goes back.
  let [expected, shown] = [limit, 0];
  const start = performance.now();
  const onProgress = ({ done }: Progress): void => {
    shown = Math.max(shown, (from + done * (to - from)) / expected);
    options.onProgress?.({ done: shown, secondsLeft: ((performance.now() - start) / 1000) * (1 / shown - 1) });
  };
  for (;;) {
    const job = planSamples(scoring, { seed, from, to }, hasControls ? BATCHES : 1);
    for await (const shard of runShards(job, { ...options, onProgress })) {
      tally = mergeWeighted(tally, shard);
      if (hasControls) batches.push(shard.moments);
    }
    const sharp = sharpened(tally!, batches, controls);
    const excess = precision ? precisionOf(request, sharp, known) / precision : 0;
    if (excess <= 1 || to === limit) return { tally: sharp, samples: to };
    const growth = 1.1 * excess ** 2;
    [from, to] = [to, Math.min(wholeBlocks(to * clamp(growth, GROWTH)), limit)];
    expected = Math.min(1.01 * Math.max(from * growth, to), limit);
  }
}

/** The farthest that an interval of a mean asked for reaches, over that mean; or for the bias, which may be 0, over `med`. */
function precisionOf(request: Request, tally: WeightedTally, known: Partial<Figures>): number {
  if (tally.wrong === 0) return Infinity;
  const { figures, intervals } = estimatesOf(request, tally, findingFromWeighted(request, tally).figures, known);
  const means = request.metrics.filter((name) => !METRICS[name].isExtreme);
  const scales = { ...figures, bias: figures.med, variance: figures.mse };
  const reaches = means.map((name) => {
    const [[low, high], value] = [intervals[name]!, METRICS[name].from(figures)];
    return Math.max(value - low, high - value) / Math.abs(METRICS[name].from(scales));
  });
  return Math.max(0, ...reaches);
}

function cautions(request: Request, tally: WeightedTally, samples: number, known: Partial<Figures>): string[] {
  const { precision } = request.options;
  const means = [tally.moments.distance, ...(request.needs.squares ? [tally.moments.square] : [])];
  const notes: string[] = [];
  if (tally.wrong === 0 && tally.extremes.distance !== undefined)
    notes.push("no sample had an error, but the search found one: errors are rare, and the means are not truly 0");
  else if (tally.wrong === 0) notes.push("no sample had an error, which does not prove that there is none");
  else if (means.some((of) => isUnsettled(tally, of)))
    notes.push(
      "a few samples hold most of the error, so some intervals allow for errors as large as the ports do; more samples will narrow them",
    );
  if (known.normaliser === undefined && mayMissNormaliser(request))
    notes.push("nmed and nbias divide by the largest |exact| that a search found, which their intervals take on trust");
  if (precision && precisionOf(request, tally, known) > precision)
    notes.push(
      `stopped at ${formatInteger(samples)} samples, short of a precision of ${formatPercent(precision)}: raise samples to go on`,
    );
  return notes;
}

/** Plain arithmetic peaks at a corner of the inputs. Anything else may peak where a distribution hardly ever goes. */
function mayMissNormaliser({ comparison, conventions, metrics, options }: Request): boolean {
  const isNormalised = conventions.norm === "largest" && metrics.some((name) => name === "nmed" || name === "nbias");
  const peaksAtCorner = isOperation(comparison.reference) && !comparison.overflow;
  return isNormalised && !peaksAtCorner && (options.distribution ?? options.mixture) !== undefined;
}

function wholeBlocks(samples: number): number {
  return Math.ceil(samples / BLOCK_INPUTS) * BLOCK_INPUTS;
}

function clamp(value: number, { least, most }: { least: number; most: number }): number {
  return Math.min(Math.max(value, least), most);
}

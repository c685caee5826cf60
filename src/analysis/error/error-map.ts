import type { Circuit, OperandShape } from "../../circuit/circuit.js";
import { inputBits } from "../../engine/comparison/comparison.js";
import { cellSums, mergeCells, planMap, type CellSums } from "../../engine/scoring/error-map.js";
import { uniformDistribution } from "../../engine/inputs/distribution.js";
import { runShards } from "../../engine/jobs.js";
import { scoringSeconds } from "../../engine/weighted/job.js";
import { range, sum } from "../../support/arrays.js";
import { checkChoice, checkInteger, checkOptions } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatDuration } from "../../support/format.js";
import { backendFor } from "./backend.js";
import { requestOf, type AnalyzeOptions } from "./request.js";
import type { Behaviour, SubjectOptions } from "./subject.js";

const MEANS = {
  bias: ({ error, weight }, unit) => (unit * error) / weight,
  med: ({ distance, weight }, unit) => (unit * distance) / weight,
  mred: ({ relative, relativeWeight }) => relative / relativeWeight,
  er: ({ wrong, weight }) => wrong / weight,
  wce: ({ worst, weight }, unit) => (weight > 0 ? unit * worst : NaN),
} satisfies Record<string, (sums: CellSums, unit: number) => number>;

export type MapMetric = keyof typeof MEANS;
export const MAP_METRICS = Object.keys(MEANS) as MapMetric[];

/** The options of `errorMap`. */
export interface ErrorMapOptions
  extends SubjectOptions, Pick<AnalyzeOptions, "zero" | "backend" | "seed" | "threads" | "signal" | "onProgress"> {
  /** The most cells along an operand: a power of two up to 512. By default 256, or 128 in a sampled map. */
  readonly bins?: number;
  /** By default `auto`, which sweeps every input if that takes a second or two, and samples otherwise. */
  readonly method?: "auto" | "exhaustive" | "sample";
  /** By default 2^22, or 2^20 in JavaScript. */
  readonly samples?: number;
}

/** The error over the plane of the first two operands. Any further operand is averaged over. */
export interface ErrorMap {
  readonly circuit: string;
  readonly method: "exhaustive" | "sampled";
  /** How many inputs, or samples, the cells hold together. */
  readonly inputs: number;
  /** Across, then up if there is a second operand. Each one's values are cut into `bins` equal runs. */
  readonly axes: readonly (Required<OperandShape> & { readonly bins: number })[];
  /** Row by row from the least values; `NaN` where no input counts. In a sampled map `wce` is a lower bound. */
  readonly cells: Readonly<Record<MapMetric, Float64Array>>;
}

const SWEEP_SECONDS = 1.5;
const MAX_SECONDS = 24 * 3600;
const MAX_BINS = 512;
const DEFAULT_BINS = { exhaustive: 256, sampled: 128 };
const DEFAULT_SAMPLES = { simd: 2 ** 22, js: 2 ** 20 };

/** Where a circuit errs: its metrics in each cell of a grid over the operands. */
export async function errorMap(subject: Circuit | Behaviour, options: ErrorMapOptions = {}): Promise<ErrorMap> {
  checkOptions(options);
  const { bins, method = "auto", ...rest } = options;
  checkChoice("the method of a map", method, ["auto", "exhaustive", "sample"]);
  if (bins !== undefined && !Number.isInteger(Math.log2(checkInteger("bins", bins, 2, MAX_BINS))))
    throw new InexactError("option", `bins must be a power of two; got ${bins}`);
  const request = requestOf(subject, { ...rest, metrics: ["mred"] });
  const { name, comparison, needs, inputs } = request;
  if (inputs.description !== "uniform")
    throw new InexactError("option", "a map covers all operands alike, so it takes no distribution or trace");

  const { backend } = backendFor(request, Infinity);
  const distribution = uniformDistribution(comparison.operands);
  const scoring = { comparison, needs, distribution, usesKernels: backend === "simd" };
  const seconds = 2 ** inputBits(comparison) * scoringSeconds(scoring);
  const sweeps = method === "auto" ? seconds <= SWEEP_SECONDS : method === "exhaustive";
  if (sweeps && seconds > MAX_SECONDS)
    throw new InexactError("limit", `a map of every input of ${name} would take ${formatDuration(seconds)}: sample it`);

  const { samples = DEFAULT_SAMPLES[backend], seed = 1 } = options;
  const used = sweeps ? "exhaustive" : "sampled";
  const axes = comparison.operands
    .slice(0, 2)
    .map((operand) => ({ ...operand, bins: Math.min(bins ?? DEFAULT_BINS[used], 2 ** operand.width) }));
  const cellBits = axes.map(({ bins }) => Math.log2(bins));
  let total: Float64Array | undefined;
  for await (const shard of runShards(planMap(scoring, cellBits, sweeps ? undefined : { samples, seed }), options))
    total = total ? mergeCells(total, shard) : shard;

  const sums = range(2 ** sum(cellBits)).map((cell) => cellSums(total!, cell ^ signBits(axes)));
  const unit = 2 ** -comparison.fractionBits;
  const cells = MAP_METRICS.map((metric) => [metric, Float64Array.from(sums, (cell) => MEANS[metric](cell, unit))]);
  return {
    circuit: name,
    method: used,
    inputs: sum(sums.map(({ weight }) => weight)),
    axes,
    cells: Object.fromEntries(cells) as ErrorMap["cells"],
  };
}

/** Flipping these bits of a cell's number puts the negative values first. */
function signBits(axes: ErrorMap["axes"]): number {
  return axes.reduceRight((high, { signed, bins }) => high * bins + (signed ? bins / 2 : 0), 0);
}

import tensors from "#wasm/tensors";
import { Pool, type RunOptions } from "../../runtime/pool.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { checkRunOptions } from "../../analysis/error/request.js";
import { sum } from "../../support/arrays.js";
import { checkObject } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatNumber, formatPercent } from "../../support/format.js";
import { Feed, type DataOptions, type DataSet } from "../data/data-set.js";
import type { Multiplier } from "../multiplier.js";
import type { Model } from "../onnx/graph.js";
import { multiplicationsOf, type Layer } from "../plan/layer.js";
import { planModel, type Plan } from "../plan/plan.js";
import type { Quantizer } from "../plan/values.js";
import { RUNNERS, type Inference } from "./job.js";

export interface SessionOptions extends DataOptions, RunOptions {
  /** By default the kernels run wherever the runtime has Wasm SIMD. Both give the same results. */
  readonly backend?: "simd" | "js";
}

export const SESSION_OPTIONS = ["count", "mean", "std", "backend", "threads", "signal", "onProgress"];

/** A multiplier for each layer. */
export type Assignment = readonly Multiplier[];

export interface Outcome {
  readonly predictions: Int32Array;
  /** The sum of the squares by which the scores differ from those of the run's first assignment. */
  readonly drift: number;
  /** For each layer, if they were counted: how often each pair of codes was multiplied, at 256 · weight + activation. */
  readonly pairs: readonly Float64Array[];
}

const pool = /* @__PURE__ */ new Pool({
  name: "network",
  script: () => import("#embedded/network"),
  runners: RUNNERS,
  binary: tensors,
});

/** A batch repays the kernels' setting up of each weight, and bounds the memory. */
const BATCH = { mostSamples: 64, bytes: 2 ** 24 };
const SECONDS_PER_PRODUCT = { simd: 1e-10, js: 2e-9 };

/** A model with its data, which can be run with any multipliers. */
export class Session {
  readonly layers: readonly Layer[];
  readonly backend: "simd" | "js";
  readonly #plan: Plan;
  readonly #options: RunOptions;
  #hasSeenData = false;

  static async of(model: Model, data: DataSet, options: SessionOptions): Promise<Session> {
    checkObject("the model", "what readModel or parseModel gives", model, "graph");
    checkRunOptions(options);
    return new Session(model, await Feed.of(model, data, options), options);
  }

  private constructor(
    readonly model: Model,
    readonly feed: Feed,
    { backend, threads, signal, onProgress }: SessionOptions,
  ) {
    this.backend = chooseBackend(backend, { binary: tensors }).kernels ? "simd" : "js";
    this.#plan = planModel(model, feed.shape);
    this.#options = { threads, signal, onProgress };
    this.layers = this.#plan.layers;
    const { classes } = this.#plan;
    const odd = feed.labels?.findIndex((label) => label >= classes) ?? -1;
    if (odd >= 0)
      throw new InexactError(
        "option",
        `${model.name} has ${classes} classes, counted from 0, but label ${odd + 1} is ${feed.labels![odd]}`,
      );
  }

  /**
   * Runs every assignment on the samples at the rising `indices`, in one pass through the data. Neighbours share the
   * work of the first layers, as far as they agree. The operands of assignment `counted` are counted.
   */
  async run(
    assignments: readonly Assignment[],
    { indices = this.everySample(), counted = -1 } = {},
  ): Promise<Outcome[]> {
    const { layers } = this;
    const size = Math.max(1, Math.min(BATCH.mostSamples, Math.floor(BATCH.bytes / this.#plan.sampleBytes)));
    const products = indices.length * assignments.length * sum(layers.map(multiplicationsOf));
    const job: Inference = {
      kind: "inference",
      shards: Math.ceil(indices.length / size),
      seconds: products * SECONDS_PER_PRODUCT[this.backend],
      model: this.model,
      shape: this.feed.shape,
      usesKernels: this.backend === "simd",
      trials: assignments.map((assignment, trial) => ({
        tables: layers.map((layer, index) => assignment[index].tableFor(layer)),
        countsOperands: trial === counted,
      })),
    };
    const outcomes = assignments.map(() => ({ predictions: new Int32Array(indices.length), drift: 0 }));
    const counts: Float64Array[] = [];
    const batches = this.feed.batches(indices, size);
    const inputOf = async (): Promise<Float32Array> => this.#inspected((await batches.next()).value!);
    try {
      let first = 0;
      for await (const results of pool.inOrder(job, { ...this.#options, inputOf })) {
        results.forEach(({ predictions, drift, operands }, trial) => {
          outcomes[trial].predictions.set(predictions, first);
          outcomes[trial].drift += drift;
          operands.forEach((more, layer) => addTo((counts[layer] ??= new Float64Array(more.length)), more));
        });
        first += size;
      }
    } finally {
      await batches.return();
    }
    const pairs = counts.map((byTap, index) => pairsOf(layers[index], byTap));
    return outcomes.map((outcome, trial) => ({ ...outcome, pairs: trial === counted ? pairs : [] }));
  }

  everySample(): Int32Array {
    return new Int32Array(this.feed.count).map((_, index) => index);
  }

  #inspected(batch: Float32Array): Float32Array {
    const { inputQuantizer } = this.#plan;
    const note = !this.#hasSeenData && inputQuantizer && noteOnRange(batch, inputQuantizer);
    if (note) this.feed.notes.add(note);
    this.#hasSeenData = true;
    return batch;
  }
}

function addTo(totals: Float64Array, counts: Uint32Array): void {
  for (let at = 0; at < totals.length; at++) totals[at] += counts[at];
}

/** Each weight has met the activations that its tap has. */
function pairsOf({ weights, offsets, channels, groups }: Layer, byTap: Float64Array): Float64Array {
  const pairs = new Float64Array(256 * 256);
  const taps = offsets.length;
  const uses = new Uint32Array(256);
  for (let group = 0, perGroup = channels / groups; group < groups; group++) {
    for (let tap = 0; tap < taps; tap++) {
      uses.fill(0);
      for (let channel = group * perGroup; channel < (group + 1) * perGroup; channel++)
        uses[weights[channel * taps + tap]]++;
      for (let weight = 0, from = 256 * (group * taps + tap); weight < 256; weight++) {
        if (uses[weight] > 0)
          for (let code = 0; code < 256; code++) pairs[256 * weight + code] += uses[weight] * byTap[from + code];
      }
    }
  }
  return pairs;
}

/** Data that is scaled otherwise than the model's calibration was gives poor accuracy, and no other sign. */
function noteOnRange(values: Float32Array, { scale, zeroCode }: Quantizer): string | undefined {
  const [low, high] = [-zeroCode * scale, (255 - zeroCode) * scale];
  let [least, most, outside] = [Infinity, -Infinity, 0];
  for (const value of values) {
    least = Math.min(least, value);
    most = Math.max(most, value);
    if (value < low - scale || value > high + scale) outside++;
  }
  const share = outside / values.length;
  if (share < 0.05 && most - least > (high - low) / 16) return undefined;
  const [ours, theirs] = [
    [least, most],
    [low, high],
  ].map((ends) => ends.map((end) => formatNumber(end, 3)).join(" to "));
  const clipped = share > 0 ? `, so ${formatPercent(share, 2)} of the values are clipped` : "";
  return `the first samples run from ${ours} and the model was calibrated for ${theirs}${clipped}: the data may need another mean and std`;
}

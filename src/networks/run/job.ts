// Runs a model on a batch of samples, once for each way of giving multipliers to its layers.
import type { Kernels } from "#abi/tensors";
import type { Job, JobRunner } from "../../runtime/job.js";
import type { Model, Numbers, Shape } from "../onnx/graph.js";
import { planModel } from "../plan/plan.js";
import { constantOf, type Step } from "../plan/values.js";
import { kernelRunner, scriptRunner, type ProductTable } from "./multiply.js";

export interface Trial {
  /** One for each layer. Only what follows a layer whose table is not that of the trial before is computed anew. */
  readonly tables: readonly ProductTable[];
  readonly countsOperands: boolean;
}

/** A shard is a batch, whose samples are its input. */
export interface Inference extends Job {
  readonly kind: "inference";
  readonly model: Model;
  readonly shape: Shape;
  readonly trials: readonly Trial[];
  readonly usesKernels: boolean;
}

export interface BatchResult {
  readonly predictions: Int32Array;
  /** The sum of the squares by which the scores differ from those of the first trial. */
  readonly drift: number;
  /** For each layer, if they were asked for: how often each tap met each activation. */
  readonly operands: readonly Uint32Array[];
}

const runInference: JobRunner<Inference, BatchResult[], Kernels, Float32Array> = (job, emptyMachine) => {
  const {
    steps: [first, ...steps],
    layers,
    classes,
  } = planModel(job.model, job.shape);
  const runners = steps.map(
    ({ layer, quantizer }) =>
      layer && (job.usesKernels ? kernelRunner(layer, quantizer, emptyMachine) : scriptRunner(layer, quantizer)),
  );
  const tensors = new Map<Step, Numbers>();

  return (_, input) => {
    const samples = input.length / first.size;
    tensors.set(first, input);
    for (const step of steps) {
      if (tensors.get(step)?.length !== samples * step.size) tensors.set(step, new step.Values(samples * step.size));
    }
    const scores = tensors.get(steps.at(-1)!)!;
    let firstScores: Numbers | undefined;

    return job.trials.map(({ tables, countsOperands }, trial) => {
      const earlier = job.trials[trial - 1]?.tables;
      const changed = new Set(earlier && !countsOperands ? [] : [first]);
      const operands: Uint32Array[] = [];
      steps.forEach((step, index) => {
        const layer = step.layer ? layers.indexOf(step.layer) : -1;
        if (!step.inputs.some((from) => changed.has(from)) && tables[layer] === earlier?.[layer]) return;
        changed.add(step);
        const runner = runners[index];
        if (!runner) return computeEach(step, samples, tensors);
        const [from, out] = [tensors.get(step.inputs[0]) as Uint8Array, tensors.get(step)!];
        const counts = runner({ input: from, samples, out, table: tables[layer], countsOperands });
        if (counts) operands[layer] = counts;
      });
      firstScores ??= scores.slice();
      return { predictions: largestOf(scores, classes), drift: squaredDistance(scores, firstScores), operands };
    });
  };
};

export const RUNNERS = { inference: runInference };

function computeEach(step: Step, samples: number, tensors: ReadonlyMap<Step, Numbers>): void {
  for (let sample = 0; sample < samples; sample++) {
    const partOf = (of: Step): Numbers =>
      of.isConstant ? constantOf(of) : tensors.get(of)!.subarray(sample * of.size, (sample + 1) * of.size);
    step.compute!(partOf(step), ...step.inputs.map(partOf));
  }
}

/** For each sample, the class with the largest score: the first, of equals. */
function largestOf(scores: Numbers, classes: number): Int32Array {
  return new Int32Array(scores.length / classes).map((_, sample) => {
    let best = 0;
    for (let at = 1; at < classes; at++) if (scores[sample * classes + at] > scores[sample * classes + best]) best = at;
    return best;
  });
}

function squaredDistance(left: Numbers, right: Numbers): number {
  let total = 0;
  for (let at = 0; at < left.length; at++) total += (left[at] - right[at]) ** 2;
  return total;
}

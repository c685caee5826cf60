// Runs a model on a batch of samples, once for each way of giving multipliers to its layers.
import type { Kernels } from "#abi/tensors";
import type { Job, JobRunner } from "../../runtime/job.js";
import type { Model, Numbers, Shape } from "../onnx/graph.js";
import { planModel } from "../plan/plan.js";
import { Executor, type Trial } from "./executor.js";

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
  const plan = planModel(job.model, job.shape);
  const executor = new Executor(plan, job.usesKernels ? emptyMachine : undefined);
  return (_, batch) => {
    executor.load(batch);
    let firstScores: Numbers | undefined;
    return job.trials.map((trial) => {
      const { scores, operands } = executor.run(trial);
      firstScores ??= scores.slice();
      return { predictions: largestOf(scores, plan.classes), drift: squaredDistance(scores, firstScores), operands };
    });
  };
};

export const RUNNERS = { inference: runInference };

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

import type { TensorMachine } from "../../engine/tensors/product-sums.js";
import type { Numbers } from "../onnx/graph.js";
import type { Plan } from "../plan/plan.js";
import { constantOf, type Step } from "../plan/values.js";
import { kernelRunner, scriptRunner, type LayerRunner, type ProductTable } from "./multiply.js";

export interface Trial {
  /** One for each layer. */
  readonly tables: readonly ProductTable[];
  readonly countsOperands: boolean;
}

/** Runs a plan on a batch. It keeps every tensor, so that a trial computes only what follows a layer whose table is new. */
export class Executor {
  readonly #plan: Plan;
  readonly #runners = new Map<Step, LayerRunner>();
  readonly #tensors = new Map<Step, Numbers>();
  #samples = 0;
  #tables?: readonly ProductTable[];

  /** Without `emptyMachine`, the layers run in JavaScript. */
  constructor(plan: Plan, emptyMachine?: () => TensorMachine) {
    this.#plan = plan;
    for (const step of plan.steps) {
      const { layer, quantizer } = step;
      if (layer)
        this.#runners.set(
          step,
          emptyMachine ? kernelRunner(layer, quantizer, emptyMachine) : scriptRunner(layer, quantizer),
        );
    }
  }

  load(batch: Float32Array): void {
    const [input, ...steps] = this.#plan.steps;
    const samples = batch.length / input.size;
    if (samples !== this.#samples)
      for (const step of steps) this.#tensors.set(step, new step.Values(samples * step.size));
    this.#tensors.set(input, batch);
    this.#samples = samples;
    this.#tables = undefined;
  }

  /** `scores` hold until the next run. `operands` has, for each layer, how often each tap met each activation. */
  run({ tables, countsOperands }: Trial): { scores: Numbers; operands: Uint32Array[] } {
    const { steps, layers } = this.#plan;
    const changed = new Set(this.#tables && !countsOperands ? [] : [steps[0]]);
    const operands: Uint32Array[] = [];
    for (const step of steps.slice(1)) {
      const layer = step.layer && layers.indexOf(step.layer);
      const hasNewTable = layer !== undefined && tables[layer] !== this.#tables?.[layer];
      if (!hasNewTable && !step.inputs.some((input) => changed.has(input))) continue;
      changed.add(step);
      if (layer === undefined) this.#computeEach(step);
      else {
        const [input, out] = [this.#tensors.get(step.inputs[0]) as Uint8Array, this.#tensors.get(step)!];
        const counts = this.#runners.get(step)!({
          input,
          samples: this.#samples,
          out,
          table: tables[layer],
          countsOperands,
        });
        if (counts) operands[layer] = counts;
      }
    }
    this.#tables = tables;
    return { scores: this.#tensors.get(steps.at(-1)!)!, operands };
  }

  #computeEach(step: Step): void {
    for (let sample = 0; sample < this.#samples; sample++) {
      const partOf = (of: Step): Numbers =>
        of.isConstant ? constantOf(of) : this.#tensors.get(of)!.subarray(sample * of.size, (sample + 1) * of.size);
      step.compute!(partOf(step), ...step.inputs.map(partOf));
    }
  }
}

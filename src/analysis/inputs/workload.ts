import { operandShapes, type Circuit } from "../../circuit/circuit.js";
import type { InputBlock } from "../../engine/inputs/block.js";
import { hasEqualWeights, supportSize, type Distribution } from "../../engine/inputs/distribution.js";
import { RandomInputs } from "../../engine/inputs/random.js";
import { supportBlocks, SupportInputs } from "../../engine/inputs/support.js";
import { traceBlocks } from "../../engine/inputs/trace.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import { scriptMachine } from "../../engine/inputs/script-kernels.js";
import { checkAbortSignal, checkInteger } from "../../support/checks.js";
import { inputsOf, type InputOptions } from "./inputs.js";

export interface WorkloadOptions extends InputOptions {
  /** How many inputs to draw, where they are sampled. */
  readonly samples?: number;
  /** The same seed gives the same samples. The default is 1. */
  readonly seed?: number;
  readonly signal?: AbortSignal;
}

export const WORKLOAD_OPTIONS = ["distribution", "mixture", "inputs", "samples", "seed", "signal"];

/** The inputs that a circuit was run on. */
export interface WorkloadSummary {
  readonly method: "exhaustive" | "sampled" | "trace";
  /** In words: "uniform", "trace", or the law of each operand. */
  readonly distribution: string;
  readonly inputs: number;
}

export interface Workload extends Omit<WorkloadSummary, "inputs"> {
  /** An input depends on the one before it. */
  readonly isOrdered?: boolean;
  readonly blocks: Iterable<InputBlock> | AsyncIterable<InputBlock>;
}

const MAX_SAMPLES = 2 ** 32;

/**
 * Unless `isOrdered`, only the share of each input matters, and up to `maxListed` equally likely ones are then swept
 * instead of sampled.
 */
export function workloadOf(
  circuit: Circuit,
  options: WorkloadOptions,
  {
    isOrdered,
    defaultSamples,
    maxListed = 2 ** 16,
  }: { isOrdered: boolean; defaultSamples: number; maxListed?: number },
): Workload {
  checkAbortSignal(options.signal);
  const samples = checkInteger("samples", options.samples ?? defaultSamples, 2, MAX_SAMPLES);
  const seed = checkInteger("seed", options.seed ?? 1, 0, 2 ** 32 - 1);
  const operands = operandShapes(circuit);
  const inputs = inputsOf(operands, options);
  const distribution = inputs.description;
  if ("trace" in inputs)
    return { method: "trace", distribution, isOrdered: true, blocks: traceBlocks(inputs.trace, operands) };
  const canList = hasEqualWeights(inputs.distribution) && supportSize(inputs.distribution) <= maxListed;
  return canList && !isOrdered && options.samples === undefined
    ? { method: "exhaustive", distribution, blocks: everyInput(inputs.distribution) }
    : { method: "sampled", distribution, blocks: samplesOf(inputs.distribution, samples, seed) };
}

function* everyInput(distribution: Distribution): Generator<InputBlock> {
  const inputs = new SupportInputs(distribution);
  for (let index = 0; index < supportBlocks(distribution); index++) yield inputs.block(index);
}

function* samplesOf(distribution: Distribution, samples: number, seed: number): Generator<InputBlock> {
  const inputs = new RandomInputs(scriptMachine(), distribution, { seed });
  for (let first = 0; first < samples; first += BLOCK_INPUTS)
    yield inputs.block(first / BLOCK_INPUTS, Math.min(BLOCK_INPUTS, samples - first));
}

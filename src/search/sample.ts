// Which inputs the search looks at: all that can occur where they are few, and else a sample.
import type { Inputs } from "../analysis/inputs/inputs.js";
import type { OperandShape } from "../circuit/circuit.js";
import { inputAt, type InputBlock } from "../engine/inputs/block.js";
import { supportSize, type Distribution } from "../engine/inputs/distribution.js";
import { RandomInputs } from "../engine/inputs/random.js";
import { scriptMachine } from "../engine/inputs/script-kernels.js";
import { supportBlocks, SupportInputs } from "../engine/inputs/support.js";
import { traceBlocks } from "../engine/inputs/trace.js";
import { BLOCK_INPUTS } from "../engine/programs/program.js";
import { chunks, range, sum } from "../support/arrays.js";
import { InexactError } from "../support/errors.js";
import { Random } from "../support/random.js";
import type { Pattern } from "./annealing/patterns.js";
import { bitAt, planesOn, type Reference } from "./reference.js";

export interface Sample {
  /** In random order, with weights that add up to 1. */
  readonly patterns: readonly Pattern[];
  /** They are all the inputs that can occur, so the search's own figures are exact but for rounding. */
  readonly isComplete: boolean;
}

export interface SampleSizes {
  /** The most inputs that are listed in full. */
  readonly listed: number;
  readonly drawn: number;
}

/** Where most inputs are invalid or overflow, drawing gives up after this many times the number that it wants. */
const MAX_OVERDRAW = 8;

export async function sampleOf(
  inputs: Inputs,
  operands: readonly Required<OperandShape>[],
  reference: Reference,
  sizes: SampleSizes,
  seed: number,
): Promise<Sample> {
  const random = new Random(seed);
  const isDrawn = "distribution" in inputs && supportSize(inputs.distribution) > sizes.listed;
  const weights = isDrawn
    ? undefined
    : await weightsOf("trace" in inputs ? traceBlocks(inputs.trace, operands) : listing(inputs.distribution));
  const all = isDrawn
    ? drawn(inputs.distribution, reference, sizes.drawn, seed)
    : counted(
        reference,
        [...weights!].map(([input, weight]) => ({ input, weight })),
      );
  if (all.length === 0)
    throw new InexactError("option", "every input is invalid or overflows, so there is no error to bound");
  const isComplete = !isDrawn && all.length <= sizes.listed;
  const patterns = random.shuffled(isDrawn ? all : isComplete ? evenedOut(all) : thinned(all, sizes.drawn, random));
  const total = sum(patterns.map(({ weight }) => weight));
  return { patterns: patterns.map(({ input, weight }) => ({ input, weight: weight / total })), isComplete };
}

function* listing(distribution: Distribution): Generator<InputBlock> {
  const inputs = new SupportInputs(distribution);
  for (let index = 0; index < supportBlocks(distribution); index++) yield inputs.block(index);
}

async function weightsOf(blocks: Iterable<InputBlock> | AsyncIterable<InputBlock>): Promise<Map<bigint, number>> {
  const weights = new Map<bigint, number>();
  for await (const block of blocks) {
    for (let lane = 0; lane < block.count; lane++) {
      const input = inputAt(block, lane);
      weights.set(input, (weights.get(input) ?? 0) + (block.weights?.[lane] ?? 1));
    }
  }
  return weights;
}

function drawn(distribution: Distribution, reference: Reference, count: number, seed: number): Pattern[] {
  const source = new RandomInputs(scriptMachine(), distribution, { seed });
  const patterns: Pattern[] = [];
  for (let index = 0; patterns.length < count && index * BLOCK_INPUTS < MAX_OVERDRAW * count; index++) {
    const block = source.block(index);
    patterns.push(
      ...counted(
        reference,
        range(block.count).map((lane) => ({ input: inputAt(block, lane), weight: 1 })),
      ),
    );
  }
  return patterns.slice(0, count);
}

/** Leaves out the inputs that are invalid, or skipped for overflow. */
function counted(reference: Reference, patterns: readonly Pattern[]): readonly Pattern[] {
  if (reference.counted === 1) return patterns;
  return chunks(patterns, BLOCK_INPUTS).flatMap((some) => {
    const plane = planesOn(
      reference.netlist,
      reference.inputCount,
      some.map(({ input }) => input),
    )(reference.counted);
    return some.filter((_, index) => bitAt(plane, index));
  });
}

/**
 * A move is chosen on one block, which must stand for them all. So a likely input is split into copies, and a few
 * inputs fill a whole block.
 */
function evenedOut(patterns: readonly Pattern[]): Pattern[] {
  const copyWeight = sum(patterns.map(({ weight }) => weight)) / Math.max(BLOCK_INPUTS, 0.5 * patterns.length);
  return patterns.flatMap(({ input, weight }) => {
    const copies = Math.max(1, Math.floor(weight / copyWeight + 1e-9));
    return range(copies).map(() => ({ input, weight: weight / copies }));
  });
}

/** `count` equally likely patterns, at even steps through the weights. */
function thinned(patterns: readonly Pattern[], count: number, random: Random): Pattern[] {
  const step = sum(patterns.map(({ weight }) => weight)) / count;
  const kept: Pattern[] = [];
  let ahead = step / 2;
  for (const { input, weight } of random.shuffled(patterns)) {
    for (ahead -= weight; ahead < 0 && kept.length < count; ahead += step) kept.push({ input, weight: 1 });
  }
  return kept;
}

// A quick look at a circuit on the search's patterns, in the annealer's own model.
import { BREACHES, SIGNED, SQUARED, VARIANCE, WRONG, type Kernels } from "#abi/search";
import type { Circuit } from "../../circuit/circuit.js";
import type { Machine } from "../../runtime/machine.js";
import { Annealer, AT_REST } from "../annealing/annealer.js";
import type { Drawing } from "../annealing/drawing.js";
import { drawingOf } from "../annealing/tracing.js";
import type { MeanLimit } from "../limits.js";
import type { Problem } from "../problem.js";

export interface Reading {
  readonly drawing: Drawing;
  /** In NANDs, and rough: nothing has been optimised yet. */
  readonly price: number;
  readonly delay: number;
  /** The largest share of a bound on a mean that it uses; infinite if it breaks one on the worst case. */
  readonly usage: number;
  /** The mean error, in units of the result's last bit. */
  readonly bias: number;
  readonly isExact: boolean;
}

/** `blocks` is how many of the weighted blocks to look at. */
export type Gauge = (circuit: Circuit, blocks?: number) => Reading;

/** The sum that a limit is on. */
export const sumOf = ({ kind }: MeanLimit, sums: readonly number[]): number =>
  kind === VARIANCE ? sums[SQUARED] - sums[SIGNED] ** 2 : sums[kind];

export function gaugeOf(problem: Problem, machine: Machine<Kernels>): Gauge {
  const { palette, patterns, weightedBlocks, limits, goal } = problem;
  const settings = { ...AT_REST, weights: goal === "power" ? { area: 0, power: 1 } : AT_REST.weights };
  return (circuit, blocks = weightedBlocks) => {
    const drawing = drawingOf(circuit, palette);
    const taken = Math.min(blocks, weightedBlocks);
    const some = {
      ...patterns,
      blocks: patterns.blocks.toSpliced(taken, weightedBlocks - taken),
      terms: patterns.terms | (1 << SIGNED) | (1 << WRONG),
    };
    const { price, delay, sums: partSums } = new Annealer(machine, palette, some, drawing, settings).figures;
    const sums = partSums.map((sum) => (sum * weightedBlocks) / taken);
    const usages = limits.map((limit) => Math.abs(sumOf(limit, sums) - limit.centre) / limit.limit);
    return {
      drawing,
      price,
      delay,
      usage: sums[BREACHES] > 0 ? Infinity : Math.max(0, ...usages),
      bias: sums[SIGNED] / patterns.unit,
      isExact: sums[WRONG] === 0,
    };
  };
}

// What follows from how often a layer multiplied each pair of codes: its error, its energy and its histograms.
import { costMeter, type CostOptions } from "../analysis/cost/cost.js";
import { exactBaseline } from "../analysis/explore/baseline.js";
import { taskOf } from "../analysis/explore/score.js";
import { describeSpec } from "../catalog/index.js";
import { groupBy, sum } from "../support/arrays.js";
import { memoized } from "../support/memo.js";
import { Random } from "../support/random.js";
import { Multiplier, type Coding } from "./multiplier.js";
import type { Layer } from "./plan/layer.js";
import { LEAST } from "./plan/values.js";

/** The error of a layer's products, over all that it made. */
export type ProductError = Readonly<Record<"er" | "med" | "bias" | "rmse" | "wce", number>>;

/** Rising values with their counts. It serves as the law `{ histogram }` of `analyze`. */
export type OperandHistogram = readonly (readonly [value: number, count: number])[];

export interface OperandHistograms {
  readonly activations: OperandHistogram;
  readonly weights: OperandHistogram;
}

const ENERGY_SAMPLES = 16384;

const meterOf = memoized(({ circuit }: Multiplier) => costMeter(circuit!));

export function errorOf(layer: Layer, multiplier: Multiplier, pairs: Float64Array): ProductError {
  const table = multiplier.tableFor(layer);
  const [leastActivation, leastWeight] = [LEAST[layer.activationType], LEAST[layer.weightType]];
  let [total, wrong, absolute, signed, squared, wce] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < pairs.length; at++) {
    const count = pairs[at];
    const error = table[at] - ((at & 255) + leastActivation) * ((at >> 8) + leastWeight);
    total += count;
    if (count === 0 || error === 0) continue;
    wrong += count;
    absolute += count * Math.abs(error);
    signed += count * error;
    squared += count * error * error;
    wce = Math.max(wce, Math.abs(error));
  }
  return { er: wrong / total, med: absolute / total, bias: signed / total, rmse: Math.sqrt(squared / total), wce };
}

/** The operands as `multiplier` gets them. */
export function histogramsOf(layer: Layer, multiplier: Multiplier, pairs: Float64Array): OperandHistograms {
  const [byActivation, byWeight] = [new Float64Array(256), new Float64Array(256)];
  for (let at = 0; at < pairs.length; at++) {
    byActivation[at & 255] += pairs[at];
    byWeight[at >> 8] += pairs[at];
  }
  const [activations, weights] = multiplier.codingsFor(layer);
  const histogram = ({ operands }: Coding, counts: Float64Array): OperandHistogram =>
    mergeHistograms([operands.map((value, code) => [value, counts[code]])]);
  return { activations: histogram(activations, byActivation), weights: histogram(weights, byWeight) };
}

export function mergeHistograms(histograms: readonly OperandHistogram[]): OperandHistogram {
  const bins = groupBy(
    histograms.flat().filter(([, count]) => count > 0),
    ([value]) => value,
  );
  return [...bins]
    .map(([value, same]) => [value, sum(same.map(([, count]) => count))] as const)
    .sort(([x], [y]) => x - y);
}

/** The one exact circuit that all of `multipliers` are held against, if any of them is a circuit. */
export function baselineOf(multipliers: readonly Multiplier[]): Multiplier | undefined {
  const first = multipliers.find(({ circuit }) => circuit);
  if (!first?.circuit) return undefined;
  const specs = multipliers.flatMap(({ circuit }) => (circuit && describeSpec(circuit.name) ? circuit.name : []));
  return new Multiplier(
    exactBaseline(taskOf(first.circuit, first.circuit.operation!), specs),
    first.swap,
    first.backend,
  );
}

export type Pricing = Pick<CostOptions, "liberty" | "asDrawn" | "signal">;

/** Estimates the fJ of one multiplication by any multiplier, on the same draw of a layer's pairs in a random order. */
export function energyMeter(
  layer: Layer,
  pairs: Float64Array,
  baseline: Multiplier,
  pricing: Pricing,
): (multiplier: Multiplier) => Promise<number> {
  const drawn = evenDraw(pairs);
  const known = new Map<Multiplier, number>();
  return async (given) => {
    const multiplier = given.circuit ? given : baseline;
    if (!known.has(multiplier)) {
      const [activations, weights] = multiplier.codingsFor(layer);
      const inputs = drawn.map((pair) => [activations.operands[pair & 255], weights.operands[pair >> 8]]);
      if (multiplier.swap) for (const row of inputs) row.reverse();
      known.set(multiplier, (await meterOf(multiplier)({ ...pricing, inputs, backend: multiplier.backend })).energy);
    }
    return known.get(multiplier)!;
  };
}

/** Pairs at even steps through the counts, which strays less than drawing each at random, and then shuffled. */
function evenDraw(pairs: Float64Array): number[] {
  const step = pairs.reduce((total, count) => total + count) / ENERGY_SAMPLES;
  const drawn: number[] = [];
  for (let pair = 0, passed = 0; pair < pairs.length; pair++) {
    for (passed += pairs[pair]; (drawn.length + 0.5) * step < passed;) drawn.push(pair);
  }
  return new Random(1).shuffled(drawn);
}

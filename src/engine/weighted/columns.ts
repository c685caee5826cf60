// A block's outcomes as columns of doubles. Doubles serve results of any width.
import * as abi from "#abi/core";
import { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";
import { abs } from "../../support/integers.js";
import { probesOf } from "../scoring/block-scorer.js";
import { inputBits, type Comparison, type NetlistComparison } from "../comparison/comparison.js";
import { batchesOf, fieldValue, planeLoader, type InputBlock } from "../inputs/block.js";
import { Lanes } from "../programs/lanes.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { buildMiter } from "../comparison/miter.js";
import { BLOCK_INPUTS, PLANE_BYTES, compile, Program } from "../programs/program.js";
import { outcomesOf, SCALAR_BATCH } from "../scoring/scalar-scorer.js";
import type { Needs } from "../scoring/tally.js";

/** `relativeWeight` is 0 where an input has no relative error. */
const OFFSETS = {
  weight: abi.WEIGHT,
  relativeWeight: abi.RELATIVE_WEIGHT,
  size: abi.SIZE,
  distance: abi.DISTANCE,
  wrong: abi.WRONG,
  error: abi.ERROR,
  square: abi.SQUARE,
  relative: abi.RELATIVE,
  flips: abi.FLIPS,
};

export type Column = keyof typeof OFFSETS;
const NAMES = Object.keys(OFFSETS) as Column[];

/** How many inputs were scored, left out and wrong, whatever their weights. */
export interface Counts {
  count: number;
  invalid: number;
  overflows: number;
  wrong: number;
}

/** Every column is 0 on an input that is left out. */
export class Columns {
  readonly #machine: Machine<unknown>;
  readonly #start: Pointer;

  constructor(machine: Machine<unknown>) {
    this.#machine = machine;
    this.#start = machine.allocate(abi.COLUMN_BYTES * NAMES.length);
  }

  at(column: Column): Pointer {
    return this.#start + OFFSETS[column];
  }

  view(column: Column): Float64Array {
    return this.#machine.float64s(this.at(column), BLOCK_INPUTS);
  }

  views(): Record<Column, Float64Array> {
    return Object.fromEntries(NAMES.map((name) => [name, this.view(name)])) as Record<Column, Float64Array>;
  }
}

/** A lane's values in full, for where the columns' rounding past 2^53 matters. They hold until the next block. */
export interface ExactValues {
  error(lane: number): bigint;
  size(lane: number): bigint;
}

/** Fills all columns but `flips`. If bit errors are needed, `flipped` has the wrong result bits, 32 to a lane. */
export type Evaluator = (
  block: Required<InputBlock>,
  columns: Columns,
) => Counts & { flipped: Uint32Array[]; exact: ExactValues };

export function kernelEvaluator(machine: Machine, comparison: NetlistComparison, needs: Needs): Evaluator {
  const { kernels } = machine;
  const net = new Builder();
  const inputs = net.input(inputBits(comparison));
  const [live] = net.input(1);
  const probes = probesOf(net, buildMiter(net, comparison, inputs), live, needs.bitErrors ? comparison : undefined);
  const { distance, size, flips, negative } = probes;
  const counted = [probes.counted, probes.invalid, probes.overflows, probes.wrong];
  const program = new Program(machine, compile(net.netlist, [...counted, ...distance, ...size, ...flips, negative]));
  const lanesOf = (wires: Bus): Lanes[] => chunks(wires, 32).map((word) => new Lanes(machine, program, word));
  const [distances, sizes, flipLanes] = [distance, size, flips].map(lanesOf);
  const load = planeLoader(machine, program.inputs);
  const [countedPlanes, flagPlanes] = [program.planeList(counted), program.planeList([probes.counted, negative])];
  const [counters, flags] = [machine.allocate(8 * counted.length), machine.allocate(BLOCK_INPUTS)];

  const toDoubles = (column: Pointer, words: readonly Lanes[]): void =>
    words.toReversed().forEach((word, index) => {
      word.update();
      kernels.shiftInLanes(column, word.at, index === 0 ? 0 : 2 ** 32);
    });

  return (block, columns) => {
    load(block);
    kernels.markFirst(program.inputs + inputs.length * PLANE_BYTES, block.count);
    program.run();
    toDoubles(columns.at("distance"), distances);
    toDoubles(columns.at("size"), sizes);
    columns.view("weight").set(block.weights);
    kernels.planesToBytes(flags, flagPlanes);
    kernels.deriveColumns(columns.at("weight"), flags, needs.divisor.offset, needs.divisor.floor);

    const ones = machine.int64s(counters, counted.length).fill(0n);
    kernels.countOnes(counters, countedPlanes, counted.length);
    const [count, invalid, overflows, wrong] = Array.from(ones, Number);
    flipLanes.forEach((word) => word.update());
    const [flipped, distanceWords, sizeWords] = [flipLanes, distances, sizes].map((words) =>
      words.map(({ at }) => machine.uint32s(at, BLOCK_INPUTS)),
    );
    const errors = columns.view("error");
    const exact: ExactValues = {
      error: (lane) => (errors[lane] < 0 ? -valueIn(distanceWords, lane) : valueIn(distanceWords, lane)),
      size: (lane) => valueIn(sizeWords, lane),
    };
    return { count, invalid, overflows, wrong, flipped, exact };
  };
}

function valueIn(words: readonly Uint32Array[], lane: number): bigint {
  return words.reduceRight((value, lanes) => (value << 32n) | BigInt(lanes[lane]), 0n);
}

export function scalarEvaluator(comparison: Comparison, { divisor: { offset, floor }, bitErrors }: Needs): Evaluator {
  const { resultBits, designShift } = comparison;
  const flipped = range(bitErrors ? Math.ceil(resultBits / 32) : 0).map(() => new Uint32Array(BLOCK_INPUTS));
  return (block, columns) => {
    const column = columns.views();
    const counts = { count: 0, invalid: 0, overflows: 0, wrong: 0 };
    for (const values of [...Object.values(column), ...flipped]) values.fill(0);
    const outcomes = [...batchesOf(block, SCALAR_BATCH)].flatMap((batch) => outcomesOf(comparison, batch));
    outcomes.forEach(({ actual, exact, overflows }, lane) => {
      if (overflows) counts.overflows++;
      else if (exact === undefined) counts.invalid++;
      if (exact === undefined) return;
      const error = Number(actual - exact);
      column.weight[lane] = block.weights[lane];
      column.size[lane] = Math.abs(Number(exact));
      column.distance[lane] = Math.abs(error);
      column.wrong[lane] = Number(error !== 0);
      column.error[lane] = error;
      column.square[lane] = error * error;
      const divisor = Math.max(column.size[lane] + offset, floor);
      column.relativeWeight[lane] = divisor > 0 ? block.weights[lane] : 0;
      column.relative[lane] = divisor > 0 ? Math.abs(error) / divisor : 0;
      counts.count++;
      counts.wrong += column.wrong[lane];
      flipped.forEach((lanes, word) => {
        const flips = (actual ^ exact) >> BigInt(designShift);
        lanes[lane] = fieldValue(flips, word, Math.min(32, resultBits - 32 * word));
      });
    });
    const exact: ExactValues = {
      error: (lane) => outcomes[lane].actual - outcomes[lane].exact!,
      size: (lane) => abs(outcomes[lane].exact!),
    };
    return { ...counts, flipped, exact };
  };
}

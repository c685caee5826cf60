import type { Circuit } from "../../circuit/circuit.js";
import { mainResult, readPort } from "../../circuit/evaluate.js";
import { isClocked } from "../../circuit/hardware.js";
import { pauseFor } from "../../runtime/pause.js";
import { batchesOf, type InputBlock } from "../../engine/inputs/block.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import { outcomesOf, SCALAR_BATCH, ScalarScorer } from "../../engine/scoring/scalar-scorer.js";
import { range } from "../../support/arrays.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { findingFrom } from "../error/from-tally.js";
import { metricsFrom, type DefaultMetric } from "../error/metrics.js";
import { requestOf } from "../error/request.js";
import { checkSteps } from "./power/activity.js";
import { cycleOf } from "../../mapping/cycle.js";
import { implement, libraryOf, type MappingOptions } from "../../mapping/implement.js";
import type { MappedNetlist } from "../../mapping/mapped.js";
import { criticalDelay } from "../../mapping/timing.js";
import { INSTANT, TimedSimulation } from "./power/waveforms.js";
import { WORKLOAD_OPTIONS, workloadOf, type WorkloadOptions, type WorkloadSummary } from "../inputs/workload.js";

/** The options of `overclock`. */
export interface OverclockOptions extends MappingOptions, WorkloadOptions {
  /** The clock periods to try: in ns, or as a share of the critical delay. */
  readonly periods: readonly (number | { readonly share: number })[];
}

/** The errors of a circuit whose outputs are read before they settle. */
export interface OverclockReport {
  readonly circuit: string;
  readonly method: "estimate";
  readonly model: string;
  /** The operation; or the circuit's own name if it has none, and is held against its settled results. */
  readonly reference: string;
  /** The critical delay, in ns. */
  readonly delay: number;
  readonly workload: WorkloadSummary;
  readonly clocks: readonly {
    /** In ns. */
    readonly period: number;
    /** The share of results that differ from the settled ones. */
    readonly late: number;
    /** Of the results as they are read, so the design's own error is in them. `wce` and `wcre` are the largest seen. */
    readonly metrics: Readonly<Record<DefaultMetric, number>>;
  }[];
}

const DEFAULT_SAMPLES = 32768;

/**
 * The error of a circuit that gets a new input in every clock period, and whose result is read at the period's end,
 * settled or not. The delays are those of `cost`.
 *
 * @example
 * const { clocks } = await overclock(design("mul/array:width=8"), { periods: [{ share: 0.7 }, 0.5] });
 */
export async function overclock(circuit: Circuit, options: OverclockOptions): Promise<OverclockReport> {
  checkOptionNames(options, [...WORKLOAD_OPTIONS, "asDrawn", "liberty", "periods"]);
  const cycle = cycleOf(circuit);
  if (isClocked(circuit))
    throw new InexactError(
      "circuit",
      `${circuit.name} has registers: only a combinational circuit can be over-clocked`,
    );
  const workload = workloadOf(circuit, options, { isOrdered: true, defaultSamples: DEFAULT_SAMPLES });
  const request = requestOf(circuit, circuit.operation ? {} : { against: circuit });
  const { comparison, needs } = request;
  const library = await libraryOf(options);
  const mapped = implement(cycle, library, options);
  const delay = criticalDelay(mapped);
  const simulation = new TimedSimulation(mapped);
  const clocks = periodsOf(options.periods, delay).map((period) => ({
    period,
    late: 0,
    scorer: new ScalarScorer(comparison, needs),
  }));

  const pause = pauseFor(options.signal);
  let [inputs, steps] = [0, 0];
  for await (const block of workload.blocks) {
    const batches = [...batchesOf(block, SCALAR_BATCH)];
    const [numbers, settled] = [batches.flat(), batches.flatMap((batch) => outcomesOf(comparison, batch))];
    for (const clock of clocks) {
      // All longer periods give the same results, and a huge one would drown the delays in rounding.
      // A period is 0 only as a share of no delay at all, where any will do.
      const planes = latchOutputs(simulation, mapped, block, Math.min(clock.period || 1, 2 * delay + 1));
      // The circuit starts settled on a block's first input, so that one does not count.
      for (let lane = 1; lane < block.count; lane++) {
        const actual = resultAt(circuit, planes, lane) << BigInt(comparison.designShift);
        if (actual !== settled[lane].actual) clock.late++;
        clock.scorer.add(numbers[lane], { ...settled[lane], actual });
      }
      await pause();
    }
    inputs += block.count;
    steps += block.count - 1;
  }
  checkSteps(steps);
  return {
    circuit: circuit.name,
    method: "estimate",
    model: `timed simulation of the ${options.liberty ? "cells of " : ""}${library.name}, with inertial delays`,
    reference: request.referenceName,
    delay,
    workload: { method: workload.method, distribution: workload.distribution, inputs },
    clocks: clocks.map(({ period, late, scorer }) => {
      const metrics = metricsFrom(findingFrom(request, scorer.tally()).figures, request.metrics);
      return { period, late: late / steps, metrics: metrics as Record<DefaultMetric, number> };
    }),
  };
}

function periodsOf(periods: OverclockOptions["periods"], delay: number): number[] {
  if (!(periods instanceof Array) || periods.length === 0)
    throw new InexactError("option", "periods must list at least one clock period, in ns or as { share }");
  return periods.map((period) => {
    const amount = typeof period === "object" ? period?.share : period;
    if (!(Number.isFinite(amount) && amount > 0))
      throw new InexactError("option", `a clock period must be a positive number; got ${amount}`);
    return typeof period === "object" ? amount * delay : amount;
  });
}

/** For each 32 inputs of a block, a word for each output bit: its values at the ends of their periods. */
function latchOutputs(
  simulation: TimedSimulation,
  { outputs }: MappedNetlist,
  block: InputBlock,
  period: number,
): Int32Array[] {
  const planes = range(BLOCK_INPUTS / 32).map(() => new Int32Array(outputs.length));
  simulation.run(block, period, (net, { initial, times }) => {
    // An output that is wired to an input is read before the next input arrives.
    const slack = simulation.isInput(net) ? -period / 2 : INSTANT;
    for (let bit = outputs.indexOf(net); bit >= 0; bit = outputs.indexOf(net, bit + 1)) {
      for (let lane = 0, changes = 0; lane < block.count; lane++) {
        while (changes < times.length && times[changes] <= (lane + 1) * period + slack) changes++;
        planes[lane >> 5][bit] |= (initial ^ (changes & 1)) << lane;
      }
    }
  });
  return planes;
}

function resultAt(circuit: Circuit, planes: readonly Int32Array[], lane: number): bigint {
  let first = 0;
  const words = circuit.outputs.map((port) => {
    const wires = range(first, (first += port.wires.length));
    return readPort({ ...port, wires }, planes[lane >> 5], lane & 31);
  });
  return mainResult(circuit, words);
}

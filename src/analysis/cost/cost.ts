import type { Circuit } from "../../circuit/circuit.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { sum } from "../../support/arrays.js";
import { checkFlags, checkOptionNames } from "../../support/checks.js";
import { settledActivity, SETTLED_SAMPLES, timedActivity, TIMED_SAMPLES } from "./power/activity.js";
import { FLIP_FLOP, FULL_ADDER, HALF_ADDER, PROCESS } from "../../mapping/cells.js";
import { cycleOf } from "../../mapping/cycle.js";
import { affordableCycles, withRegisters } from "./power/clocking.js";
import { figuresOf, frequencyOf, tallyNames, type Figures, type PowerOptions } from "./figures.js";
import { implement, type MappingOptions } from "../../mapping/implement.js";
import { FIRST_INPUT, loadsOf, tracksOf, type MappedNetlist } from "../../mapping/mapped.js";
import { criticalPathOf, type CriticalPath } from "../../mapping/timing.js";
import { WORKLOAD_OPTIONS, workloadOf, type WorkloadSummary } from "../inputs/workload.js";

/** The options of `cost`. */
export interface CostOptions extends MappingOptions, PowerOptions {
  /** By default the kernels measure the activity wherever the runtime has Wasm SIMD. Both give the same figures. */
  readonly backend?: "simd" | "js";
  /** Also counts the changes that nets go through before they settle, by a timed simulation in JavaScript. */
  readonly glitches?: boolean;
}

/** Estimates, for ranking circuits: see docs/cost.md. With registers, `delay` is the clock period. */
export interface CostReport extends Figures {
  readonly circuit: string;
  readonly method: "estimate";
  /** With registers: cycles per second and µm², at the shortest clock period. */
  readonly throughputPerArea?: number;
  /** Of the mapped netlist. `gates` are the cells that are neither adders nor flip-flops. */
  readonly counts: Readonly<Record<"gates" | "halfAdders" | "fullAdders" | "flipFlops" | "transistors", number>>;
  /** By name, the most numerous first. */
  readonly cells: Readonly<Record<string, number>>;
  /** Absent for a circuit with no gates. */
  readonly criticalPath?: CriticalPath;
  readonly activity: WorkloadSummary & {
    readonly glitches: boolean;
    readonly backend: "simd" | "js";
    /** The mean number of changes at the outputs of gates and adders in one operation. */
    readonly toggles: number;
  };
}

/**
 * Estimates area, delay and power by mapping a circuit to a small built-in table of 45 nm cells.
 *
 * @example
 * const { area, delay, power } = await cost(design("mul/dadda:width=8"));
 */
export async function cost(circuit: Circuit, options: CostOptions = {}): Promise<CostReport> {
  checkOptionNames(options, [...WORKLOAD_OPTIONS, "asDrawn", "frequency", "backend", "glitches"]);
  const { backend, glitches = false, signal } = options;
  checkFlags({ glitches, asDrawn: options.asDrawn });
  const frequency = frequencyOf(options);
  const { kernels } = chooseBackend(backend, {
    obstacle: glitches ? "glitches are simulated in JavaScript" : undefined,
  });
  const cycle = cycleOf(circuit);
  const flipFlops = cycle.registers.length;
  const workload = workloadOf(circuit, options, {
    isOrdered: glitches || flipFlops > 0,
    defaultSamples: Math.min(glitches ? TIMED_SAMPLES : SETTLED_SAMPLES, affordableCycles(cycle)),
  });

  const mapped = implement(cycle);
  const measure = glitches ? timedActivity : settledActivity;
  const { toggles, inputs } = await measure(mapped, withRegisters(workload, cycle), { kernels, signal });
  const criticalPath = criticalPathOf(cycle, mapped);
  const counts = countsOf(mapped, flipFlops);
  const overhead = flipFlops > 0 ? FLIP_FLOP.overhead * PROCESS.nanosecondsPerTau : 0;
  const switched = switchedInLogic(mapped, toggles) + switchedInRegisters(mapped, flipFlops, toggles);
  const basics = {
    area: (tracksOf(mapped) + flipFlops * FLIP_FLOP.tracks) * PROCESS.squareMicronsPerTrack,
    delay: (criticalPath?.steps.at(-1)?.arrival ?? 0) + overhead,
    energy: 0.5 * switched * PROCESS.femtofaradsPerUnit * PROCESS.volts ** 2,
    leakage: counts.transistors * PROCESS.leakageMicrowattsPerTransistor,
  };
  return {
    circuit: circuit.name,
    method: "estimate",
    ...figuresOf(basics, frequency, {
      area: "built-in 45 nm cells, mapped for area",
      delay: `static timing with fan-out load${flipFlops > 0 ? ": the clock period" : ""}`,
      energy: `capacitance switched in one operation at ${PROCESS.volts} V, ${glitches ? "with" : "without"} glitches`,
      leakage: "in proportion to the transistors",
    }),
    ...(flipFlops > 0 && { throughputPerArea: 1e9 / (basics.delay * basics.area) }),
    counts,
    cells: tallyNames([...mapped.instances.map(({ cell }) => cell.name), ...cycle.registers.map(() => FLIP_FLOP.name)]),
    ...(criticalPath && { criticalPath }),
    activity: {
      method: workload.method,
      distribution: workload.distribution,
      inputs,
      glitches,
      backend: kernels ? "simd" : "js",
      toggles: sum(mapped.instances.flatMap(({ outputs }) => outputs.map((net) => toggles[net]))),
    },
  };
}

/** The units of capacitance that one operation charges or discharges. */
function switchedInLogic(mapped: MappedNetlist, toggles: readonly number[]): number {
  let switched = loadsOf(mapped).reduce((total, load, net) => total + load * toggles[net], 0);
  for (const { cell, outputs } of mapped.instances)
    for (const net of outputs) switched += cell.innerLoad * toggles[net];
  return switched;
}

/** The registers' values are the last inputs of the logic. The clock changes twice in each cycle. */
function switchedInRegisters({ inputBits }: MappedNetlist, flipFlops: number, toggles: readonly number[]): number {
  const end = FIRST_INPUT + inputBits;
  return 2 * flipFlops * FLIP_FLOP.clockLoad + sum(toggles.slice(end - flipFlops, end)) * FLIP_FLOP.innerLoad;
}

function countsOf({ instances }: MappedNetlist, flipFlops: number): CostReport["counts"] {
  const [halfAdders, fullAdders] = [HALF_ADDER, FULL_ADDER].map(
    (adder) => instances.filter(({ cell }) => cell === adder).length,
  );
  const transistors = sum(instances.map(({ cell }) => cell.transistors)) + flipFlops * FLIP_FLOP.transistors;
  return { gates: instances.length - halfAdders - fullAdders, halfAdders, fullAdders, flipFlops, transistors };
}

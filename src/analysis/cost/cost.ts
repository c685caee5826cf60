import type { Circuit } from "../../circuit/circuit.js";
import { swapOperands, swappedWire } from "../../circuit/swap.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { InexactError } from "../../support/errors.js";
import { sum } from "../../support/arrays.js";
import { checkFlags, checkOptionNames } from "../../support/checks.js";
import { settledActivity, SETTLED_SAMPLES, timedActivity, TIMED_SAMPLES } from "./power/activity.js";
import { builtInLibrary } from "../../mapping/libraries/built-in.js";
import { voltageNotes, type CellLibrary, type FlipFlop } from "../../mapping/libraries/library.js";
import { energyOfLogic, energyOfRegisters } from "./power/energy.js";
import { cycleOf, type Cycle } from "../../mapping/cycle.js";
import { affordableCycles, withRegisters } from "./power/clocking.js";
import { figuresOf, frequencyOf, tallyNames, type Figures, type PowerOptions } from "./figures.js";
import { implement, libraryOf, type MappingOptions } from "../../mapping/implement.js";
import { renumbered, type MappedNetlist } from "../../mapping/mapped.js";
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
  /** With the option `liberty`: the library's name, what it was mapped for, and what the figures leave out. */
  readonly library?: string;
  readonly goal?: "area";
  readonly notes?: readonly string[];
  /** With registers: cycles per second and µm², at the shortest clock period. */
  readonly throughputPerArea?: number;
  /** Of the mapped netlist. `gates` are the cells that are neither adders nor flip-flops. Liberty has no `transistors`, which are then 0. */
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
 * Estimates area, delay and power by mapping a circuit to a small built-in table of 45 nm cells, or to a Liberty library.
 *
 * @example
 * const { area, delay, power } = await cost(design("mul/dadda:width=8"));
 */
export function cost(circuit: Circuit, options: CostOptions = {}): Promise<CostReport> {
  return costBy(implement, circuit, options);
}

/** @internal Costs one circuit on many workloads, and maps it only once, so the options of mapping must stay the same. */
export function costMeter(circuit: Circuit): (options: CostOptions) => Promise<CostReport> {
  let mapped: MappedNetlist | undefined;
  return (options) => costBy((...task) => (mapped ??= implement(...task)), circuit, options);
}

async function costBy(map: typeof implement, circuit: Circuit, options: CostOptions): Promise<CostReport> {
  checkOptionNames(options, [...WORKLOAD_OPTIONS, "asDrawn", "liberty", "frequency", "backend", "glitches"]);
  const { backend, glitches = false, signal } = options;
  checkFlags({ glitches, asDrawn: options.asDrawn });
  const frequency = frequencyOf(options);
  const { kernels } = chooseBackend(backend, {
    obstacle: glitches ? "glitches are simulated in JavaScript" : undefined,
  });
  const cycle = cycleOf(circuit);
  const library = await libraryOf(options);
  const flipFlops = flipFlopsOf(cycle, library);
  const isClocked = flipFlops.length > 0;
  const workload = workloadOf(circuit, options, {
    isOrdered: glitches || isClocked,
    defaultSamples: Math.min(glitches ? TIMED_SAMPLES : SETTLED_SAMPLES, affordableCycles(cycle)),
  });

  const mapped = circuit.isSwapped
    ? renumbered(map(cycleOf(swapOperands(circuit)), library, options), (net) => swappedWire(circuit, net))
    : map(cycle, library, options);
  const measure = glitches ? timedActivity : settledActivity;
  const { toggles, inputs } = await measure(mapped, withRegisters(workload, cycle), { kernels, signal });
  const criticalPath = criticalPathOf(cycle, mapped);
  const cells = [...mapped.instances.map(({ cell }) => cell), ...flipFlops];
  const basics = {
    area: sum(cells.map(({ area }) => area)),
    delay: (criticalPath?.steps.at(-1)?.arrival ?? 0) + (flipFlops[0]?.overhead ?? 0),
    energy: energyOfLogic(mapped, toggles) + energyOfRegisters(mapped, flipFlops, toggles),
    leakage: sum(cells.map(({ leakage }) => leakage)),
  };
  const isBuiltIn = library === builtInLibrary();
  return {
    circuit: circuit.name,
    method: "estimate",
    ...(!isBuiltIn && { library: library.name, goal: "area", notes: voltageNotes(library) }),
    ...figuresOf(basics, frequency, {
      area: `${isBuiltIn ? "" : "cells of "}${library.name}, mapped for area`,
      delay: `static timing ${isBuiltIn ? "with fan-out load" : "on the library's tables, without wires"}${isClocked ? ": the clock period" : ""}`,
      energy: `capacitance switched${isBuiltIn ? "" : " and internal power"} in one operation at ${library.volts} V, ${glitches ? "with" : "without"} glitches`,
      leakage: isBuiltIn ? "in proportion to the transistors" : "the sum over the cells",
    }),
    ...(isClocked && { throughputPerArea: 1e9 / (basics.delay * basics.area) }),
    counts: {
      ...countsOf(mapped),
      flipFlops: flipFlops.length,
      transistors: sum(cells.map((cell) => cell.transistors)),
    },
    cells: tallyNames(cells.map(({ name }) => name)),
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

function flipFlopsOf({ registers }: Cycle, { name, flipFlop }: CellLibrary): FlipFlop[] {
  return registers.map(() => {
    if (flipFlop) return flipFlop;
    throw new InexactError("option", `the circuit has registers, and the library ${name} has no plain D flip-flop`);
  });
}

function countsOf({ instances }: MappedNetlist): Record<"gates" | "halfAdders" | "fullAdders", number> {
  const [halfAdders, fullAdders] = [2, 3].map(
    (pins) => instances.filter(({ inputs, outputs }) => outputs.length === 2 && inputs.length === pins).length,
  );
  return { gates: instances.length - halfAdders - fullAdders, halfAdders, fullAdders };
}

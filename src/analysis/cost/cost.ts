import type { Circuit } from "../../circuit/circuit.js";
import { kernelModule } from "../../engine/wasm.js";
import { sum } from "../../support/arrays.js";
import { checkChoice, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { settledActivity, timedActivity } from "./activity.js";
import { FULL_ADDER, HALF_ADDER, PROCESS } from "./cells.js";
import { implement } from "./implement.js";
import { loadsOf, tracksOf, type MappedNetlist } from "./mapped.js";
import { criticalPathOf, type CriticalPath } from "./timing.js";
import { WORKLOAD_OPTIONS, workloadOf, type Workload, type WorkloadOptions } from "./workload.js";

export interface CostOptions extends WorkloadOptions {
  /** Keeps a last adder that a smaller ripple adder of nearly the same delay could replace. */
  readonly asDrawn?: boolean;
  /** Operations per microsecond (MHz), for the power. The default is 100. */
  readonly frequency?: number;
  /** By default the kernels measure the activity wherever the runtime has Wasm SIMD. Both give the same figures. */
  readonly backend?: "simd" | "js";
  /** Also counts the changes that nets go through before they settle, by a timed simulation in JavaScript. */
  readonly glitches?: boolean;
  readonly signal?: AbortSignal;
}

const OPTION_NAMES = [...WORKLOAD_OPTIONS, "asDrawn", "frequency", "backend", "glitches", "signal"];
const DEFAULT_SAMPLES = { settled: 32768, timed: 8192 };

const UNITS = {
  area: "µm²",
  delay: "ns",
  power: "µW",
  leakage: "µW",
  energy: "fJ",
  powerDelay: "fJ",
  areaDelay: "µm²·ns",
  areaPower: "µm²·µW",
} as const;

/** `power` is dynamic power alone, and `energy` is that of one operation. */
export type CostFigure = keyof typeof UNITS;

/** Estimates, for ranking circuits: see docs/cost.md. */
export interface CostReport extends Readonly<Record<CostFigure, number>> {
  readonly circuit: string;
  readonly method: "estimate";
  readonly units: Readonly<Record<CostFigure, string>>;
  readonly model: Readonly<Record<CostFigure, string>>;
  /** Of the mapped netlist. `gates` are the cells that are not adders. */
  readonly counts: Readonly<Record<"gates" | "halfAdders" | "fullAdders" | "transistors", number>>;
  /** By name, the most numerous first. */
  readonly cells: Readonly<Record<string, number>>;
  /** Absent for a circuit with no gates. */
  readonly criticalPath?: CriticalPath;
  readonly activity: {
    readonly method: Workload["method"];
    readonly distribution: string;
    readonly glitches: boolean;
    readonly inputs: number;
    readonly backend: "simd" | "js";
    /** The mean number of cell outputs that switch in one operation. */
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
  checkOptionNames(options, OPTION_NAMES);
  const { asDrawn, frequency = 100, backend, glitches = false, signal } = options;
  if (!(frequency > 0 && Number.isFinite(frequency)))
    throw new InexactError("option", `frequency must be a positive number of MHz; got ${frequency}`);
  const kernels = chooseKernels(backend, glitches);
  const defaultSamples = DEFAULT_SAMPLES[glitches ? "timed" : "settled"];
  const workload = workloadOf(circuit, options, { isOrdered: glitches, defaultSamples });
  const mapped = implement(circuit, asDrawn);
  const { toggles, inputs } = await (glitches ? timedActivity : settledActivity)(mapped, workload, { kernels, signal });
  const counts = countsOf(mapped);

  const area = tracksOf(mapped) * PROCESS.squareMicronsPerTrack;
  const criticalPath = criticalPathOf(circuit, mapped);
  const delay = criticalPath?.steps.at(-1)?.arrival ?? 0;
  const energy = energyOf(mapped, toggles);
  const power = (energy * frequency) / 1000;
  return {
    circuit: circuit.name,
    method: "estimate",
    area,
    delay,
    power,
    leakage: counts.transistors * PROCESS.leakageMicrowattsPerTransistor,
    energy,
    powerDelay: power * delay,
    areaDelay: area * delay,
    areaPower: area * power,
    units: UNITS,
    model: modelOf(frequency, glitches),
    counts,
    cells: tallyNames(mapped.instances.map(({ cell }) => cell.name)),
    ...(criticalPath && { criticalPath }),
    activity: {
      method: workload.method,
      distribution: workload.description,
      glitches,
      inputs,
      backend: kernels ? "simd" : "js",
      toggles: sum(mapped.instances.flatMap(({ outputs }) => outputs.map((net) => toggles[net]))),
    },
  };
}

function chooseKernels(backend: string | undefined, glitches: boolean): WebAssembly.Module | undefined {
  if (backend !== undefined && checkChoice("backend", backend, ["simd", "js"]) === "js") return undefined;
  const kernels = glitches ? undefined : kernelModule();
  if (kernels || backend === undefined) return kernels;
  const obstacle = glitches ? "glitches are simulated in JavaScript" : "this runtime has no Wasm SIMD";
  throw new InexactError("option", `the simd back end cannot do this: ${obstacle}`);
}

/** ½·C·V² for each toggle, in fJ. */
function energyOf(mapped: MappedNetlist, activity: readonly number[]): number {
  let switched = loadsOf(mapped).reduce((total, load, net) => total + load * activity[net], 0);
  for (const { cell, outputs } of mapped.instances)
    for (const net of outputs) switched += cell.innerLoad * activity[net];
  return 0.5 * switched * PROCESS.femtofaradsPerUnit * PROCESS.volts ** 2;
}

function countsOf({ instances }: MappedNetlist): CostReport["counts"] {
  const [halfAdders, fullAdders] = [HALF_ADDER, FULL_ADDER].map(
    (adder) => instances.filter(({ cell }) => cell === adder).length,
  );
  const transistors = sum(instances.map(({ cell }) => cell.transistors));
  return { gates: instances.length - halfAdders - fullAdders, halfAdders, fullAdders, transistors };
}

export function tallyNames(names: readonly string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries([...counts].sort(([, x], [, y]) => y - x));
}

const modelOf = (frequency: number, glitches: boolean): CostReport["model"] => ({
  area: "built-in 45 nm cells, mapped for area",
  delay: "static timing with fan-out load",
  power: `energy × ${frequency} MHz`,
  leakage: "in proportion to the transistors",
  energy: `capacitance switched in one operation at ${PROCESS.volts} V, ${glitches ? "with" : "without"} glitches`,
  powerDelay: "power × delay",
  areaDelay: "area × delay",
  areaPower: "area × power",
});

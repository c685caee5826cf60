import { gateName } from "../../circuit/census.js";
import type { Circuit } from "../../circuit/circuit.js";
import { hardwareOf, isClocked } from "../../circuit/hardware.js";
import type { Hardware } from "../../circuit/model.js";
import { Gate, type Wire } from "../../circuit/netlist.js";
import { pauseFor } from "../../runtime/pause.js";
import { EFFECTS, FAULTS_PER_PASS, STREAMS, stimulusOf, TALLY_FIELDS } from "../../engine/faults/experiment.js";
import type { Experiment, Fault, FaultSimulator, Schedule } from "../../engine/faults/experiment.js";
import { kernelSimulator } from "../../engine/faults/kernel-simulator.js";
import { scriptSimulator } from "../../engine/faults/script-simulator.js";
import type { RunOptions } from "../../runtime/pool.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { chunks, range, sum } from "../../support/arrays.js";
import { checkChoice, checkCircuit, checkInteger, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { WORKLOAD_OPTIONS, workloadOf, type WorkloadOptions } from "../inputs/workload.js";
import type { Damage, FaultReport, HarmfulFault, SiteFigures } from "./report.js";

/** Which faults to inject, and on which inputs. */
export interface FaultOptions extends WorkloadOptions, Pick<RunOptions, "onProgress"> {
  /** By default `every`, which gives the figures of the core as well. */
  readonly sites?: "core" | "every";
  /** With registers: the steps of each stream from reset. By default, 32. */
  readonly steps?: number;
  /** How many steps a flip is followed for. By default, 8. */
  readonly after?: number;
  /** How many of the most harmful faults to list. By default, 10. */
  readonly worst?: number;
  readonly backend?: "simd" | "js";
}

const OPTION_NAMES = [...WORKLOAD_OPTIONS, "sites", "steps", "after", "worst", "backend", "onProgress"];
const MAX_STEPS = 4096;
const MAX_LISTED = 2 ** 20;
const DEFAULT_SAMPLES = 2 ** 14;
/** A flip comes after this many steps, so that the registers no longer hold what the reset gave them. */
const WARM_UP = 8;

interface Tally {
  readonly wrong: number;
  readonly distance: number;
  readonly largest: number;
}

interface Outcome {
  readonly site: Wire;
  readonly stuckAt: readonly Tally[];
  /** From the step of the flip on. */
  readonly flip: readonly Tally[];
}

/**
 * Tries every single stuck-at fault and every one-step flip.
 *
 * @example
 * const { core, every } = await faults(protect(design("mul/dadda:width=8"), "tmr"));
 */
export async function faults(circuit: Circuit, options: FaultOptions = {}): Promise<FaultReport> {
  checkCircuit(circuit);
  checkOptionNames(options, OPTION_NAMES);
  const scope = checkChoice("sites", options.sites ?? "every", ["core", "every"]);
  const worst = checkInteger("worst", options.worst ?? 10, 0, 2 ** 30);
  const asked = checkInteger("after", options.after ?? 8, 0, MAX_STEPS - 1);
  const steps = checkInteger("steps", options.steps ?? Math.max(32, WARM_UP + asked + 1), 1, MAX_STEPS);
  const { kernels } = chooseBackend(options.backend);
  const hardware = hardwareOf(circuit);
  const { core, every } = sitesOf(hardware);
  if (core.length === 0) throw new InexactError("circuit", `${circuit.name} has no gates, so it can have no faults`);

  const hasState = isClocked(circuit);
  const defaultSamples = hasState ? STREAMS * steps : DEFAULT_SAMPLES;
  const workload = workloadOf(circuit, options, { isOrdered: hasState, defaultSamples, maxListed: MAX_LISTED });
  const bits = sum(circuit.inputs.map(({ wires }) => wires.length));
  const stimulus = await stimulusOf(workload.blocks, bits, hasState ? steps : 1);
  const { inputs } = stimulus;
  const length = Math.min(stimulus.steps, inputs);
  const after = hasState ? Math.min(asked, length - 1) : asked;
  const flipAt = hasState ? Math.min(WARM_UP, length - 1 - after) : 0;

  const unit = unitOf(circuit);
  const [{ wires, signed }] = hardware.outputs;
  const outputs = hardware.outputs.flatMap((port) => port.wires);
  const experiment: Experiment = { hardware, stimulus, outputs, result: { bits: unit ? wires.length : 0, signed } };
  const simulate = kernels ? kernelSimulator(kernels, experiment) : scriptSimulator(experiment);
  const flips = hasState ? { steps: flipAt + after + 1, onlyAt: flipAt } : undefined;
  const outcomes = await tryFaults(simulate, scope === "core" ? core : every, { steps: length }, flips, options);

  const damageOf = (tallies: readonly Tally[], cases: number): Damage => {
    const { wrong, distance, largest } = merged(tallies);
    return { er: wrong / cases, ...(unit && { med: (unit * distance) / cases, wce: unit * largest }) };
  };
  const figuresOf = (some: readonly Outcome[]): SiteFigures => {
    const stuck = some.flatMap(({ stuckAt }) => stuckAt);
    const damage = damageOf(stuck, stuck.length * inputs);
    const [flip, ...later] = range(after + 1).map((delay) =>
      damageOf(
        some.flatMap(({ flip }) => flip[delay] ?? []),
        some.length * (hasState ? Math.ceil((inputs - flipAt - delay) / steps) : inputs),
      ),
    );
    return {
      sites: some.length,
      stuckAt: { ...damage, reliability: 1 - damage.er, masked: stuck.filter(({ wrong }) => wrong === 0).length },
      flip,
      persistence: later.map(({ er }) => er),
      exposure: some.length * damage.er,
    };
  };
  const inCore = new Set(core);
  const ranked = outcomes.flatMap(({ site, stuckAt }) =>
    stuckAt.map((tally, value): HarmfulFault => {
      const gate = gateName(hardware.netlist.gates[site]);
      return { site, gate, isCore: inCore.has(site), stuckAt: value ? 1 : 0, ...damageOf([tally], inputs) };
    }),
  );
  ranked.sort((x, y) => (y.med ?? 0) - (x.med ?? 0) || y.er - x.er);
  return {
    circuit: circuit.name,
    method: workload.method,
    backend: kernels ? "simd" : "js",
    distribution: workload.distribution,
    inputs,
    ...(hasState && { streams: { steps: length, flipAt } }),
    core: figuresOf(outcomes.filter(({ site }) => inCore.has(site))),
    ...(scope === "every" && { every: figuresOf(outcomes) }),
    harmful: ranked.filter(({ er }) => er > 0).slice(0, worst),
  };
}

/** In the order of the netlist. A kept wire is no net of its own. */
function sitesOf({ netlist: { gates }, registers, core }: Hardware): Record<"core" | "every", readonly Wire[]> {
  const logic = range(gates.length).filter((node) => gates[node] > Gate.Input && gates[node] !== Gate.Keep);
  return { core: core?.toSorted((x, y) => x - y) ?? logic, every: [...registers.map(({ value }) => value), ...logic] };
}

/** What the main result's lowest bit is worth, if that port is a number. */
function unitOf({ operation, float }: Circuit): number | undefined {
  const isCell = operation?.kind === "weighted" && operation.outputWeights;
  return isCell || float ? undefined : 2 ** -(operation?.fractionBits ?? 0);
}

const merged = (tallies: readonly Tally[]): Tally => ({
  wrong: sum(tallies.map(({ wrong }) => wrong)),
  distance: sum(tallies.map(({ distance }) => distance)),
  largest: tallies.reduce((most, { largest }) => Math.max(most, largest), 0),
});

/** Without `flips` there is no state, and a flip is whichever stuck-at fault changes the site. */
async function tryFaults(
  simulate: FaultSimulator,
  sites: readonly Wire[],
  lasting: Schedule,
  flips: Required<Schedule> | undefined,
  { signal, onProgress }: FaultOptions,
): Promise<Outcome[]> {
  const pause = pauseFor(signal);
  const start = performance.now();
  const outcomes: Outcome[] = [];
  const talliesOf = async (some: readonly Wire[], effect: Fault["effect"], schedule: Schedule): Promise<Tally[][]> => {
    await pause();
    const totals = simulate(
      some.map((site) => ({ site, effect })),
      schedule,
    );
    return some.map((_, index) =>
      range(schedule.steps).map((step) => {
        const at = (step * some.length + index) * TALLY_FIELDS;
        return { wrong: totals[at], distance: totals[at + 1], largest: totals[at + 2] };
      }),
    );
  };
  for (const some of chunks(sites, FAULTS_PER_PASS)) {
    const stuck = [await talliesOf(some, EFFECTS.stuckAt0, lasting), await talliesOf(some, EFFECTS.stuckAt1, lasting)];
    const flipped = flips && (await talliesOf(some, EFFECTS.flip, flips));
    some.forEach((site, index) => {
      const stuckAt = stuck.map((tallies) => merged(tallies[index]));
      outcomes.push({ site, stuckAt, flip: flipped?.[index].slice(flips?.onlyAt) ?? [merged(stuckAt)] });
    });
    const done = outcomes.length / sites.length;
    onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
  }
  return outcomes;
}

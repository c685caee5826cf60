// All that is known before any walk: circuits that may already meet the bounds, and those that the walks start from.
import type { Kernels } from "#abi/search";
import { exactBaseline } from "../../analysis/explore/baseline.js";
import { taskOf } from "../../analysis/explore/score.js";
import { buildCircuit, instantiate, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { isOperation } from "../../engine/comparison/comparison.js";
import { buildMiter } from "../../engine/comparison/miter.js";
import { bitsOf, portWord } from "../../engine/comparison/words.js";
import { isProduct } from "../../engine/tiles/form.js";
import type { Machine } from "../../runtime/machine.js";
import type { Pause } from "../../runtime/pause.js";
import { Annealer, AT_REST } from "../annealing/annealer.js";
import { circuitOf, costsOf } from "../pricing.js";
import type { Problem } from "../problem.js";
import { surveyCatalogue, type PricedCircuit, type Survey } from "./catalogue.js";
import { gaugeOf, type Reading } from "./gauge.js";
import { seedsOf } from "./seeds.js";

export interface Starts {
  /** What savings are counted from: the start, if it makes no error on the patterns. */
  readonly exact: PricedCircuit;
  readonly survey: Survey;
  /** Circuits that meet the bounds on the error, as far as the patterns tell. */
  readonly fallbacks: readonly PricedCircuit[];
  /** The most promising first. */
  readonly readings: readonly Reading[];
  /** Whether truncations are among them, which already come near to what a search can reach. */
  readonly hasSeeds: boolean;
}

/** A start that looks this much dearer than the cheapest is not worth a walk. */
const MAX_HANDICAP = 1.3;

/** `steps` is about how many the search will take, to which the survey of the catalogue is scaled. */
export async function startsOf(
  problem: Problem,
  machine: Machine<Kernels>,
  pause: Pause,
  steps: number,
): Promise<Starts> {
  const { start, startCosts, ceilings, palette, goal } = problem;
  const gauge = gaugeOf(problem, machine);
  const priced = async (circuit: Circuit): Promise<PricedCircuit> => ({
    circuit,
    costs: await costsOf(circuit, problem),
  });
  const own = { circuit: start, costs: startCosts };
  const exact = gauge(start).isExact ? own : await priced(exactCircuit(problem));
  const seeds = await seedsOf(problem, gauge, pause);
  const survey = await surveyCatalogue(problem, gauge, pause, steps);
  const known = [...new Set([own, exact, ...survey.designs.slice(0, 2)])].map((some) => ({
    ...some,
    reading: gauge(some.circuit),
  }));
  const within = known.filter(({ reading }) => reading.usage <= 1 + 1e-5);

  const merit = ({ price, delay }: Reading): number => {
    const lateness = (delay * palette.units.delay) / ceilings.delay;
    return goal === "delay" ? delay + 1e-3 * price : price * Math.min(2, Math.max(1, lateness / 1.25));
  };
  const readings = [
    ...seeds,
    ...(within.length + seeds.length > 0 ? within : known).map(({ reading }) => reading),
  ].sort((x, y) => merit(x) - merit(y));
  const blocks = problem.patterns.blocks.slice(0, 1);
  const withForms = (reading: Reading): Reading => ({
    ...reading,
    drawing: new Annealer(machine, palette, { ...problem.patterns, blocks }, reading.drawing, AT_REST).current,
  });
  const promising = readings.filter((reading) => merit(reading) <= MAX_HANDICAP * merit(readings[0]));
  // The cheapest starts count on annealing to make them fast enough. One that is so already goes with them, in case it does not.
  const timely =
    readings.find(({ delay }) => delay * palette.units.delay <= ceilings.delay) ??
    readings.toSorted((x, y) => x.delay - y.delay)[0];
  const ranked = [...new Set([promising[0], timely, ...promising])];
  const bestSeeds = ranked.slice(0, 2).filter((reading) => seeds.includes(reading));
  return {
    exact,
    survey,
    fallbacks: [
      ...within,
      ...(await Promise.all(bestSeeds.map((seed) => priced(circuitOf(withForms(seed).drawing, problem))))),
    ],
    readings: ranked.map(withForms),
    hasSeeds: seeds.length > 0,
  };
}

/** The reference, on the start's ports. */
function exactCircuit({ start, comparison }: Problem): Circuit {
  const { reference, designShift } = comparison;
  const name = isOperation(reference) ? `exact ${reference.kind}` : reference.name;
  const weights = start.operation?.kind === "weighted" ? start.operation.outputWeights : undefined;
  // A cell's outputs may be unable to hold the exact sum at all.
  if (weights) return start;
  // The miter adds in long chains. Savings are counted from a multiplier as one would build it, as in a comparison.
  const isPlainProduct = isProduct(comparison) && comparison.referenceShift === 0 && !comparison.overflow;
  const multiplier = isPlainProduct && exactBaseline(taskOf(start, { kind: "mul" }), []);
  return buildCircuit({ name, inputs: operandShapes(start), operation: start.operation }, (net, ...operands) => {
    const exact = multiplier
      ? portWord(instantiate(net, multiplier, operands)[0])
      : buildMiter(net, comparison, operands.flat()).exact;
    const copied = net.copy(start.netlist, operands.flat());
    return start.outputs.map((port, index) => ({
      ...port,
      wires:
        index === 0
          ? bitsOf(exact, designShift + port.wires.length).slice(designShift)
          : port.wires.map((wire) => copied[wire]),
    }));
  });
}

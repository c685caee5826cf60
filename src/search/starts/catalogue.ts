// The catalogue's best design within the bounds: a start for the search, a result that it must beat, and a yardstick.
import { combinationsOf, type Combination } from "../../analysis/explore/patterns.js";
import { design } from "../../catalog/index.js";
import { parseSpec } from "../../catalog/spec.js";
import { operandShapes, type Circuit } from "../../circuit/circuit.js";
import type { Pause } from "../../runtime/pause.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import type { Costs } from "../limits.js";
import { byGoal, costsOf, excessOf } from "../pricing.js";
import type { Problem } from "../problem.js";
import type { Gauge } from "./gauge.js";

export interface PricedCircuit {
  readonly circuit: Circuit;
  readonly costs: Costs;
}

export interface Survey {
  /** Those that meet the bounds on the search's patterns, the best first. */
  readonly designs: readonly PricedCircuit[];
  /** How many variants of the catalogue's designs were tried, and how many there are. */
  readonly tried: number;
  readonly variants: number;
}

/** The survey builds a gate for each step of the search, up to this many, which take a second or so. */
const MAX_GATES = 250_000;
const LEADERS = 6;
/** Of the variants that look cheapest, this many gates' worth are priced in earnest. */
const PRICED_GATES = 3000;
/** How far one block's figure may be over a bound that all blocks together meet. */
const BLOCK_DOUBT = 1.25;
/** Likewise for a first drawing's delay, taken relative to the start's. */
const DELAY_DOUBT = 1.08;

function variantsOf({ start }: Problem): Combination[] {
  const kind = start.operation?.kind;
  if (!kind || !["mul", "add", "div", "sqrt"].includes(kind)) return [];
  const [{ wires, signed }] = start.inputs;
  return unlessInadmissible(() => combinationsOf(`${kind}/*:width=${wires.length},signed=${Number(signed)}`)) ?? [];
}

function unlessInadmissible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InexactError) return undefined;
    throw error;
  }
}

/** At most `count` in all. A design with few variants keeps them all, and one with many an even spread. */
function spread(variants: readonly Combination[], count: number): Combination[] {
  const families = [...groupBy(variants, ({ spec }) => parseSpec(spec).id).values()];
  let most = Math.max(0, ...families.map(({ length }) => length));
  while (most > 1 && sum(families.map(({ length }) => Math.min(length, most))) > count) most = Math.floor(0.9 * most);
  return families.flatMap((family) =>
    family.length <= most ? family : range(most).map((index) => family[Math.floor((index * family.length) / most)]),
  );
}

/** A design under the start's port names, if it has the start's operation and ports. */
function conformed(spec: string, { start }: Problem): Circuit | undefined {
  const circuit = unlessInadmissible(() => design(spec));
  const outline = (some: Circuit): string => {
    const [{ wires, signed }] = some.outputs;
    const operands = operandShapes(some).map(({ width, signed }) => [width, signed]);
    return String([operands, wires.length, signed, some.operation?.kind, some.operation?.fractionBits ?? 0]);
  };
  if (!circuit || circuit.hardware || start.outputs.length > 1 || outline(circuit) !== outline(start)) return undefined;
  return {
    name: circuit.name,
    netlist: circuit.netlist,
    operation: start.operation,
    inputs: circuit.inputs.map((port, index) => ({ ...port, name: start.inputs[index].name })),
    outputs: [{ ...circuit.outputs[0], name: start.outputs[0].name }],
  };
}

/** Two variants of a design that differ in one parameter, or by 1 in each of two. */
function areNeighbours(one: string, other: string): boolean {
  const [ours, theirs] = [one, other].map((spec) => spec.split(/[:,=]/));
  if (ours[0] !== theirs[0] || ours.length !== theirs.length) return false;
  const gaps = ours.flatMap((word, at) => (word === theirs[at] ? [] : Math.abs(Number(word) - Number(theirs[at]))));
  return gaps.length === 1 || (gaps.length === 2 && gaps.every((gap) => gap === 1));
}

/** Tries a spread of the variants, and then the neighbours of the best for as long as that finds better ones. */
async function screen(
  variants: readonly Combination[],
  problem: Problem,
  gauge: Gauge,
  pause: Pause,
  steps: number,
): Promise<{ hopefuls: string[]; tried: number }> {
  const budget = Math.min(steps, MAX_GATES) / Math.max(problem.start.netlist.gates.length, 200);
  const untried = new Set(variants.map(({ spec }) => spec));
  const hopefuls: { spec: string; rank: number }[] = [];
  let next = spread(variants, 0.6 * budget).map(({ spec }) => spec);
  for (let left = budget; next.length > 0 && left > 0;) {
    for (const spec of next) {
      untried.delete(spec);
      const circuit = conformed(spec, problem);
      const reading = circuit && gauge(circuit, 1);
      if (reading && reading.usage <= BLOCK_DOUBT)
        hopefuls.push({
          spec,
          rank: (problem.goal === "delay" ? reading.delay : reading.price) * Math.max(1, reading.usage),
        });
      await pause();
    }
    left -= next.length;
    const leaders = hopefuls.sort((x, y) => x.rank - y.rank).slice(0, LEADERS);
    const rest = [...untried];
    next =
      leaders
        .map((leader) => rest.filter((spec) => areNeighbours(leader.spec, spec)))
        .find(({ length }) => length > 0) ?? [];
  }
  return { hopefuls: hopefuls.map(({ spec }) => spec), tried: variants.length - untried.size };
}

export async function surveyCatalogue(problem: Problem, gauge: Gauge, pause: Pause, steps: number): Promise<Survey> {
  const gates = problem.start.netlist.gates.length;
  const variants = variantsOf(problem);
  const { hopefuls, tried } = await screen(variants, problem, gauge, pause, steps);
  const designs: PricedCircuit[] = [];
  const delayUnit = problem.startCosts.delay / (gauge(problem.start, 1).delay || 1);
  let priced = 0;
  for (const spec of hopefuls) {
    if (priced > Math.min(steps / 50, PRICED_GATES) + gates) break;
    // The survey's multipliers end in ripple adders. One that is too slow gets another try with look-ahead.
    for (const variant of new Set([spec, spec.replace("adder=rca", "adder=cla")])) {
      const circuit = conformed(variant, problem);
      const reading = circuit && gauge(circuit);
      if (!reading || reading.usage > 1 + 1e-5) break;
      if (reading.delay * delayUnit > DELAY_DOUBT * problem.ceilings.delay) continue;
      priced += Math.max(circuit.netlist.gates.length, 100);
      const costs = await costsOf(circuit, problem);
      await pause();
      if (excessOf(costs, problem) > 1) continue;
      designs.push({ circuit, costs });
      if (problem.goal !== "delay") break;
    }
  }
  return { designs: designs.sort(byGoal(problem)), tried, variants: variants.length };
}

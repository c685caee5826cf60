// One restart of the search, and a turn of it: legs of annealing, then a review of the best circuit by the real models.
import { SIGNED, type Kernels } from "#abi/search";
import { analyze } from "../../analysis/error/analyze.js";
import type { Metric } from "../../analysis/error/metrics.js";
import type { Report } from "../../analysis/error/report.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import type { Machine } from "../../runtime/machine.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { Annealer, AT_REST, type Settings } from "../annealing/annealer.js";
import type { Drawing } from "../annealing/drawing.js";
import { blockOf, type PatternSet } from "../annealing/patterns.js";
import type { Certificate } from "../certify.js";
import { cornerInputs, hunt, inputNumber } from "../guards.js";
import { isGoal, meets, sumFor, type Costs, type Goal } from "../limits.js";
import { circuitOf, costsOf, excessOf } from "../pricing.js";
import type { Problem } from "../problem.js";
import { sumOf, type Reading } from "../starts/gauge.js";

/** A circuit that met every bound on the search's patterns, and on a larger sample if those are one. */
export interface Find {
  readonly drawing: Drawing;
  readonly costs: Costs;
}

/** Plain data, so that a walk can go on in another thread or from a checkpoint. */
export interface Walk {
  readonly drawing: Drawing;
  readonly compounds: boolean;
  /** Of the circuit that it began with, in NANDs. The prices of error and delay are in proportion to these. */
  readonly size: number;
  readonly delay: number;
  /** For each limit: its price, and its centre and size on the patterns, which a larger sample corrects. */
  readonly limits: readonly { readonly price: number; readonly centre: number; readonly limit: number }[];
  readonly latenessPrice: number;
  /** The annealer's delay for each unit of `cost`'s. */
  readonly delayRatio: number;
  /** How much each cost counts. One that is bounded counts for more while it is too high. */
  readonly emphasis: Costs;
  /** Inputs near the worst case, the worst first. */
  readonly guards: readonly bigint[];
  /** The best circuit that met the bounds on the error, by the annealer's own price times its excess over any cost. */
  readonly best?: { readonly drawing: Drawing; readonly score: number };
}

/** A stretch of one cooling, from and to a share of it. It lasts for `steps`, or else for `seconds`. */
export interface Turn {
  readonly walk: Walk;
  readonly seed: number;
  readonly temperatures: readonly [first: number, last: number];
  readonly from: number;
  readonly to: number;
  readonly steps?: number;
  readonly seconds?: number;
}

export interface TurnResult {
  readonly walk: Walk;
  readonly steps: number;
  /** Of the circuit that was reviewed, whether or not it is a find. */
  readonly excess: number;
  readonly find?: Find;
}

const MIN_LEG_STEPS = 256;
const MAX_LOST_LEGS = 2;
const LEGS_PER_TURN = 8;
/** A leg is long enough to repay loading the circuit, and short enough to keep to the clock. */
const LEG_STEPS_PER_CELL = 8;
const CHECK_SAMPLES = 2 ** 21;
const HUNTERS = 768;
const GENERATIONS = 24;
const REPAIR = { temperatures: [0.08, 0.04], from: 0.5, to: 1, steps: 40_000 } as const;

export function walkFrom({ drawing, price, delay }: Reading, { limits, goal, palette }: Problem): Walk {
  const size = Math.max(price, 8);
  return {
    drawing,
    compounds: true,
    size,
    delay: Math.max(delay, 1),
    limits: limits.map(({ centre, limit }) => ({ price: 0.2 * size, centre, limit })),
    latenessPrice: 1,
    delayRatio: 1 / palette.units.delay,
    emphasis: { area: goal === "power" ? 0.05 : 1, power: Number(goal === "power"), delay: goal === "delay" ? 5 : 0 },
    guards: [],
  };
}

/** A geometric step from `first` to `last`, by square roots, which every machine rounds alike. */
function between(first: number, last: number, share: number): number {
  let [value, root] = [first, last / first];
  for (let bit = 0.5, rest = share; bit > 1 / 1024; bit /= 2) {
    root = Math.sqrt(root);
    if (rest >= bit) [value, rest] = [value * root, rest - bit];
  }
  return value;
}

function settingsOf(problem: Problem, walk: Walk, temperature: number, share: number, seed: number): Settings {
  const { size, emphasis } = walk;
  const total = emphasis.area + emphasis.power;
  return {
    bounds: walk.limits.map((limit, index) => ({ ...limit, kind: problem.limits[index].kind })),
    weights: { area: emphasis.area / total, power: emphasis.power / total },
    compounds: walk.compounds,
    seed,
    temperature,
    aim: 0.98 + 0.015 * share,
    steering: 0.005,
    leastPrice: 0.01 * size,
    wall: size * between(walk.compounds ? 0.3 : 4, 60, share),
    strainPrice: 0.3 * size,
    delayLimit: Math.min(problem.ceilings.delay * walk.delayRatio, AT_REST.delayLimit),
    delayPrice: ((emphasis.delay / total) * size) / walk.delay,
    latenessPrice: walk.latenessPrice,
  };
}

function patternsOf({ patterns, reference, tolerance }: Problem, { guards }: Walk): PatternSet {
  if (guards.length === 0) return patterns;
  const block = blockOf(
    reference,
    tolerance,
    guards.map((input) => ({ input, weight: 0 })),
  );
  return { ...patterns, blocks: [...patterns.blocks, block] };
}

export async function takeTurn(problem: Problem, turn: Turn, machine: Machine<Kernels>): Promise<TurnResult> {
  const { temperatures, from, to } = turn;
  const random = new Random(turn.seed);
  const started = performance.now();
  const fullLeg = Math.ceil(
    Math.min(
      LEG_STEPS_PER_CELL * turn.walk.drawing.cells.length + 2048,
      Math.max(2 * MIN_LEG_STEPS, (turn.steps ?? Infinity) / LEGS_PER_TURN),
    ),
  );
  let { walk } = turn;
  let best: Walk["best"];
  let [steps, lostLegs, legSteps, done] = [0, 0, turn.steps === undefined ? fullLeg >> 2 : fullLeg, 0];
  do {
    const share = from + (to - from) * done;
    const settings = settingsOf(problem, walk, between(...temperatures, share), share, random.word());
    const annealer = new Annealer(machine, problem.palette, patternsOf(problem, walk), walk.drawing, settings);
    const taken = Math.min(legSteps, (turn.steps ?? Infinity) - steps);
    annealer.anneal(taken);
    steps += taken;
    const { prices, latenessPrice } = annealer.figures;
    const better =
      annealer.bestScore < (best?.score ?? Infinity)
        ? { drawing: annealer.best, score: annealer.bestScore }
        : undefined;
    const drawing = annealer.current;
    const { guards, isBreached } = hunted(problem, better ? [drawing, better.drawing] : [drawing], walk.guards, random);
    // A leg that broke a worst case unseen is taken back, and the next one, which knows the inputs, is shorter.
    legSteps = isBreached ? Math.max(MIN_LEG_STEPS, legSteps >> 1) : Math.min(fullLeg, 2 * legSteps);
    if (!isBreached) best = better ?? best;
    const limits = walk.limits.map((limit, index) => ({ ...limit, price: prices[index] }));
    walk = isBreached ? { ...walk, guards } : { ...walk, guards, drawing, limits, latenessPrice };
    // Few moves take error away, so a walk that has strayed past a bound may never get back by itself.
    lostLegs = annealer.bestScore < Infinity ? 0 : lostLegs + 1;
    const home = lostLegs >= MAX_LOST_LEGS ? (best ?? walk.best) : undefined;
    if (home) [walk, lostLegs] = [{ ...walk, drawing: home.drawing, limits: turn.walk.limits }, 0];
    done = turn.steps === undefined ? (performance.now() - started) / 1000 / turn.seconds! : steps / turn.steps;
  } while (done < 1);
  return { ...(await review(problem, walk, best, machine, random.word())), steps };
}

function hunted(
  problem: Problem,
  drawings: readonly Drawing[],
  known: readonly bigint[],
  random: Random,
): { guards: readonly bigint[]; isBreached: boolean } {
  const { comparison, distribution, tolerance } = problem;
  if (problem.isComplete || !problem.hasWorstCase || !distribution) return { guards: known, isBreached: false };
  let guards = known;
  for (const drawing of drawings) {
    const starts = [...guards.slice(0, HUNTERS / 2), ...cornerInputs(comparison, distribution, HUNTERS / 2, random)];
    const { inputs, isBreached } = hunt(
      circuitOf(drawing, problem),
      { comparison, distribution, tolerance },
      starts,
      GENERATIONS,
      random,
    );
    guards = [...new Set([...inputs.slice(0, HUNTERS / 2), ...guards])].slice(0, BLOCK_INPUTS);
    if (isBreached) return { guards, isBreached };
  }
  return { guards, isBreached: false };
}

/** Prices the turn's best circuit and measures it on fresh samples, and corrects the annealer's models by what they say. */
async function review(
  problem: Problem,
  walk: Walk,
  best: Walk["best"],
  machine: Machine<Kernels>,
  seed: number,
): Promise<Omit<TurnResult, "steps">> {
  const { ceilings, goal, error, distribution, bounds } = problem;
  const drawing = best?.drawing ?? walk.drawing;
  const circuit = circuitOf(drawing, problem);
  const costs = await costsOf(circuit, problem, true);
  const metrics = bounds.map(({ measure }) => measure).filter((measure) => !isGoal(measure)) as Metric[];
  const sampling = distribution && ({ method: "sample", samples: CHECK_SAMPLES, seed } as const);
  const report = problem.isComplete
    ? undefined
    : await analyze(circuit, { ...error, ...sampling, metrics, threads: 1 });
  const settings = settingsOf(problem, walk, 0, 1, seed);
  const { price, delay, sums } = new Annealer(machine, problem.palette, problem.patterns, drawing, settings).figures;

  const excess = excessOf(costs, problem);
  const isWithin = (metric: Metric): boolean =>
    bounds.every(
      (bound) =>
        bound.measure !== metric ||
        (report!.intervals?.[metric] ?? [report!.metrics[metric]]).every((value) => meets(bound, value)),
    );
  const isFind = best !== undefined && excess <= 1 && (!report || metrics.every(isWithin));
  const score = (price + settings.delayPrice * delay) * Math.max(1, excess);
  const ratio = costs.delay > 0 ? (0.99 * delay) / costs.delay : walk.delayRatio;
  const emphasised = (cost: Goal): number => {
    if (cost === goal || ceilings[cost] === Infinity) return walk.emphasis[cost];
    return costs[cost] > ceilings[cost] ? Math.max(0.1, 2 * walk.emphasis[cost]) : walk.emphasis[cost] / 1.2;
  };
  const next: Walk = {
    ...(report ? corrected(problem, walk, sums, report) : walk),
    delayRatio: (walk.delayRatio + Math.max(ratio, 0.85 * walk.delayRatio)) / 2,
    emphasis: { ...walk.emphasis, area: emphasised("area"), power: emphasised("power") },
    ...(best && score < (walk.best?.score ?? Infinity) && { best: { drawing, score } }),
  };
  return { walk: next, excess, ...(isFind && { find: { drawing, costs } }) };
}

/** Moves the limits by how far the patterns' sums for a circuit are from a better measurement's, and learns its worst input. */
function corrected(problem: Problem, walk: Walk, sums: readonly number[], report: Report<Metric>): Walk {
  const limits = range(problem.limits.length).map((index) => {
    const given = problem.limits[index];
    const { metric, centre, limit } = given;
    const value = report.metrics[metric];
    const [truth, ...ends] = [value, ...(report.intervals?.[metric] ?? [value])].map((figure) =>
      sumFor(metric, figure, problem.scale),
    );
    const doubt = 2 * Math.max(...ends.map((end) => Math.abs(end - truth)));
    const seen = sumOf(given, sums);
    const { price } = walk.limits[index];
    if (given.kind === SIGNED)
      return { price, centre: centre + seen - truth, limit: Math.max(limit / 4, limit - doubt) };
    // A figure far below its limit says little about the patterns.
    const slack = Math.max(0, limit - truth);
    return { price, centre, limit: limit * Math.max(0.25, Math.min(1.05, (seen + slack) / (truth + doubt + slack))) };
  });
  const worst = report.worst ? [inputNumber(problem.comparison, report.worst.operands)] : [];
  return { ...walk, limits, guards: [...new Set([...worst, ...walk.guards])].slice(0, BLOCK_INPUTS) };
}

/** A short, cold walk from a find that failed its proof, with what that proof showed. */
export async function repaired(
  problem: Problem,
  like: Walk,
  drawing: Drawing,
  { report, witness }: Certificate,
  machine: Machine<Kernels>,
): Promise<Find | undefined> {
  const compounds = drawing.cells.some(([, form]) => problem.palette.forms[form]?.parts);
  const guards = witness === undefined ? like.guards : [witness, ...like.guards];
  const { sums } = new Annealer(machine, problem.palette, problem.patterns, drawing, { ...AT_REST, compounds }).figures;
  const walk = corrected(problem, { ...like, drawing, compounds, guards, best: undefined }, sums, report);
  const limits = walk.limits.map((limit) => ({ ...limit, limit: 0.995 * limit.limit }));
  return (await takeTurn(problem, { ...REPAIR, seed: problem.seed, walk: { ...walk, limits } }, machine)).find;
}

// The restarts of a search, in heats. Where a walk ends is largely luck, so many short ones run first, and the best of
// them are heated and cooled again for longer. In the last heat, adders that are built of gates are dissolved.
import { chunks, range, sum } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { dissolve } from "../annealing/compound-adders.js";
import type { Problem } from "../problem.js";
import { byGoal } from "../pricing.js";
import type { Find, Turn, TurnResult, Walk } from "./walk.js";

/** Either `steps`, for all walks together, or `seconds` of the clock. */
export interface Budget {
  readonly steps?: number;
  readonly seconds?: number;
  /** The fewest walks in any heat. */
  readonly restarts: number;
  /** How many turns run at the same time. With `steps`, the result does not depend on it. */
  readonly lanes: number;
}

/** Between two rounds: all that is needed to go on. It is plain data. */
export interface Standing {
  readonly heat: number;
  readonly round: number;
  /** In this heat. */
  readonly rounds: number;
  readonly walks: readonly Walk[];
  /** The best first. */
  readonly finds: readonly Find[];
  /** The least factor by which a circuit has passed the bounds on its costs. */
  readonly leastExcess?: number;
  readonly steps: number;
  readonly seconds: number;
}

/** Takes a round's turns, and gives their results in the same order. */
export type TakeTurns = (turns: readonly Turn[], signal?: AbortSignal) => Promise<TurnResult[]>;

interface Heat {
  /** Of the budget. */
  readonly share: number;
  /** A walk gets about this many steps for each of its cells, unless that leaves fewer than `fewest` walks. */
  readonly effort: number;
  readonly fewest: number;
  /** In NANDs. */
  readonly temperatures: Turn["temperatures"];
  readonly dissolves?: boolean;
}

const HEATS: readonly Heat[] = [
  { share: 0.2, effort: 300, fewest: 4, temperatures: [0.45, 0.1] },
  { share: 0.15, effort: 800, fewest: 2, temperatures: [0.4, 0.1] },
  { share: 0.1, effort: 2000, fewest: 1, temperatures: [0.3, 0.08] },
  { share: 0.55, effort: 4000, fewest: 1, temperatures: [0.22, 0.06], dissolves: true },
];

/** About what one core does. It only decides how a time is shared among walks. */
export const STEPS_PER_SECOND = 60_000;
const MAX_WALKS = 48;
const MAX_FINDS = 8;
/** Each turn ends with a review, which is dear, but which a walk needs a few of. */
const MIN_ROUNDS = 2;
const turnSteps = (cells: number): number => Math.min(120_000, Math.max(30_000, 100 * cells));

export const isOver = ({ heat }: Standing): boolean => heat >= HEATS.length;

/** The share of the budget that is spent. */
export function progressOf({ heat, round, rounds }: Standing): number {
  return Math.min(
    1,
    sum(HEATS.slice(0, heat).map(({ share }) => share)) + ((HEATS[heat]?.share ?? 0) * round) / rounds,
  );
}

/** `starts` are the better first. */
export function openingOf(starts: readonly Walk[], problem: Problem, budget: Budget): Standing {
  return { ...heatOf(0, starts, problem, budget), finds: [], steps: 0, seconds: 0 };
}

function heatOf(
  heat: number,
  ranked: readonly Walk[],
  problem: Problem,
  budget: Budget,
): Pick<Standing, "heat" | "round" | "rounds" | "walks"> {
  if (heat === HEATS.length) return { heat, round: 0, rounds: 1, walks: ranked };
  const { share, effort, fewest, dissolves } = HEATS[heat];
  const { lanes, restarts } = budget;
  const steps = share * (budget.steps ?? budget.seconds! * lanes * STEPS_PER_SECOND);
  const cells = ranked[0].drawing.cells.length + 16;
  const wanted = Math.max(fewest, restarts, Math.min(MAX_WALKS, Math.floor(steps / (effort * cells))));
  const count = budget.steps === undefined ? Math.ceil(wanted / lanes) * lanes : wanted;
  // The first heat tries every start. Later ones run the better third of their field's size, each several times.
  const field = heat === 0 ? ranked : ranked.slice(0, Math.max(fewest, Math.ceil(count / 3)));
  const walks = range(count).map((index): Walk => {
    const walk = field[index % field.length];
    const drawing = walk.best?.drawing ?? walk.drawing;
    if (!dissolves) return { ...walk, drawing };
    const dissolved = dissolve(drawing, problem.palette.forms);
    return { ...walk, drawing: dissolved, compounds: false, best: walk.best && { ...walk.best, drawing: dissolved } };
  });
  return { heat, round: 0, rounds: Math.max(MIN_ROUNDS, Math.ceil(steps / count / turnSteps(cells))), walks };
}

/** Gives each walk one turn. */
export async function playRound(
  standing: Standing,
  problem: Problem,
  budget: Budget,
  takeTurns: TakeTurns,
): Promise<Standing> {
  const { heat, round, rounds, walks } = standing;
  const { share, temperatures } = HEATS[heat];
  const started = performance.now();
  const random = new Random(problem.seed ^ Math.imul(heat + HEATS.length * round, 0x9e3779b1));
  // What the last rounds overran is taken from all that are left.
  const secondsLeft = (budget.seconds ?? 0) - standing.seconds;
  const roundSeconds = (Math.max(0, secondsLeft) * share) / rounds / (1 - progressOf(standing));
  const length =
    budget.steps === undefined
      ? { seconds: Math.max(1e-3, roundSeconds / chunks(walks, budget.lanes).length) }
      : { steps: Math.ceil((share * budget.steps) / rounds / walks.length) };
  const results = await takeTurns(
    walks.map((walk) => ({
      walk,
      seed: random.word(),
      temperatures,
      from: round / rounds,
      to: (round + 1) / rounds,
      ...length,
    })),
  );

  const next = results.map(({ walk }) => walk);
  const scoreOf = ({ best }: Walk): number => best?.score ?? Number.MAX_VALUE;
  return {
    ...(round + 1 < rounds
      ? { heat, round: round + 1, rounds, walks: next }
      : heatOf(
          heat + 1,
          next.sort((x, y) => scoreOf(x) - scoreOf(y)),
          problem,
          budget,
        )),
    finds: [...standing.finds, ...results.flatMap(({ find }) => find ?? [])].sort(byGoal(problem)).slice(0, MAX_FINDS),
    leastExcess: Math.min(standing.leastExcess ?? Number.MAX_VALUE, ...results.map(({ excess }) => excess)),
    steps: standing.steps + sum(results.map(({ steps }) => steps)),
    seconds: standing.seconds + (performance.now() - started) / 1000,
  };
}

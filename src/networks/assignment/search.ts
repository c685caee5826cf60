// Chooses a multiplier for each layer: the least energy within a loss of accuracy.
import { range, sum } from "../../support/arrays.js";
import { flipsOf, lossError } from "../accuracy.js";
import type { Multiplier } from "../multiplier.js";
import { energyMeter, type Pricing } from "../operands.js";
import { multiplicationsOf } from "../plan/layer.js";
import type { Assignment, Session } from "../run/session.js";

export interface Search {
  /** Where it starts: exact, but for the layers that the user has settled. */
  readonly start: Assignment;
  /** For each layer, what may take its place. */
  readonly candidates: readonly (readonly Multiplier[])[];
  readonly exact: Multiplier;
  readonly baseline: Multiplier;
  readonly pricing: Pricing;
  readonly maxLoss: number;
  /** The samples that the search may see. */
  readonly indices: Int32Array;
  readonly signal?: AbortSignal;
}

export interface Found {
  readonly assignment: Assignment;
  readonly method: "exhaustive" | "greedy";
  /** The assignments that were run. */
  readonly trials: number;
  readonly notes: readonly string[];
}

/** For each layer, the index of one of its options. Option 0 is the start, and the others take less energy. */
type Choice = readonly number[];

/** Up to this many assignments are all tried. */
const FEW_ASSIGNMENTS = 128;

export async function findAssignment(session: Session, search: Search): Promise<Found> {
  const { start, indices, maxLoss } = search;
  const { layers } = session;
  const labels = indices.map((index) => session.feed.labels![index]);
  const [exact, { pairs }] = await session.run([layers.map(() => search.exact), start], { indices, counted: 1 });
  const options: { multiplier: Multiplier; energy: number }[][] = [];
  for (const [index, layer] of layers.entries()) {
    const energyOf = energyMeter(layer, pairs[index], search.baseline, search.pricing);
    const priced = [];
    for (const multiplier of [start[index], ...search.candidates[index]])
      priced.push({ multiplier, energy: multiplicationsOf(layer) * (await energyOf(multiplier)) });
    options.push(priced.filter(({ energy }, option, [first]) => option === 0 || energy < first.energy));
  }

  const assignmentOf = (choice: Choice): Assignment => choice.map((option, layer) => options[layer][option].multiplier);
  let trials = 0;
  const judge: Judge = async (choices) => {
    trials += choices.length;
    const outcomes = await session.run(choices.map(assignmentOf), { indices });
    return outcomes.map(({ predictions, drift }) => {
      const { lost, gained } = flipsOf(predictions, exact.predictions, labels);
      // The best of many trials is a lucky one. Without a margin, it would fail on new samples more often than not.
      return { drift, holds: (lost - gained) / labels.length + lossError(lost, gained, labels.length) <= maxLoss };
    });
  };
  const energies = options.map((priced) => priced.map(({ energy }) => energy));
  const isFew = energies.reduce((count, { length }) => count * length, 1) <= FEW_ASSIGNMENTS;
  const choice = await (isFew ? tryAll : descend)(energies, judge);
  const isIdle = energies.every(({ length }) => length === 1);
  const notes = isIdle ? [`no candidate takes less energy than ${search.baseline.name} on any layer that is open`] : [];
  return { assignment: assignmentOf(choice), method: isFew ? "exhaustive" : "greedy", trials, notes };
}

/** Runs some choices. Each one's drift is from the first. */
export type Judge = (choices: readonly Choice[]) => Promise<{ holds: boolean; drift: number }[]>;
/** By layer and option. */
type Energies = readonly (readonly number[])[];

/** The one of least energy among those that hold. */
function cheapest(
  energies: Energies,
  choices: readonly Choice[],
  verdicts: readonly { holds: boolean }[],
): Choice | undefined {
  const energyOf = (choice: Choice): number => sum(choice.map((option, layer) => energies[layer][option]));
  return choices.filter((_, at) => verdicts[at].holds).sort((left, right) => energyOf(left) - energyOf(right))[0];
}

async function tryAll(energies: Energies, judge: Judge): Promise<Choice> {
  const choices = energies.reduce<Choice[]>(
    (heads, { length }) => heads.flatMap((head) => range(length).map((option) => [...head, option])),
    [[]],
  );
  return cheapest(energies, choices, await judge(choices)) ?? choices[0];
}

/**
 * Measures how far each option moves the scores on its own, which a count of errors is too coarse to show. Then it walks
 * down in energy, always by the step with the least drift for its saving, and keeps the last point that holds. From
 * there it takes the best change to one layer for as long as one holds.
 */
export async function descend(energies: Energies, judge: Judge): Promise<Choice> {
  const start: Choice = energies.map(() => 0);
  // The last layer comes first, so that each trial shares the most with the one before.
  const moves = energies.flatMap((options, layer) => options.map((_, option) => ({ layer, option }))).reverse();
  type Move = (typeof moves)[number];
  const saving = (from: Choice, { layer, option }: Move): number =>
    energies[layer][from[layer]] - energies[layer][option];
  const movesFrom = (from: Choice, open = moves): Move[] => open.filter((move) => saving(from, move) > 0);
  const after = (from: Choice, { layer, option }: Move): Choice => from.with(layer, option);

  const drifts = energies.map((options) => options.map(() => 0));
  const [, ...singles] = await judge([start, ...movesFrom(start).map((move) => after(start, move))]);
  movesFrom(start).forEach(({ layer, option }, at) => (drifts[layer][option] = singles[at].drift));

  const path: Choice[] = [];
  for (let here = start; movesFrom(here).length > 0; path.push(here)) {
    const price = (move: Move): number =>
      (drifts[move.layer][move.option] - drifts[move.layer][here[move.layer]]) / saving(here, move);
    here = after(
      here,
      movesFrom(here).reduce((best, move) => (price(move) < price(best) ? move : best)),
    );
  }

  let best = cheapest(energies, path, await judge(path)) ?? start;
  for (let open = movesFrom(best); open.length > 0;) {
    const choices = open.map((move) => after(best, move));
    const verdicts = await judge(choices);
    best = cheapest(energies, choices, verdicts) ?? best;
    // A change that fails now would hardly hold on top of another.
    open = movesFrom(
      best,
      open.filter((_, at) => verdicts[at].holds),
    );
  }
  return best;
}

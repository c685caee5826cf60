// The time that a tile will take, in seconds on the benchmark's machine. Their ratios steer the planner.
import { sum } from "../../../support/arrays.js";
import { BLOCK_INPUTS } from "../../programs/program.js";
import { needsBreakdown, needsSizes, type Needs } from "../../scoring/tally.js";
import type { FoldedForm } from "../folded.js";
import { isProduct } from "../form.js";
import { mixedWordOf } from "../mixed-word.js";
import type { Task } from "../plan.js";
import type { Cuts } from "./cuts.js";
import { hasBothSigns, type ErrorSample } from "./sample.js";

/** One vector operation of a gate on one input, in the gate kernel and in a generated program. */
const OPERATION = { interpreted: 1.3e-12, generated: 1.1e-12 };
const DENSE = { tile: 0.015, row: 3e-6, byte: 7e-11, shorts: 3e-10, contrary: 1.5e-10, lanes: 6e-10, doubles: 4e-10 };
const SPLIT = {
  tile: 0.004,
  row: 2e-7,
  entry: 2e-9,
  sorted: 9e-9,
  searched: 7e-9,
  near: 6e-10,
  binned: 8e-9,
  breakdown: 1e-8,
};
/** For each entry of a row that goes in runs. */
const RUNS = { high: 1e-8, low: 3.5e-9 };
const WEIGHTED_RUNS = { high: 2.2e-8, low: 7e-9 };
/** For one input of a slice that is visited. */
const VISIT = {
  sums: 1.8e-9,
  histogram: 6e-10,
  within: 6e-10,
  limit: 3e-11,
  bitErrors: 6e-10,
  weightedBitErrors: 2.5e-9,
};
/** The slices of a row that lie too near to size 0 for the series; and the share that a bin's edge or a limit crosses. */
const NEAR_SLICES = 4;
const CROSSED = 0.15;

/** A generated program of more operations would take too long and too much memory to compile. */
const MAX_GENERATED = 20_000;

/** Whether a dense tile's sums can be taken on integer lanes. */
export function suitsLanes({ form, needs, isWeighted }: Task): boolean {
  const dividesBySize = isProduct(form.comparison) && needs.divisor.offset === 0;
  return !isWeighted && !form.reference && form.design.bits <= 32 && (dividesBySize || !needsSizes(needs));
}

function breakdownSeconds({ histogramBins, within, bitErrors }: Needs, isWeighted: boolean, crossed: number): number {
  return (
    crossed * (histogramBins > 0 ? VISIT.histogram : 0) +
    Math.min(1, crossed * within.length) * (VISIT.within + Math.sqrt(within.length) * VISIT.limit) +
    (bitErrors ? (isWeighted ? VISIT.weightedBitErrors : VISIT.bitErrors) : 0)
  );
}

export interface RowCost {
  readonly row: number;
  /** To load the tile. */
  readonly tile: number;
}

export function denseCost(task: Task, folded: FoldedForm, columnBits: number, errors: ErrorSample): RowCost {
  const { inner, outer, mixed } = folded.operationCounts();
  if (inner + outer + mixed > MAX_GENERATED) return { row: Infinity, tile: 0 };
  const layouts = folded.words.map((word) => mixedWordOf(folded, word, errors.bits));
  const inDoubles = DENSE.doubles * layouts.length;
  const inLanes = layouts[0].suitsShorts ? DENSE.shorts + (hasBothSigns(errors) ? DENSE.contrary : 0) : DENSE.lanes;
  const sums = suitsLanes(task) ? inLanes + (needsBreakdown(task.needs) ? inDoubles : 0) : inDoubles + VISIT.sums;
  const transposing = DENSE.byte * sum(layouts.map(({ bits }) => Math.ceil(bits / 8)));
  const input = mixed * OPERATION.generated + transposing + sums + breakdownSeconds(task.needs, task.isWeighted, 0.5);
  return {
    row: DENSE.row + BLOCK_INPUTS * (inner + outer) * OPERATION.generated + 2 ** columnBits * input,
    tile: DENSE.tile,
  };
}

/** Whether the rows of a split tile come from their small tables alone, so long as nothing wraps. */
export function takesWholeRows({ form, needs, isWeighted }: Task, hasWeights: boolean): boolean {
  const dividesBySize = !needsSizes(needs) || (isProduct(form.comparison) && needs.divisor.offset === 0);
  return !isWeighted && !hasWeights && !needs.magnitudes && dividesBySize && !form.comparison.overflow;
}

export interface SplitFacts {
  readonly operations: number;
  readonly errors: ErrorSample;
  /** Whether the columns have weights. */
  readonly hasWeights: boolean;
  /** Whether they start far from 0. */
  readonly isFar: boolean;
  /** How many rows on end have the same highs, if those are sorted. */
  readonly rowsAlike?: number;
}

export function splitCost(task: Task, { groups, lowGroups }: Cuts, facts: SplitFacts): RowCost {
  const { form, needs, isWeighted } = task;
  const entries = sum(groups.map((bits) => 2 ** bits));
  const [lows, highs] = [groups.slice(0, lowGroups), groups.slice(lowGroups)].map((side) => 2 ** sum(side));
  const words = form.reference ? 2 : 1;
  let row = SPLIT.row + entries * (words * SPLIT.entry + (facts.operations / groups.length) * OPERATION.interpreted);
  const near = needsSizes(needs) && !facts.isFar ? Math.min(NEAR_SLICES, highs) : 0;
  if (hasBothSigns(facts.errors)) {
    const [sorted, searched] = facts.rowsAlike ? [highs / facts.rowsAlike, lows] : [lows, highs];
    row += sorted * SPLIT.sorted + searched * SPLIT.searched + near * lows * SPLIT.near;
  }
  if (!takesWholeRows(task, facts.hasWeights)) {
    const visited = Math.min(
      near + (needs.magnitudes ? Math.log2(highs) / (facts.isFar ? 2 : 1) + 2 * near : 0),
      highs,
    );
    const each = isWeighted ? WEIGHTED_RUNS : RUNS;
    row += highs * each.high + lows * (each.low + visited * VISIT.sums);
  }
  if (needs.histogramBins > 0) row += (lows + highs) * SPLIT.binned;
  if (needs.within.length > 0 || needs.bitErrors || (needs.histogramBins > 0 && isWeighted)) {
    const visiting = { ...needs, histogramBins: isWeighted ? needs.histogramBins : 0 };
    row += highs * (SPLIT.breakdown + lows * breakdownSeconds(visiting, isWeighted, CROSSED));
  }
  return { row, tile: SPLIT.tile };
}

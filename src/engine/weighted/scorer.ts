import type { Kernels } from "#abi/core";
import { abs } from "../../support/integers.js";
import { inputAt, type InputBlock } from "../inputs/block.js";
import type { Machine } from "../../runtime/machine.js";
import { needsBreakdown, type Needs } from "../scoring/tally.js";
import { BinCounter } from "./bins.js";
import { Columns, type Evaluator } from "./columns.js";
import { mergeSpreads, NO_SPREAD, spreadOf } from "./spread.js";
import { EXTREMES, QUANTITIES, recordOf } from "./tally.js";
import type { Extreme, Moments, Quantity, WeightedTally } from "./tally.js";

export type MomentKernels = Pick<Kernels, "addMoments">;

const MOMENTS = 7;

/** Returns what tallies blocks of weighted inputs, on either back end. */
export function weightedScorer(
  machine: Machine<MomentKernels>,
  evaluate: Evaluator,
  needs: Needs,
  resultBits: number,
): (blocks: Iterable<InputBlock>) => WeightedTally {
  const columns = new Columns(machine);
  const totals = recordOf(QUANTITIES, () => machine.allocate(8 * MOMENTS));
  const isNeeded: Partial<Record<Quantity, boolean>> = { square: needs.squares, flips: needs.bitErrors };
  const needed = QUANTITIES.filter((quantity) => isNeeded[quantity] ?? true);
  const momentsOf = (quantity: Quantity): Moments => {
    const [weight, squaredWeight, sum, cross, squares, largestTerm, largest] = machine.float64s(
      totals[quantity],
      MOMENTS,
    );
    return { weight, squaredWeight, sum, cross, squares, largestTerm, largest };
  };

  return (blocks) => {
    const counts = { count: 0, invalid: 0, overflows: 0, wrong: 0 };
    const bins = new BinCounter(needs, resultBits);
    const records = recordOf(EXTREMES, () => 0);
    const extremes: Partial<Record<Extreme, bigint>> = {};
    let [spread, worstDistance] = [NO_SPREAD, 0n];
    for (const quantity of needed) machine.float64s(totals[quantity], MOMENTS).fill(0);

    for (const block of blocks) {
      const { flipped, exact, ...added } = evaluate(block as Required<InputBlock>, columns);
      for (const key of ["count", "invalid", "overflows", "wrong"] as const) counts[key] += added[key];
      if (needsBreakdown(needs)) bins.add(columns, flipped, exact);
      if (needs.squares) spread = mergeSpreads(spread, spreadOf(columns, exact));
      for (const quantity of needed) {
        const weights = columns.at(quantity === "relative" ? "relativeWeight" : "weight");
        machine.kernels.addMoments(totals[quantity], weights, columns.at(quantity));
      }
      for (const quantity of EXTREMES) {
        const largest = machine.float64s(totals[quantity], MOMENTS)[MOMENTS - 1];
        const values = columns.view(quantity);
        if (quantity !== "distance") {
          if (largest > records[quantity]) extremes[quantity] = inputAt(block, values.indexOf(largest));
        } else if (largest > records.distance || !Number.isSafeInteger(largest)) {
          // Errors that round to one double may differ.
          for (let lane = values.indexOf(largest); lane >= 0; lane = values.indexOf(largest, lane + 1)) {
            const distance = abs(exact.error(lane));
            if (distance > worstDistance) [worstDistance, extremes.distance] = [distance, inputAt(block, lane)];
            if (Number.isSafeInteger(largest)) break;
          }
        }
        records[quantity] = largest;
      }
    }
    return { ...counts, ...bins.totals(), moments: recordOf(QUANTITIES, momentsOf), spread, worstDistance, extremes };
  };
}

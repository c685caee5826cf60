import { runShards } from "../../src/engine/jobs.ts";
import { emptyTally, mergeTallies } from "../../src/engine/scoring/tally.ts";

/** The tally of a whole sweep. */
export async function total(job, options = { threads: 1 }) {
  let sum = emptyTally();
  for await (const tally of runShards(job, options)) sum = mergeTallies(sum, tally);
  return sum;
}

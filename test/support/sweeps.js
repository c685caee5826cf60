import { runShards } from "../../src/engine/pool.ts";
import { emptyTally, mergeTallies } from "../../src/engine/tally.ts";

/** The tally of a whole sweep. */
export async function total(job, options = { threads: 1 }) {
  let sum = emptyTally();
  for await (const tally of runShards(job, options)) sum = mergeTallies(sum, tally);
  return sum;
}

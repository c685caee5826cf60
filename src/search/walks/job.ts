import type { Kernels } from "#abi/search";
import type { Job, JobRunner } from "../../runtime/job.js";
import type { Problem } from "../problem.js";
import { takeTurn, type Turn, type TurnResult } from "./walk.js";

/** A shard is a turn of one walk. */
export interface Round extends Job {
  readonly kind: "round";
  readonly problem: Problem;
}

const runRound: JobRunner<Round, Promise<TurnResult>, Kernels, Turn> =
  ({ problem }, emptyMachine) =>
  (_, turn) =>
    takeTurn(problem, turn, emptyMachine());

export const RUNNERS = { round: runRound };

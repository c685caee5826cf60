import type { Circuit } from "../../circuit/circuit.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import type { RunOptions } from "../../runtime/pool.js";
import type { Combination } from "./patterns.js";
import { score, type Outcome, type Scoring, type Skipped } from "./score.js";

/** A shard is a candidate. */
export interface Survey extends Job {
  readonly kind: "survey";
  readonly scoring: Scoring;
  /** For each analysis. Only a `local` survey can hold more than `threads`. */
  readonly run: RunOptions;
}

/** A candidate that is ready to be scored, or why it could not be loaded. */
export type Loaded = { readonly name: string; readonly source: Combination | Circuit } | Skipped;

const runSurvey: JobRunner<Survey, Outcome | Promise<Outcome>, unknown, Loaded> =
  ({ scoring, run }) =>
  (_, loaded) =>
    "source" in loaded ? score(loaded.name, loaded.source, scoring, run) : loaded;

export const RUNNERS = { survey: runSurvey };

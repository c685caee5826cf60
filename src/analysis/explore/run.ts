// Scores candidates on all cores. Each thread takes the next candidate as soon as it is free.
import type { Circuit } from "../../circuit/circuit.js";
import { Pool, threadsFor, type RunOptions } from "../../runtime/pool.js";
import { coreCount } from "../../runtime/threads.js";
import type { Candidate } from "./candidates.js";
import { RUNNERS, type Loaded, type Survey } from "./job.js";
import type { ExtraMeasures } from "./measures.js";
import type { Combination } from "./patterns.js";
import { circuitOf, isSkipped, skippedFor, type Outcome, type Scoring } from "./score.js";

export interface SurveyOptions extends RunOptions {
  /** More figures for each circuit, by name. They can be constrained and ranked like any other. */
  readonly measures?: ExtraMeasures;
  /** Called for each candidate as it is finished, in no fixed order. */
  readonly onOutcome?: (outcome: Outcome) => void | Promise<void>;
}

const pool = /* @__PURE__ */ new Pool({
  name: "explorer",
  script: () => import("#embedded/explorer"),
  runners: RUNNERS,
});

/** What a small circuit takes. Where there are too few to share out, each analysis gets the threads instead. */
const SECONDS_PER_CANDIDATE = 0.02;

/** The outcomes, in the order of the candidates. */
export async function scoreAll(
  candidates: readonly Candidate[],
  scoring: Scoring,
  options: SurveyOptions,
): Promise<Outcome[]> {
  const { threads = coreCount(), signal, onProgress, onOutcome, measures } = options;
  const outcomes = new Array<Outcome>(candidates.length);
  const underWay = new Map<number, Loaded>();
  const start = performance.now();
  let finished = 0;
  const report = (share = 0): void => {
    const done = (finished + share) / candidates.length;
    if (done > 0) onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
  };

  const work = {
    kind: "survey",
    shards: candidates.length,
    seconds: candidates.length * SECONDS_PER_CANDIDATE,
  } as const;
  const workers = threadsFor(work, threads);
  const survey: Survey =
    workers > 1
      ? { ...work, scoring, run: { threads: Math.ceil(threads / workers) } }
      : { ...work, scoring, local: true, run: { threads, signal, onProgress: ({ done }) => report(done) } };
  const inputOf = async (index: number): Promise<Loaded> => {
    const loaded = await load(candidates[index]);
    underWay.set(index, loaded);
    return loaded;
  };

  for await (const { shard, result } of pool.asFinished(survey, { threads, signal, inputOf })) {
    const loaded = underWay.get(shard)!;
    underWay.delete(shard);
    outcomes[shard] = "source" in loaded ? await withMeasures(result, loaded.source, measures) : result;
    signal?.throwIfAborted();
    await onOutcome?.(outcomes[shard]);
    finished++;
    report();
  }
  return outcomes;
}

async function load({ name, source, original }: Candidate): Promise<Loaded> {
  try {
    return { name, source: "load" in source ? await source.load() : source };
  } catch (error) {
    return original ? skippedFor(name, error) : { ...skippedFor(name, error), cause: "failed" };
  }
}

/** Adds the user's own figures. */
export async function withMeasures(
  outcome: Outcome,
  loaded: Combination | Circuit,
  measures: ExtraMeasures = {},
): Promise<Outcome> {
  if (isSkipped(outcome) || Object.keys(measures).length === 0) return outcome;
  try {
    const [circuit, values] = [circuitOf(loaded), { ...outcome.values }];
    for (const [key, { measure }] of Object.entries(measures)) {
      values[key] = await measure(circuit);
      if (typeof values[key] !== "number" || Number.isNaN(values[key]))
        throw new TypeError(`the measure ${key} must give a number; got ${String(values[key])}`);
    }
    return { ...outcome, values };
  } catch (error) {
    return { ...skippedFor(outcome.circuit, error), cause: "failed" };
  }
}

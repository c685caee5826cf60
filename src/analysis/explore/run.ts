// Scores candidates on all cores. Each lane takes the next candidate as soon as it is free.
import type { Circuit } from "../../circuit/circuit.js";
import type { RunOptions } from "../../runtime/pool.js";
import { coreCount, hasThreads, startThread, yieldToEvents } from "../../runtime/threads.js";
import type { Candidate } from "./candidates.js";
import type { ExtraMeasures } from "./measures.js";
import type { Combination } from "./patterns.js";
import { circuitOf, isSkipped, score, skippedFor, type Outcome, type Scoring } from "./score.js";
import type { Order } from "./worker.js";

export interface SurveyOptions extends RunOptions {
  /** More figures for each circuit, by name. They can be constrained and ranked like any other. */
  readonly measures?: ExtraMeasures;
  /** Called for each candidate as it is finished, in no fixed order. */
  readonly onOutcome?: (outcome: Outcome) => void | Promise<void>;
}

interface Lane {
  score(name: string, source: Combination | Circuit): Promise<Outcome>;
  stop(): void;
}

/** A thread must have this many candidates to repay its start. With fewer lanes, each analysis gets more threads. */
const CANDIDATES_PER_LANE = 8;

/** The outcomes, in the order of the candidates. */
export async function scoreAll(
  candidates: readonly Candidate[],
  scoring: Scoring,
  options: SurveyOptions,
): Promise<Outcome[]> {
  const { threads = coreCount(), onProgress, onOutcome, measures = {} } = options;
  const count = hasThreads() ? Math.min(threads, Math.floor(candidates.length / CANDIDATES_PER_LANE)) : 1;
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, ...(options.signal ? [options.signal] : [])]);
  const outcomes = new Array<Outcome>(candidates.length);
  const start = performance.now();
  let [taken, finished] = [0, 0];

  const report = (underWay = 0): void => {
    const done = (finished + underWay) / candidates.length;
    if (done > 0) onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
  };
  const work = async (lane: Lane): Promise<void> => {
    while (taken < candidates.length) {
      signal.throwIfAborted();
      const index = taken++;
      outcomes[index] = await outcomeOf(candidates[index], lane, measures);
      signal.throwIfAborted();
      await onOutcome?.(outcomes[index]);
      finished++;
      report();
    }
  };

  const lanes: Lane[] = [];
  try {
    if (count > 1) {
      const { default: source } = await import("#embedded/explorer");
      const error = { ...scoring.error, threads: Math.ceil(threads / count) };
      while (lanes.length < count) lanes.push(workerLane(source, { ...scoring, error }, signal));
    } else {
      lanes.push(localLane(scoring, { threads, signal, onProgress: ({ done }) => report(done) }));
    }
    await Promise.all(lanes.map(work));
    return outcomes;
  } finally {
    ended.abort();
    for (const lane of lanes) lane.stop();
  }
}

async function outcomeOf({ name, source }: Candidate, lane: Lane, measures: ExtraMeasures): Promise<Outcome> {
  let loaded: Combination | Circuit;
  try {
    loaded = "load" in source ? await source.load() : source;
  } catch (error) {
    return { ...skippedFor(name, error), cause: "failed" };
  }
  return withMeasures(await lane.score(name, loaded), loaded, measures);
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

function localLane(scoring: Scoring, run: RunOptions): Lane {
  return {
    async score(name, source) {
      await yieldToEvents();
      return score(name, source, scoring, run);
    },
    stop() {},
  };
}

function workerLane(source: string, scoring: Scoring, signal: AbortSignal): Lane {
  let waiting: { resolve(outcome: Outcome): void; reject(reason: unknown): void } | undefined;
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    failure ??= error;
    waiting?.reject(failure);
  };
  const thread = startThread<Order, Outcome>(
    { name: "explorer", source },
    {
      onReply: (outcome) => waiting?.resolve(outcome),
      onFailure: fail,
    },
  );
  // Each lane has a signal of its own, as Node warns of a leak past ten listeners on one.
  const own = AbortSignal.any([signal]);
  own.addEventListener("abort", () => fail(own.reason as Error));
  thread.send({ scoring });
  return {
    score: (name, source) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting = { resolve, reject };
        thread.send({ name, source });
      }),
    stop: () => thread.stop(),
  };
}

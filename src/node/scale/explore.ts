import * as v from "valibot";
import release from "#embedded/version";
import { unlabelled, type Candidate, type CircuitSource } from "../../analysis/explore/candidates.js";
import { exploreWith, type Exploration, type ExploreOptions } from "../../analysis/explore/explore.js";
import { scoreAll, type SurveyOptions } from "../../analysis/explore/run.js";
import { circuitOf, isSkipped, skippedFor, type Outcome, type Scoring } from "../../analysis/explore/score.js";
import { yieldToEvents } from "../../runtime/threads.js";
import { formatInteger } from "../../support/format.js";
import { otherWork, withCheckpoint, type CheckpointFile } from "./checkpoint-file.js";
import { digestOf, seal, unseal } from "./documents.js";
import { entrySchema, packed, type Entrant, type Entry } from "./exploration-work.js";
import { checkScaleOptions, progressFrom, type ScaleOptions } from "./options.js";
import { storeCircuit } from "./stored-circuit.js";
import { optionDifference } from "./sweep-work.js";

/** What tells one exploration from another. */
interface Work {
  readonly circuits: readonly string[];
  readonly options: Record<string, unknown>;
}

const FORMAT = "inexact-exploration-checkpoint";

const checkpointSchema = v.object({
  release: v.string(),
  hash: v.string(),
  work: v.object({ circuits: v.array(v.string()), options: v.record(v.string(), v.unknown()) }),
  entries: v.array(entrySchema),
});

/**
 * `explore`, with a checkpoint or on a queue. The unit of work is one circuit.
 *
 * @example
 * const { front } = await exploreAtScale("mul/*:width=16", { checkpoint: "multipliers.json" });
 */
export function exploreAtScale(
  circuits: CircuitSource | readonly CircuitSource[],
  options: ExploreOptions & ScaleOptions = {},
): Promise<Exploration> {
  checkScaleOptions(options);
  const { checkpoint, redis, onNote, ...rest } = options;
  return exploreWith(circuits, rest, (candidates, scoring, survey) => {
    const work = workOf([circuits].flat(), scoring, survey);
    const run = { ...survey, checkpoint, redis, onNote };
    return withCheckpoint(run, (file) => scoreAtScale(work, candidates, scoring, run, file));
  });
}

/** Patterns are kept as they were given, since a later catalogue may find more designs in them. */
function workOf(sources: readonly CircuitSource[], { error, cost }: Scoring, { measures = {} }: SurveyOptions): Work {
  const inputs = error.inputs && digestOf(packed(error.inputs));
  return {
    circuits: sources
      .map(unlabelled)
      .map((source) => (typeof source === "string" ? source : source.name))
      .sort(),
    options: packed({
      ...cost,
      ...error,
      inputs,
      liberty: cost.liberty && digestOf(cost.liberty),
      backend: undefined,
      measures: Object.keys(measures).sort(),
    }) as Work["options"],
  };
}

async function scoreAtScale(
  work: Work,
  candidates: readonly Candidate[],
  scoring: Scoring,
  options: SurveyOptions & ScaleOptions,
  file?: CheckpointFile,
): Promise<Outcome[]> {
  const { checkpoint, redis, signal, onNote } = options;
  const saved = await file?.read((document) => resume(file.path, document, work, onNote));
  const entries = new Map(saved?.map((entry) => [entry.key, entry]));
  const { entrants, unread } = await readAll(candidates, signal);
  const waiting = entrants.filter(({ key }) => !entries.has(key));
  let done = entrants.length - waiting.length;
  if (saved)
    onNote?.(
      `resuming from ${checkpoint}, with ${formatInteger(done)} of ${formatInteger(entrants.length)} circuits done`,
    );

  const keys = new Map(entrants.map(({ name, key }) => [name, key]));
  const report = progressFrom(done / entrants.length, options.onProgress);
  const snapshot = (): ReturnType<typeof seal> =>
    seal(FORMAT, { hash: digestOf(work), work, entries: [...entries.values()] });
  const score = async (changed = (): void => {}): Promise<void> => {
    const onOutcome = async (outcome: Outcome): Promise<void> => {
      const key = keys.get(outcome.circuit)!;
      entries.set(key, { key, outcome });
      changed();
      report(++done / entrants.length);
      await options.onOutcome?.(outcome);
    };
    const run = { ...options, onOutcome, onProgress: undefined };
    if (redis === undefined) await scoreAll(waiting, scoring, run);
    else await (await import("./queue/exploration.js")).scoreOnQueue(redis, digestOf(work), waiting, scoring, run);
  };
  if (waiting.length > 0) await (file ? file.keep(snapshot, score) : score());
  for (const outcome of unread.values()) await options.onOutcome?.(outcome);
  return candidates.map(({ name }) => unread.get(name) ?? entries.get(keys.get(name)!)!.outcome);
}

function resume(path: string, document: unknown, work: Work, onNote: ScaleOptions["onNote"]): Entry[] {
  const saved = unseal(path, document, FORMAT, checkpointSchema);
  if (saved.hash !== digestOf(work))
    throw otherWork(path, optionDifference(saved.work.options, work.options) ?? "it explores other circuits");
  if (saved.release !== release)
    onNote?.(`the costs in ${path} are those of inexact ${saved.release}, whose model may differ from this release's`);
  // What made a circuit fail may have been mended since.
  return saved.entries.filter(({ outcome }) => !isSkipped(outcome) || outcome.cause !== "failed");
}

/** A file that cannot be read has an outcome at once. It is not kept, so the next run tries the file again. */
async function readAll(
  candidates: readonly Candidate[],
  signal?: AbortSignal,
): Promise<{ entrants: Entrant[]; unread: Map<string, Outcome> }> {
  const [entrants, unread] = [new Array<Entrant>(), new Map<string, Outcome>()];
  for (const candidate of candidates) {
    const { name, source: given } = candidate;
    if ("load" in given) await yieldToEvents();
    signal?.throwIfAborted();
    try {
      const loaded = "load" in given ? await given.load() : given;
      // A cell's file may change, and a worker does not have it, so its design travels as a netlist.
      const source = "cells" in loaded ? circuitOf(loaded) : loaded;
      const task =
        "netlist" in source
          ? { name, circuit: storeCircuit(source) }
          : { name, spec: source.spec, wanted: source.wanted };
      entrants.push({ ...candidate, source, task, key: digestOf(task) });
    } catch (error) {
      unread.set(name, { ...skippedFor(name, error), ...(!candidate.original && { cause: "failed" }) });
    }
  }
  return { entrants, unread };
}

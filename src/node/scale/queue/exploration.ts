// An exploration on the queue: a task is one circuit, as a spec string or a netlist.
import * as v from "valibot";
import release from "#embedded/version";
import { withMeasures, type SurveyOptions } from "../../../analysis/explore/run.js";
import { score, type Scoring } from "../../../analysis/explore/score.js";
import { OPERATORS } from "../../../circuit/operation.js";
import { InexactError } from "../../../support/errors.js";
import { damaged, digestOf, parse, seal } from "../documents.js";
import { entrySchema, packed, scoringSchema, type Entrant } from "../exploration-work.js";
import type { ScaleOptions } from "../options.js";
import { circuitSchema, restoreCircuit } from "../stored-circuit.js";
import { submit } from "./submit.js";

export const queuedExplorationSchema = v.object({
  kind: v.literal("exploration"),
  release: v.string(),
  scoring: scoringSchema,
});

const named = { key: v.string(), name: v.string() };
const taskSchema = v.union([
  v.object({ ...named, circuit: circuitSchema }),
  v.object({
    ...named,
    spec: v.string(),
    wanted: v.optional(v.object({ kind: v.picklist(OPERATORS), signed: v.boolean() })),
  }),
]);

/** Each outcome goes to `onOutcome`, once. */
export function scoreOnQueue(
  url: string,
  hash: string,
  entrants: readonly Entrant[],
  scoring: Scoring,
  options: SurveyOptions & ScaleOptions,
): Promise<void> {
  const waiting = new Map(entrants.map((entrant) => [entrant.key, entrant]));
  const campaign = {
    id: digestOf([hash, release]),
    work: seal("inexact-work", { kind: "exploration", scoring: packed(scoring) }),
    isDone: () => waiting.size === 0,
    missing: () => new Map([...waiting].map(([key, { task }]) => [key, { ...task, key }])),
    async accept(result: unknown, source: string) {
      const { key, outcome } = parse(source, entrySchema, result);
      const entrant = waiting.get(key);
      if (!entrant) return;
      if (outcome.circuit !== entrant.name) throw damaged(source, `it is not of ${entrant.name}`);
      await options.onOutcome?.(await withMeasures(outcome, entrant.source, options.measures));
      waiting.delete(key);
    },
  };
  return submit(url, campaign, options);
}

/** What a worker's thread does with each task of this work. */
export function scorer(
  source: string,
  work: v.InferOutput<typeof queuedExplorationSchema>,
): (task: unknown) => Promise<unknown> {
  if (work.release !== release) {
    const releases = `it runs inexact ${release} and the submitter ${work.release}`;
    throw new InexactError("queue", `${releases}, and costs from two releases cannot be ranked together`);
  }
  return async (data) => {
    const task = parse(source, taskSchema, data);
    const circuit = "circuit" in task ? restoreCircuit(source, task.circuit) : task;
    return { key: task.key, outcome: await score(task.name, circuit, work.scoring, { threads: 1 }) };
  };
}

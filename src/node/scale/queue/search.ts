// A search on the queue: each round is a piece of work, and a task is one walk's turn in it.
import * as v from "valibot";
import release from "#embedded/version";
import { searchMachine } from "../../../search/annealing/annealer.js";
import { problemOf, type Problem } from "../../../search/problem.js";
import type { TakeTurns } from "../../../search/walks/tournament.js";
import { takeTurn, type TurnResult } from "../../../search/walks/walk.js";
import { InexactError } from "../../../support/errors.js";
import { between, digestOf, jsonOf, parse, seal } from "../documents.js";
import type { ScaleOptions } from "../options.js";
import { briefSchema, restoreBrief, turnResultSchema, turnSchema } from "../search-work.js";
import { submit } from "./submit.js";

export const queuedSearchSchema = v.object({ kind: v.literal("search"), release: v.string(), brief: briefSchema });

const index = between(0, 2 ** 20);
const taskSchema = v.object({ index, turn: turnSchema });
const answerSchema = v.object({ index, result: turnResultSchema });

export function turnsOnQueue(
  url: string,
  brief: v.InferOutput<typeof briefSchema>,
  onNote: ScaleOptions["onNote"],
): TakeTurns {
  const work = seal("inexact-work", { kind: "search", brief });
  return async (turns, signal) => {
    const results = new Map<number, TurnResult>();
    const tasks = turns.map((turn, index) => JSON.parse(jsonOf({ index, turn })) as unknown);
    const campaign = {
      id: digestOf([work.checksum, tasks]),
      work,
      isDone: () => turns.every((_, index) => results.has(index)),
      missing: () =>
        new Map(tasks.flatMap((task, index) => (results.has(index) ? [] : [[String(index), task] as const]))),
      accept(answer: unknown, source: string) {
        const { index, result } = parse(source, answerSchema, answer);
        results.set(index, result);
      },
    };
    await submit(url, campaign, { signal, onNote });
    return turns.map((_, index) => results.get(index)!);
  };
}

/** Every round brings the same brief, and setting its problem up takes as long as a turn. */
let last: { readonly key: string; readonly problem: Promise<Problem> } | undefined;

/** What a worker's thread does with each task of this work. */
export function walker(
  source: string,
  work: v.InferOutput<typeof queuedSearchSchema>,
): (task: unknown) => Promise<unknown> {
  if (work.release !== release)
    throw new InexactError(
      "queue",
      `it runs inexact ${release} and the submitter ${work.release}, and one search cannot mix two releases`,
    );
  const key = digestOf(work.brief);
  if (last?.key !== key) last = { key, problem: problemOf(restoreBrief(source, work.brief)) };
  const { problem } = last;
  return async (data) => {
    const { index, turn } = parse(source, taskSchema, data);
    return { index, result: await takeTurn(await problem, turn, searchMachine()) };
  };
}

// The script of a worker's thread. Tasks run here so that the main thread is free to renew their locks.
import { parentPort } from "node:worker_threads";
import * as v from "valibot";
import { InexactError } from "../../../support/errors.js";
import { jsonOf, parseJson, unseal } from "../documents.js";
import { queuedExplorationSchema, scorer } from "./exploration.js";
import type { Answer } from "./link.js";
import { queuedSearchSchema, walker } from "./search.js";
import { queuedSweepSchema, sweeper } from "./sweep.js";

/** `work` is sent when it is not that of the last task. */
export interface Order {
  readonly work?: string;
  readonly task: unknown;
  readonly worker: string;
}

const SOURCE = "the work on the queue";
const workSchema = v.variant("kind", [queuedSweepSchema, queuedExplorationSchema, queuedSearchSchema]);

let description = "";
let perform: ((task: unknown) => Promise<unknown>) | undefined;

function performerOf(text: string): (task: unknown) => Promise<unknown> {
  const work = unseal(SOURCE, parseJson(SOURCE, text), "inexact-work", workSchema);
  if (work.kind === "search") return walker(SOURCE, work);
  return work.kind === "sweep" ? sweeper(SOURCE, work) : scorer(SOURCE, work);
}

async function answer({ work, task, worker }: Order): Promise<Answer> {
  if (work !== undefined) [description, perform] = [work, undefined];
  try {
    return { result: await (perform ??= performerOf(description))(task) };
  } catch (error) {
    if (!(error instanceof InexactError)) throw error;
    return { failure: `${worker} refused a task: ${error.message}` };
  }
}

parentPort!.on("message", (order: Order) => void answer(order).then((reply) => parentPort!.postMessage(jsonOf(reply))));

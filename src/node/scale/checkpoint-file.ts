import { stat } from "node:fs/promises";
import { bytesOf, encodingOf } from "../../formats/source.js";
import { InexactError } from "../../support/errors.js";
import { readSource, writeWhole } from "../files.js";
import { parseJson, type Envelope } from "./documents.js";

const SAVE_EVERY_MS = 2000;
/** A large checkpoint is saved less often, so that saving takes a tenth of the time at most. */
const REST_FACTOR = 9;

/** A shell may have saved a shard's output as UTF-16. */
export function readJson(path: string): unknown {
  const bytes = bytesOf(readSource(path));
  return parseJson(path, new TextDecoder(encodingOf(bytes)).decode(bytes));
}

/** What `open` makes of a checkpoint, if there is one yet. */
export async function readCheckpoint<State>(
  path: string,
  open: (document: unknown) => State | Promise<State>,
): Promise<State | undefined> {
  if (typeof path !== "string" || path === "") throw new InexactError("option", "checkpoint must be a file's path");
  const existing = await stat(path).catch(() => undefined);
  if (!existing) return undefined;
  if (!existing.isFile()) throw new InexactError("file", `${path} cannot be a checkpoint: it is not a plain file`);
  try {
    return await open(readJson(path));
  } catch (cause) {
    if (!(cause instanceof InexactError && cause.code === "format")) throw cause;
    const advice = "It is left as it is: name another checkpoint, or remove this one to start anew";
    throw new InexactError("format", `${cause.message}. ${advice}`, { cause });
  }
}

export function otherWork(path: string, difference: string): InexactError {
  return new InexactError("format", `${path} belongs to other work: ${difference}`);
}

/**
 * Runs `work`, which calls `changed` as it gets on, and saves `snapshot` every few seconds and at the end, however
 * that comes. A file that cannot be written is refused at the start; later, the work is worth more and goes on.
 */
export async function withCheckpoint<Result>(
  { checkpoint: path, onNote }: { checkpoint?: string; onNote?: (note: string) => void },
  snapshot: () => Envelope,
  work: (changed: () => void) => Promise<Result>,
): Promise<Result> {
  if (path === undefined) return work(() => {});
  const write = (): Promise<void> => writeWhole(path, `${JSON.stringify(snapshot())}\n`);
  await write();

  let [isStale, isFailing, nextSave] = [false, false, 0];
  let saving: Promise<void> | undefined;
  const save = async (): Promise<void> => {
    const start = performance.now();
    isStale = false;
    try {
      await write();
      if (isFailing) onNote?.(`${path} is being written again`);
      isFailing = false;
    } catch (error) {
      if (!isFailing) onNote?.(`${(error as Error).message}; the last checkpoint stands, and the work goes on`);
      isStale = isFailing = true;
    }
    nextSave = performance.now() + Math.max(SAVE_EVERY_MS, REST_FACTOR * (performance.now() - start));
  };
  const saveIfDue = (): void => {
    if (isStale && performance.now() >= nextSave) saving ??= save().then(() => (saving = undefined));
  };
  const timer = setInterval(saveIfDue, SAVE_EVERY_MS / 10);
  try {
    return await work(() => (isStale = true));
  } finally {
    clearInterval(timer);
    await saving;
    if (isStale) await save();
    if (isFailing) onNote?.(`${path} could not be written, and lacks the latest work`);
  }
}

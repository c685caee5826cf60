import { readFile, stat } from "node:fs/promises";
import { bytesOf, encodingOf } from "../../formats/source.js";
import { InexactError } from "../../support/errors.js";
import { readSource, writeWhole } from "../files.js";
import { parseJson, type Envelope } from "./documents.js";
import { lock } from "./lock.js";
import type { ScaleOptions } from "./options.js";

const SAVE_EVERY_MS = 2000;
/** A large checkpoint is saved less often, so that saving takes a tenth of the time at most. */
const REST_FACTOR = 9;

/** A shell may have saved a shard's output as UTF-16. */
export function readJson(path: string): unknown {
  const bytes = bytesOf(readSource(path));
  return parseJson(path, new TextDecoder(encodingOf(bytes)).decode(bytes));
}

export function otherWork(path: string, difference: string): InexactError {
  return new InexactError("format", `${path} belongs to other work: ${difference}`);
}

/** Gives `use` the checkpoint that the options name, if any, and keeps other runs from it meanwhile. */
export async function withCheckpoint<Result>(
  options: ScaleOptions & { readonly signal?: AbortSignal },
  use: (file?: CheckpointFile) => Promise<Result>,
): Promise<Result> {
  const { checkpoint: path, onNote } = options;
  if (path === undefined) return use();
  if (path === "") throw new InexactError("option", "checkpoint must be a file's path");
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile())
    throw new InexactError("file", `${path} cannot be a checkpoint: it is not a plain file`, { file: path });
  const unlock = await lock(path, options);
  try {
    return await use(new CheckpointFile(path, onNote));
  } finally {
    await unlock();
  }
}

export class CheckpointFile {
  /** What this run last found or left in the file. */
  #text?: string;
  #isLost = false;

  constructor(
    readonly path: string,
    private readonly onNote: ScaleOptions["onNote"],
  ) {}

  /** What `open` makes of the checkpoint, if there is one yet. */
  async read<State>(open: (document: unknown) => State | Promise<State>): Promise<State | undefined> {
    this.#text = await this.#current();
    if (!(await stat(this.path).catch(() => undefined))) return undefined;
    try {
      return await open(readJson(this.path));
    } catch (cause) {
      if (!(cause instanceof InexactError && cause.code === "format")) throw cause;
      const advice = ["It is left as it is: name another checkpoint, or remove this one to start anew"];
      throw new InexactError("format", cause.wording.text, { cause, file: this.path, advice });
    }
  }

  /**
   * Runs `work`, which calls `changed` as it gets on, and saves `snapshot` every few seconds and at the end, however
   * that comes. A file that cannot be written is refused at the start; later, the work is worth more and goes on.
   */
  async keep(snapshot: () => Envelope, work: (changed: () => void) => Promise<void>): Promise<void> {
    const { path, onNote } = this;
    await this.#write(snapshot);

    let [isStale, isFailing, nextSave] = [false, false, 0];
    let saving: Promise<void> | undefined;
    const save = async (): Promise<void> => {
      const start = performance.now();
      isStale = false;
      try {
        await this.#write(snapshot);
        if (isFailing && !this.#isLost) onNote?.(`${path} is being written again`);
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
      await work(() => (isStale = true));
    } finally {
      clearInterval(timer);
      await saving;
      if (isStale) await save();
      if (isFailing) onNote?.(`${path} could not be written, and lacks the latest work`);
    }
  }

  /** A run that was suspended loses its lock, and must not undo on waking what another has done since. */
  async #write(snapshot: () => Envelope): Promise<void> {
    if (this.#isLost) return;
    const found = await this.#current();
    this.#isLost = found !== undefined && found !== this.#text;
    if (this.#isLost) return this.onNote?.(`another run has written ${this.path}, so this one goes on without saving`);
    const text = `${JSON.stringify(snapshot())}\n`;
    await writeWhole(this.path, text);
    this.#text = text;
  }

  #current(): Promise<string | undefined> {
    return readFile(this.path, "utf8").catch(() => undefined);
  }
}

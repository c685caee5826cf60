// A file beside a checkpoint that says a run is using it. Its holder touches it every second, so a lock that a killed
// run left behind shows by standing still, on any machine and whatever the clocks say.
import { randomUUID } from "node:crypto";
import { open, realpath, rm, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { InexactError } from "../../support/errors.js";
import type { ScaleOptions } from "./options.js";

const BEAT_MS = 1000;
const STALE_MS = 10_000;

/** What a lock says, as "pid host token", and when it was last touched. */
interface Sighting {
  readonly text: string;
  readonly touched: number;
}

/** Takes the lock of a checkpoint, and returns what gives it back. */
export async function lock(
  checkpoint: string,
  { signal, onNote }: Pick<ScaleOptions, "onNote"> & { readonly signal?: AbortSignal },
): Promise<() => Promise<void>> {
  const path = `${await realpath(checkpoint).catch(() => checkpoint)}.lock`;
  const ours = `${process.pid} ${hostname()} ${randomUUID()}\n`;
  for (;;) {
    const failure = await writeFile(path, ours, { flag: "wx" }).catch((error: NodeJS.ErrnoException) => error);
    if (!failure) break;
    // Where no lock can be written no checkpoint can, and a finished one can still be read.
    if (failure.code !== "EEXIST") return () => Promise.resolve();
    const seen = await look(path);
    if (seen && !/^(\d+ \S* [\da-f-]{36}\n)?$/.test(seen.text))
      throw new InexactError("file", `${path} is in the way of the checkpoint's lock`, { file: path });
    const [pid, host] = seen?.text.split(" ") ?? [];
    if (seen && (host !== hostname() || isRunning(Number(pid)))) {
      onNote?.(`${checkpoint} is locked; waiting up to ${STALE_MS / 1000} s to see if that run is alive`);
      if (await beats(path, seen, signal)) {
        const advice = ["wait for that run, or name another checkpoint"];
        const holder = host ? `process ${pid} on ${host}` : "another run";
        throw new InexactError("file", `${checkpoint} is in use by ${holder}`, { file: checkpoint, advice });
      }
    }
    const isGone = await rm(path, { force: true }).then(
      () => true,
      () => false,
    );
    if (!isGone) return () => Promise.resolve();
  }

  const timer = setInterval(() => void utimes(path, new Date(), new Date()).catch(() => {}), BEAT_MS).unref();
  return async () => {
    clearInterval(timer);
    if ((await look(path))?.text === ours) await rm(path, { force: true }).catch(() => {});
  };
}

/** Opening the file makes a network file system ask its server. */
async function look(path: string): Promise<Sighting | undefined> {
  const file = await open(path).catch(() => undefined);
  try {
    return file && { text: await file.readFile("utf8"), touched: (await file.stat()).mtimeMs };
  } catch {
    return undefined;
  } finally {
    await file?.close();
  }
}

async function beats(path: string, before: Sighting, signal?: AbortSignal): Promise<boolean> {
  for (const end = performance.now() + STALE_MS; performance.now() < end;) {
    await sleep(BEAT_MS / 10);
    signal?.throwIfAborted();
    const now = await look(path);
    if (!now) return false;
    if (now.touched !== before.touched) return true;
  }
  return false;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

// Which files a command reads and which it writes. Inputs are entered as they are opened, so those that no argument
// names count too: included files, a folder's contents, a module found beside another.
// A program that uses the library may rewrite what it has read, so nothing is entered before `watchFiles`.
import { fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InexactError } from "../support/errors.js";

interface Claim {
  readonly path: string;
  /** What writes it, such as a flag. */
  readonly writer: string;
  readonly isAlsoRead?: boolean;
}

/** By the identity of each file. */
const [inputs, outputs] = [new Set<string>(), new Map<string, Claim>()];
let isWatching = false;

export function watchFiles(): void {
  isWatching = true;
}

/** The same for every path and link to a file, whether or not it exists yet. A device or a pipe has none. */
function identityOf(file: string | number): string | undefined {
  try {
    const stats =
      typeof file === "number"
        ? fstatSync(file, { bigint: true })
        : statSync(file, { bigint: true, throwIfNoEntry: false });
    if (stats) return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
    return join(realpathSync(dirname(file as string)), basename(file as string));
  } catch {
    return undefined;
  }
}

function overInput({ path, writer }: Claim): InexactError {
  const advice = ["name another file"];
  return new InexactError("file", `${writer} would replace ${path}, which is also an input`, { file: path, advice });
}

/** Enters a file, by its path or its descriptor, that is about to be read. */
export function claimInput(file: string | number): void {
  const identity = isWatching ? identityOf(file) : undefined;
  if (identity === undefined) return;
  const claim = outputs.get(identity);
  inputs.add(identity);
  if (claim && !claim.isAlsoRead) throw overInput(claim);
}

/** Enters a file that will be written. It is best done before the work, which a refusal would waste. */
export function claimOutput(path: string, writer: string, { isAlsoRead = false } = {}): void {
  // Whoever names /dev/stdout means to write there.
  const identity = isWatching && !/^\/dev\/(stdout|fd\/1)$/.test(path) ? identityOf(path) : undefined;
  if (identity === undefined) return;
  const [claim, earlier] = [{ path, writer, isAlsoRead }, outputs.get(identity)];
  if (inputs.has(identity)) throw overInput(claim);
  if (earlier) {
    const writers = earlier.writer === writer ? `two uses of ${writer}` : `${earlier.writer} and ${writer}`;
    throw new InexactError("file", `${writers} would both write ${path}`, { file: path });
  }
  outputs.set(identity, claim);
}

/** The shell has emptied such a file already, so only another output can still be lost. */
export function claimStandardOutput(): void {
  const identity = identityOf(1);
  if (identity !== undefined)
    outputs.set(identity, { path: "/dev/stdout", writer: "standard output", isAlsoRead: true });
}

/** Whether the command is to replace this file. */
export function isOutput(path: string): boolean {
  return outputs.has(identityOf(path) ?? "");
}

/** The last line of defence: for a file that was not entered beforehand, or an input that a survey skipped on its refusal. */
export function checkWrite(path: string): void {
  const [identity, claim] = [...outputs].find(([, claim]) => resolve(claim.path) === resolve(path)) ?? [];
  if (!claim) claimOutput(path, "the output");
  else if (inputs.has(identity!) && !claim.isAlsoRead) throw overInput(claim);
}

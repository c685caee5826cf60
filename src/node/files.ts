import { accessSync, closeSync, constants, existsSync, openSync, promises, readSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkLimit, LIMITS } from "../formats/limits.js";
import type { SourceFile } from "../formats/source.js";
import { InexactError } from "../support/errors.js";
import { checkWrite, claimInput } from "./overwrites.js";

const REASONS: Record<string, string | undefined> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is past the system's limit on size",
};

/** A failure of the file system, in the user's terms. Any other error is handed back as it is. */
export function fileError(action: "read" | "write", path: string, cause: unknown): unknown {
  const { code, syscall, message } = cause as NodeJS.ErrnoException;
  if (syscall === undefined) return cause;
  return new InexactError("file", `cannot ${action} ${path}: ${REASONS[code ?? ""] ?? message}`, { cause, file: path });
}

/** A whole file, within the limit on size. A pipe has no size to ask for, so it is counted as it comes. */
export function readSource(path: string): SourceFile {
  claimInput(path);
  return peekSource(path);
}

/** The same for a file that is only searched, which an output may still replace. */
export function peekSource(path: string): SourceFile {
  let descriptor: number | undefined;
  try {
    const { size } = statSync(path);
    descriptor = openSync(path, "r");
    const pieces: Uint8Array[] = [];
    for (let total = 0; ;) {
      checkLimit(path, Math.max(size, total), LIMITS.fileBytes, "bytes");
      const piece = Buffer.allocUnsafe(Math.max(size - total, 2 ** 16));
      const length = readSync(descriptor, piece);
      if (length === 0) return { name: path, content: Buffer.concat(pieces) };
      pieces.push(piece.subarray(0, length));
      total += length;
    }
  } catch (cause) {
    throw fileError("read", path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (cause) {
    throw fileError("read", path, cause);
  }
}

/** Finds a missing or closed folder before a long run, and not after it. */
export function checkWritable(path: string): void {
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (cause) {
    throw fileError("write", path, cause);
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new InexactError("file", `cannot write ${path}: ${REASONS.EISDIR}`, { file: path });
}

/** How a plain file begins; empty if there is none. */
export function startOf(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return "";
  let descriptor: number | undefined;
  try {
    const start = Buffer.alloc(1024);
    descriptor = openSync(path, "r");
    return start.toString("utf8", 0, readSync(descriptor, start));
  } catch (cause) {
    throw fileError("read", path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Writes a file whole or not at all: an older one stays as it is until the new one is complete. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  checkWrite(path);
  // Every command loads this file, and most never need these.
  const { chmod, realpath, rename, rm, stat, writeFile } = promises;
  const existing = await stat(path).catch(() => undefined);
  // A link is written through, not replaced.
  const target = existing?.isFile() ? await realpath(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 64)}.${crypto.randomUUID()}`);
  try {
    if (existing && !existing.isFile()) return await writeFile(path, content);
    await writeFile(draft, content, { flag: "wx", flush: true });
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError("write", path, cause);
  }
}

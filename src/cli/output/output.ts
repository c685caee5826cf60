import { fstatSync, writeFileSync } from "node:fs";
import { fileError } from "../../node/files.js";
import { sections, type Layout } from "../../report/text/layout.js";

/** Tells of a failure to print, once, and sets the exit status. The command goes on, since it may have files to write. */
export function guardStreams(status: number): void {
  let hasFailed = false;
  process.stderr.on("error", () => {});
  process.stdout.on("error", (cause: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe once it has what it wants.
    if (cause.code === "EPIPE" || hasFailed) return;
    hasFailed = true;
    process.stderr.write(`error: ${(fileError("write", "standard output", cause) as Error).message}\n`);
    process.once("exit", () => (process.exitCode = status));
  });
}

/** Writes to standard output. Node's own stream would not notice that only a part fits on the disk. */
export function printRaw(content: string | Uint8Array): void {
  if (!fstatSync(1).isFile()) return void process.stdout.write(content);
  try {
    writeFileSync(1, content);
  } catch (error) {
    process.stdout.emit("error", error);
  }
}

export function print(text: string | Layout): void {
  printRaw(`${typeof text === "string" ? text : sections(...text)}\n`);
}

/** Stands for an infinite number until the text is made. No name or path holds a NUL. */
const INFINITE = "\0infinite";

/** Like `printJson`, but an infinite number stays a number: 1e999, which JSON readers take for infinity. */
export function printJsonWithInfinity(value: unknown): void {
  const mark = (_: string, field: unknown): unknown =>
    field === Infinity ? `+${INFINITE}` : field === -Infinity ? `-${INFINITE}` : withoutBigint(_, field);
  print(JSON.stringify(value, mark, 2).replace(/"\+?(-?)\\u0000infinite"/g, (_, sign: string) => `${sign}1e999`));
}

const withoutBigint = (_: string, field: unknown): unknown => (typeof field === "bigint" ? field.toString() : field);

/** One JSON document, with each `bigint` as a decimal string. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, withoutBigint, 2));
}

/** A header, and a row for each record. */
export async function printCsv(records: readonly object[]): Promise<void> {
  const { writeCsv } = await import("../../report/tables/csv.js");
  printRaw(writeCsv(records));
}

const printedNotes = new Set<string>();

/** Notes go to standard error, so that standard output holds the result alone. */
export function printNote(text: string): void {
  // A file that is read a second time has the same to say.
  if (printedNotes.has(text)) return;
  printedNotes.add(text);
  process.stderr.write(`note: ${text}\n`);
}

/** The closing part of a command's help. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? "s" : ""}:\n${commands.map((command) => `  inexact ${command}`).join("\n")}`;
}

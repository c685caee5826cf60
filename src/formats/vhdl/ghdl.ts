import { InexactError } from "../../support/errors.js";
import { malformed, printable, quote } from "../source.js";

/** Texts by names that no path can make unsafe on a command line. */
export interface Sources {
  readonly files: Readonly<Record<string, string>>;
  /** The user's name for each. */
  readonly names: ReadonlyMap<string, string>;
}

/** GHDL runs once for each of the `commands`, in an empty folder with these `files`, until one fails. */
export interface GhdlJob {
  readonly commands: readonly (readonly string[])[];
  readonly files: Readonly<Record<string, string>>;
}

export interface GhdlResult {
  readonly ok: boolean;
  /** The standard output of the last command. */
  readonly output: string;
  readonly messages: string;
}

export type Ghdl = (job: GhdlJob) => Promise<GhdlResult>;

export type Standard = "08" | "93c";

/** As lenient as the vendors' tools, which accept the Synopsys packages and their clashes with the standard ones. */
export const languageFlags = (standard: Standard): string[] => [
  `--std=${standard}`,
  "-fsynopsys",
  "-fexplicit",
  "-frelaxed",
];

export function missingGhdl(cause?: unknown): InexactError {
  const how = globalThis.process?.versions?.node
    ? "install it, as with `sudo apt install ghdl`, so that the command `ghdl` is found"
    : "use the command `inexact` on a machine that has it";
  return new InexactError("dependency", `reading VHDL needs GHDL: ${how}`, { cause });
}

/** The first error that names a line. Warnings and notes look the same but for their label. */
export function firstError(messages: string): { alias: string; line: number; problem: string } | undefined {
  const [, alias, line, problem] =
    /^(\w+\.vhd):(\d+):\d+:(?!\s*(?:warning|note)|@.*\((?:assertion|report) (?:note|warning))\s*(?:error:\s*)?(.*)/m.exec(
      messages,
    ) ?? [];
  return alias ? { alias, line: Number(line), problem } : undefined;
}

/** GHDL's error in the user's terms, with the line that it speaks of. */
export function failure(messages: string, { files, names }: Sources, file: string, lead: string): InexactError {
  const inUsersTerms = (text: string): string =>
    printable(text.replace(/source\d+\.vhd/g, (alias) => names.get(alias) ?? alias));
  const error = firstError(messages);
  if (!error) {
    const cause = /error: (.*)|^(raised .*)/m.exec(messages)?.slice(1).join("") ?? messages.trim().split("\n").at(-1)!;
    return malformed(file, `${lead}: ${inUsersTerms(cause)}`);
  }
  const { alias, line, problem } = error;
  if (!names.has(alias)) return malformed(file, `${lead}: ${inUsersTerms(problem)}`);
  const lines = files[alias].split("\n");
  const text = lines[line - 1]?.replace(/use work\.inexact_\w+\.all; |inexact_/g, "").trim();
  return malformed(
    `${names.get(alias)}:${line}`,
    `${lead}: ${inUsersTerms(problem)}${text ? `, in ${quote(text)}` : ""}`,
  );
}

import { wrongType } from "../support/checks.js";
import { InexactError, type ErrorDetails } from "../support/errors.js";
import { phrase, type Phrase } from "../support/messages.js";

/** A file's name, for messages and to tell its format, and what it holds. */
export interface SourceFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** Refuses a path or bare content in place of a file. */
export function checkSource(file: SourceFile): void {
  const { name, content } = (file ?? {}) as Partial<SourceFile>;
  if (typeof name !== "string") throw wrongType("a file", "{ name, content }", file);
  if (typeof content !== "string" && !ArrayBuffer.isView(content))
    throw wrongType(`the content of ${printable(name)}`, "a string or a Uint8Array", content);
}

/** A fault in a file. `place` is its name, or `name:line`. */
export function malformed(place: string, problem: Phrase, details?: ErrorDetails): InexactError {
  const [, file = place, line] = /^(.*):(\d+)$/s.exec(place) ?? [];
  return new InexactError("format", phrase`${place}: ${problem}`, {
    file,
    line: Number(line) || undefined,
    ...details,
  });
}

/** A piece of a user's file for a message: quoted, short, and with nothing that a terminal would act on. */
export function quote(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "?");

/** Names for a message; a long list is cut short. */
export function listOf(names: readonly string[]): string {
  const shown = printable(names.slice(0, 20).join(", "));
  return names.length > 20 ? `${shown} and ${names.length - 20} more` : shown;
}

export const baseName = (path: string): string => path.replace(/^.*[\\/]/s, "");
export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, "");
export const extensionOf = (path: string): string => baseName(path).slice(stemOf(path).length).toLowerCase();

export function bytesOf({ content }: SourceFile): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

/** A file's text with plain line ends, from UTF-8, UTF-16 or, failing those, Windows-1252. */
export function textOf(file: SourceFile): string {
  const text = roughTextOf(file);
  if (!text.includes("\0") && !text.includes("\x1a")) return text;
  const lines = text.split("\n");
  const last = lines.findLastIndex((line) => withoutPadding(line, true)?.trim() !== "");
  const bare = lines.map((line, index) => withoutPadding(line, index >= last));
  if (bare.includes(undefined)) throw zeroBytes(`${file.name}:${bare.indexOf(undefined) + 1}`);
  return bare.join("\n");
}

/** The same for a file that may not be text at all. */
export function roughTextOf({ content }: SourceFile): string {
  return plainLines(typeof content === "string" ? content : new TextDecoder(encodingOf(content)).decode(content));
}

/**
 * A line without the end mark of C or DOS at either end, and the file's last line without its padding. Other zero
 * bytes stand where a crash or a bad copy lost something, and then there is no such line.
 */
export function withoutPadding(line: string, isLast: boolean): string | undefined {
  const isMark = (at: number): boolean => line[at] === "\0" || line[at] === "\x1a";
  const start = Number(isMark(0));
  let end = line.length - Number(isMark(line.length - 1));
  while (isLast && isMark(end - 1)) end--;
  const bare = line.slice(start, end);
  return bare.includes("\0") || bare.includes("\x1a") ? undefined : bare;
}

export const zeroBytes = (place: string): InexactError =>
  malformed(place, "this line has zero bytes or an end-of-file mark in it: the file is damaged, or is not text");

/** Drops byte-order marks, and makes every line end and blank the plain one. */
export function plainLines(text: string): string {
  return text
    .replace(/\r\r?\n|\r/g, "\n")
    .replace(/[\ufeff\u200b]/g, "")
    .replace(/[\u00a0\u202f\u3000]/g, " ");
}

/** The encoding of a file that starts with these bytes. */
export function encodingOf(start: Uint8Array): string {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const sample = start.subarray(0, start.subarray(0, 512).findLastIndex((byte) => byte !== 0) + 2);
  const zeros = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  // A run of zero bytes has as many in either half.
  if (zeros(1) - zeros(0) > sample.length / 4) return "utf-16le";
  if (zeros(0) - zeros(1) > sample.length / 4) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(start, { stream: true });
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

export function joinBytes(...parts: (string | Uint8Array)[]): Uint8Array {
  const pieces = parts.map((content) => bytesOf({ name: "", content }));
  const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

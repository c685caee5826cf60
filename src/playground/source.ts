// A circuit's source is one string, so that it can go in a link: a spec string, or a netlist's files with their reading.
import { unzipSync, zipSync } from "fflate";
import { InexactError } from "inexact";
import type { ReadOptions, SourceFile } from "inexact/formats";

const NETLIST = "netlist?";
export const MAX_NETLIST_BYTES = 2 ** 26;

/** How to read a netlist, as a form gives it. What is empty is worked out from the files. */
export type Reading = Readonly<Record<"op" | "signed" | "top" | "widths", string>>;

export const isNetlist = (source: string): boolean => source.startsWith(NETLIST);
const fieldsOf = (source: string): URLSearchParams => new URLSearchParams(source.slice(NETLIST.length));

/** A spec string, or the names of the files. */
export const labelOf = (source: string): string => (isNetlist(source) ? (fieldsOf(source).get("name") ?? "") : source);

export function readingOf(source: string): Reading {
  const fields = fieldsOf(isNetlist(source) ? source : "");
  const [op, signed, top, widths] = ["op", "signed", "top", "widths"].map((name) => fields.get(name) ?? "");
  return { op, signed, top, widths };
}

export function withReading(source: string, reading: Reading): string {
  const fields = fieldsOf(source);
  for (const [name, value] of Object.entries(reading)) {
    if (value) fields.set(name, value);
    else fields.delete(name);
  }
  return NETLIST + fields.toString();
}

export async function packNetlist(files: readonly File[]): Promise<string> {
  checkSize(files.reduce((bytes, { size }) => bytes + size, 0));
  const entries = await Promise.all(
    files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())] as const),
  );
  // A fixed date gives the same files the same source.
  const archive = zipSync(Object.fromEntries(entries), { mtime: "2000-01-01T00:00" });
  const base64 = btoa(Array.from(archive, (byte) => String.fromCharCode(byte)).join(""));
  const zip = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return NETLIST + new URLSearchParams({ name: files.map(({ name }) => name).join(", "), zip }).toString();
}

export function unpackNetlist(source: string): { files: SourceFile[]; options: ReadOptions } {
  const { op, signed, top, widths } = readingOf(source);
  const options = {
    ...(op && { op: op as ReadOptions["op"] }),
    ...(signed && { signed: signed === "1" }),
    ...(top && { top }),
    ...(widths && { widths: widths.split(",").map(Number) }),
  };
  return { files: unzip(fieldsOf(source).get("zip") ?? ""), options };
}

function unzip(text: string): SourceFile[] {
  let bytes = 0;
  try {
    const archive = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (mark) => mark.charCodeAt(0));
    const files = unzipSync(archive, { filter: ({ originalSize }) => checkSize((bytes += originalSize)) });
    return Object.entries(files).map(([name, content]) => ({ name, content }));
  } catch (cause) {
    if (cause instanceof InexactError) throw cause;
    throw new InexactError("format", "the netlist in this link is damaged; was the link cut short?", { cause });
  }
}

function checkSize(bytes: number): true {
  if (bytes <= MAX_NETLIST_BYTES) return true;
  throw new InexactError(
    "limit",
    `the page reads netlists of up to ${MAX_NETLIST_BYTES / 2 ** 20} MB: use the command line`,
  );
}

// A circuit's source is one string, so that it can go in a link: a spec string, or a netlist's files with their reading.
import { unzipSync, zipSync } from "fflate";
import { InexactError } from "inexact";
import type { SourceFile } from "inexact/formats";
import { TEXT_FIELDS } from "./fields.js";
import { fromShelf, shelve } from "./shelf.js";

const NETLIST = "netlist?";
const MOST_BYTES = 2 ** 26;
/** In characters. Files that would make it longer stay in this browser, and the source has only their key. */
const LONGEST_SOURCE = 100_000;

const READING = ["op", "signed", ...Object.keys(TEXT_FIELDS)];

/** How to read a netlist, as a form gives it. What is empty is worked out from the files. */
export type Reading = Readonly<Record<"op" | "signed" | keyof typeof TEXT_FIELDS, string>>;

export const isNetlist = (source: string): boolean => source.startsWith(NETLIST);
const fieldsOf = (source: string): URLSearchParams => new URLSearchParams(source.slice(NETLIST.length));

/** Whether the address can hold it, and whether it means anything to another browser. */
export const fitsAddress = (source: string): boolean => source.length <= 2 * LONGEST_SOURCE;
export const fitsLink = (source: string): boolean => fitsAddress(source) && !source.includes("&shelf=");

/** A spec string, or the names of the files. */
export const labelOf = (source: string): string => (isNetlist(source) ? (fieldsOf(source).get("name") ?? "") : source);

export function readingOf(source: string): Reading {
  const fields = fieldsOf(isNetlist(source) ? source : "");
  return Object.fromEntries(READING.map((name) => [name, fields.get(name) ?? ""])) as Reading;
}

export function withReading(source: string, reading: Reading): string {
  const fields = fieldsOf(source);
  for (const [name, value] of Object.entries(reading)) {
    if (value) fields.set(name, value);
    else fields.delete(name);
  }
  return NETLIST + fields.toString();
}

export async function packFiles(files: readonly File[]): Promise<string> {
  checkSize(files.reduce((bytes, { size }) => bytes + size, 0));
  const twin = files.find(({ name }, at) => files.findIndex((other) => other.name === name) < at);
  if (twin) throw new InexactError("file", `two of the files are named ${twin.name}`);
  const entries = await Promise.all(
    files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())] as const),
  );
  // A fixed date gives the same files the same source.
  const archive = zipSync(Object.fromEntries(entries), { mtime: "2000-01-01T00:00" });
  const name = files.map(({ name }) => name).join(", ");
  if ((4 * archive.length) / 3 > LONGEST_SOURCE) {
    const shelf = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
    if (await shelve(shelf, archive)) return NETLIST + new URLSearchParams({ name, shelf }).toString();
  }
  const base64 = btoa(Array.from(archive, (byte) => String.fromCharCode(byte)).join(""));
  const zip = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return NETLIST + new URLSearchParams({ name, zip }).toString();
}

export async function unpackFiles(source: string): Promise<SourceFile[]> {
  const [key, text] = ["shelf", "zip"].map((name) => fieldsOf(source).get(name) ?? "");
  const shelved = key ? await fromShelf<Uint8Array>(key) : undefined;
  if (key && !shelved)
    throw new InexactError(
      "file",
      `${labelOf(source)} was too large for a link, and only the browser that read it has it; choose the files again`,
    );
  let bytes = 0;
  try {
    const archive =
      shelved ?? Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (mark) => mark.charCodeAt(0));
    const files = unzipSync(archive, { filter: ({ originalSize }) => checkSize((bytes += originalSize)) });
    return Object.entries(files).map(([name, content]) => ({ name, content }));
  } catch (cause) {
    if (cause instanceof InexactError) throw cause;
    throw new InexactError("format", "the netlist in this link is damaged; was the link cut short?", { cause });
  }
}

function checkSize(bytes: number): true {
  if (bytes <= MOST_BYTES) return true;
  throw new InexactError("limit", `the page reads files of up to ${MOST_BYTES / 2 ** 20} MB: use the command line`);
}

// The envelope of stored data: what it is, the version of its format, and a checksum. docs/scale.md has the formats.
import { createHash } from "node:crypto";
import * as v from "valibot";
import release from "#embedded/version";
import { InexactError } from "../../support/errors.js";

const VERSION = 1;

const TITLES = {
  "inexact-shard": "a shard's output",
  "inexact-checkpoint": "a checkpoint of a sweep",
  "inexact-exploration-checkpoint": "a checkpoint of an exploration",
  "inexact-search-checkpoint": "a checkpoint of a search",
  "inexact-work": "work for a queue",
};

export type Format = keyof typeof TITLES;

export interface Envelope {
  readonly format: Format;
  readonly version: number;
  /** The release of this package that wrote it. */
  readonly release: string;
  readonly checksum: string;
}

export const integer = v.pipe(
  v.string(),
  v.regex(/^-?\d{1,20000}$/),
  v.transform((digits) => BigInt(digits)),
);
export const natural = v.pipe(integer, v.minValue(0n));
/** JSON has no infinities, so they are written as text. */
export const double = v.pipe(
  v.union([v.number(), v.picklist(["Infinity", "-Infinity", "NaN"])]),
  v.transform((value) => Number(value)),
);
export const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

/** With each `bigint`, and each number that JSON lacks, as a string. */
export function jsonOf(value: unknown): string {
  return JSON.stringify(value, (_, field: unknown) => (needsQuotes(field) ? String(field) : field));
}

/** The SHA-256 of a value's JSON with sorted keys, so that a tool that reformats a file does it no harm. */
export function digestOf(value: unknown): string {
  const text = JSON.stringify(value, (_, field: unknown) => {
    if (needsQuotes(field)) return String(field);
    return isRecord(field) ? Object.fromEntries(Object.entries(field).sort(([x], [y]) => (x < y ? -1 : 1))) : field;
  });
  return createHash("sha256").update(text).digest("hex");
}

function needsQuotes(value: unknown): value is bigint | number {
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A document that survives `JSON.stringify`. */
export function seal(format: Format, body: object): Envelope {
  const content = JSON.parse(jsonOf({ format, version: VERSION, release, ...body })) as Envelope;
  return { ...content, checksum: digestOf(content) };
}

/** What a document of this format holds. `name` is what messages call it. */
export function unseal<Body>(
  name: string,
  document: unknown,
  format: Format,
  body: v.GenericSchema<unknown, Body>,
): Body {
  if (!isRecord(document) || document.format !== format) {
    const other = isRecord(document) && Object.hasOwn(TITLES, String(document.format));
    const actual = other ? `, but ${TITLES[document.format as Format]}` : "";
    throw new InexactError("format", `${name} is not ${TITLES[format]}${actual}`);
  }
  checkVersion(name, document);
  const { checksum, ...content } = document;
  if (checksum !== digestOf(content)) throw damaged(name, "its checksum does not match");
  return parse(name, body, content);
}

export function checkVersion(name: string, { version }: Record<string, unknown>): void {
  if (version === VERSION) return;
  if (typeof version !== "number" || version < VERSION) throw damaged(name, "it has no valid version");
  const versions = `its format has version ${version}, and inexact ${release} reads up to ${VERSION}`;
  throw new InexactError("format", `${name} comes from a newer version of inexact: ${versions}`);
}

export function parse<Value>(name: string, schema: v.GenericSchema<unknown, Value>, data: unknown): Value {
  const { success, output, issues } = v.safeParse(schema, data, { abortEarly: true });
  if (success) return output;
  const [issue] = issues;
  const fault = issue.type === "check" ? `: ${issue.message}` : "";
  throw damaged(name, `${v.getDotPath(issue) ?? "its content"} is missing or not valid${fault}`);
}

export function parseJson(name: string, text: string): unknown {
  if (text.trim() === "") throw damaged(name, "it is empty");
  try {
    return JSON.parse(text);
  } catch {
    throw damaged(name, "it is not JSON, or is cut short");
  }
}

export function damaged(name: string, fault: string): InexactError {
  return new InexactError("format", `${name} is damaged: ${fault}`, { file: name });
}

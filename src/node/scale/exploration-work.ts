// What an exploration stores and sends: its options, and each candidate's outcome.
import * as v from "valibot";
import type { Candidate } from "../../analysis/explore/candidates.js";
import type { Combination } from "../../analysis/explore/patterns.js";
import type { Outcome, Scoring } from "../../analysis/explore/score.js";
import type { Circuit } from "../../circuit/circuit.js";
import { double, isRecord } from "./documents.js";
import { qualityEntries } from "./saved-report.js";
import { operandSchema, operationSchema, type StoredCircuit } from "./stored-circuit.js";
import { conventionsSchema } from "./sweep-work.js";

/** A candidate that has been read. */
export interface Entrant extends Candidate {
  readonly source: Combination | Circuit;
  /** What a worker is sent. */
  readonly task: { readonly name: string } & (
    Pick<Combination, "spec" | "wanted"> | { readonly circuit: StoredCircuit }
  );
  readonly key: string;
}

const outcomeSchema = v.union([
  v.object({ circuit: v.string(), cause: v.picklist(["inadmissible", "failed"]), reason: v.string() }),
  v.object({
    circuit: v.string(),
    task: v.object({
      operation: operationSchema,
      operands: v.array(operandSchema),
      result: v.object({ width: v.number(), signed: v.boolean() }),
    }),
    values: v.record(v.string(), double),
    ...qualityEntries,
    distribution: v.string(),
    conventions: conventionsSchema,
  }),
]);

/** An outcome, under a hash of its candidate, which a changed file no longer has. */
export interface Entry {
  readonly key: string;
  readonly outcome: Outcome;
}

export const entrySchema: v.GenericSchema<unknown, Entry> = v.object({ key: v.string(), outcome: outcomeSchema });

/** Options as JSON: any iterable becomes a list, and a `bigint` becomes `{ "$integer": "12" }`. */
export function packed(value: unknown): unknown {
  if (typeof value === "bigint") return { $integer: String(value) };
  if (typeof value !== "object" || value === null) return value;
  return Symbol.iterator in value ? Array.from(value as Iterable<unknown>, packed) : mapFields(value, packed);
}

export function unpacked(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unpacked);
  if (!isRecord(value)) return value ?? undefined;
  const digits = value.$integer;
  return typeof digits === "string" && /^-?\d+$/.test(digits) ? BigInt(digits) : mapFields(value, unpacked);
}

function mapFields(record: object, map: (field: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([name, field]) => [name, map(field)]));
}

const options = v.record(v.string(), v.unknown());

/** `analyze` and `cost` check their own options. */
export const scoringSchema = v.pipe(
  v.object({ error: options, cost: options }),
  v.transform((scoring) => unpacked(scoring) as Scoring),
);

// A report that was saved as JSON, back as the library gives it.
import * as v from "valibot";
import { METRIC_NAMES, type Metric } from "../../analysis/error/metrics.js";
import type { Report } from "../../analysis/error/report.js";
import { checkVersion, double, integer, isRecord, natural, parse } from "./documents.js";
import { operandSchema } from "./stored-circuit.js";
import { conventionsSchema } from "./sweep-work.js";

const number = v.number();
/** A report is plain JSON, in which a figure past the largest double is null. */
const figure = v.union([
  double,
  v.pipe(
    v.null(),
    v.transform(() => NaN),
  ),
]);
const metric = v.picklist(METRIC_NAMES);
const bin = { from: number, to: number, share: number };
const list = <Entries extends v.ObjectEntries>(entries: Entries): v.GenericSchema =>
  v.optional(v.array(v.object(entries)));

/** What says how good a report's figures are. */
export const qualityEntries = {
  method: v.picklist(["exhaustive", "symbolic", "sampled"]),
  intervals: v.optional(v.record(metric, v.tuple([figure, figure]))),
  lowerBounds: v.optional(v.array(metric)),
  notes: v.array(v.string()),
};

const reportSchema = v.pipe(
  v.looseObject({
    circuit: v.string(),
    reference: v.string(),
    operands: v.array(operandSchema),
    fractionBits: v.optional(number),
    distribution: v.string(),
    backend: v.picklist(["simd", "js"]),
    fallbackReason: v.optional(v.string()),
    conventions: conventionsSchema,
    inputs: natural,
    excluded: v.object({ invalid: natural, overflow: natural }),
    metrics: v.record(metric, figure),
    sampling: v.optional(
      v.object({ samples: v.pipe(number, v.integer()), seed: number, estimated: v.array(v.string()) }),
    ),
    equal: v.optional(v.boolean()),
    difference: v.optional(
      v.object({ output: v.string(), operands: v.array(integer), exact: integer, actual: integer }),
    ),
    sums: v.optional(v.object({ wrong: natural, absolute: natural, signed: integer, squared: v.optional(natural) })),
    worst: v.optional(v.object({ operands: v.array(integer), exact: integer, actual: integer })),
    bitErrors: v.optional(v.array(number)),
    histogram: list(bin),
    within: list({ limit: number, share: number }),
    byMagnitude: list({ ...bin, er: number, mred: v.optional(number) }),
    ...qualityEntries,
  }),
  v.check(({ operands, worst }) => !worst || worst.operands.length === operands.length, "the worst input is not one"),
);

export function isSavedReport(document: unknown): document is Record<string, unknown> {
  return isRecord(document) && !("format" in document) && "metrics" in document;
}

export function openReport(name: string, document: Record<string, unknown>): Report<Metric> {
  checkVersion(name, document);
  // The saved order of the fields is kept.
  return { ...document, ...parse(name, reportSchema, document) } as unknown as Report<Metric>;
}

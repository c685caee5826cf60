// What a sweep is of, as data that can be stored, sent and told apart from other work.
import * as v from "valibot";
import { NORMS, ZERO_RULES, type Norm, type ZeroRule } from "../../analysis/error/conventions.js";
import { METRIC_NAMES } from "../../analysis/error/metrics.js";
import { requestOf, type AnalyzeOptions, type Request } from "../../analysis/error/request.js";
import { OPERATORS } from "../../circuit/operation.js";
import { inputBits, isNetlistComparison, isOperation, OVERFLOW_RULES } from "../../engine/comparison/comparison.js";
import { InexactError } from "../../support/errors.js";
import { digestOf } from "./documents.js";
import { circuitSchema, logicOf, restoreCircuit, storeCircuit } from "./stored-circuit.js";

/** A part's number must fit a double, and no sweep of more will ever end. */
const MAX_INPUT_BITS = 64;

export const conventionsSchema = v.object({
  zero: v.picklist(Object.keys(ZERO_RULES) as ZeroRule[]),
  norm: v.picklist(Object.keys(NORMS) as Norm[]),
  overflow: v.picklist(OVERFLOW_RULES),
});

export const sweepWorkSchema = v.object({
  design: circuitSchema,
  against: v.optional(circuitSchema),
  options: v.object({
    op: v.optional(v.picklist(OPERATORS)),
    ...conventionsSchema.entries,
    metrics: v.array(v.picklist(METRIC_NAMES)),
    histogram: v.union([v.literal(false), v.number()]),
    bitErrors: v.boolean(),
    within: v.array(v.number()),
    byMagnitude: v.boolean(),
  }),
});

export type SweepWork = v.InferOutput<typeof sweepWorkSchema>;

/** Every default is spelt out, so two ways to ask for one sweep give the same work. */
export function workOf({ name, comparison, inputs, metrics, conventions, needs, options }: Request): SweepWork {
  const sweep = "a sweep that is checkpointed, sharded or queued";
  if (!isNetlistComparison(comparison))
    throw new InexactError("option", `${sweep} needs circuits: a function cannot be stored or sent`);
  if (!("isUniform" in inputs && inputs.isUniform))
    throw new InexactError("option", `${sweep} covers every input, so it cannot go with a distribution or a trace`);
  if (inputBits(comparison) > MAX_INPUT_BITS) {
    const size = `${name} has 2^${inputBits(comparison)} inputs, and no sweep can pass 2^${MAX_INPUT_BITS}`;
    throw new InexactError("limit", `${size}: use the method "symbolic" or "sample"`);
  }
  const { design, reference } = comparison;
  return {
    design: storeCircuit(design),
    against: isOperation(reference) ? undefined : storeCircuit(reference),
    options: {
      op: isOperation(reference) && reference !== design.operation ? options.op : undefined,
      ...conventions,
      metrics: [...metrics],
      histogram: needs.histogramBins || false,
      bitErrors: Boolean(options.bitErrors),
      within: [...needs.within],
      byMagnitude: needs.magnitudes,
    },
  };
}

/** `how` has the options that leave the result as it is. */
export function requestFrom(
  source: string,
  { design, against, options }: SweepWork,
  how: Pick<AnalyzeOptions, "backend" | "threads"> = {},
): Request {
  const reference = against && restoreCircuit(source, against);
  return requestOf(restoreCircuit(source, design), { ...options, against: reference, ...how });
}

export function hashOf({ design, against, options }: SweepWork): string {
  return digestOf({ design: logicOf(design), against: against && logicOf(against), options });
}

/** How `other` differs from `ours`, as a clause that starts with "it". */
export function differenceOf(other: SweepWork, ours: SweepWork): string {
  if (digestOf(logicOf(other.design)) !== digestOf(logicOf(ours.design)))
    return `it is of ${other.design.name === ours.design.name ? "another netlist of " : ""}${other.design.name}`;
  return optionDifference(other.options, ours.options) ?? `it is against ${other.against?.name ?? "exact arithmetic"}`;
}

export function optionDifference(other: Record<string, unknown>, ours: Record<string, unknown>): string | undefined {
  const names = Object.keys({ ...other, ...ours }).filter((name) => digestOf([other[name]]) !== digestOf([ours[name]]));
  return names.length > 0 ? `it differs in the option${names.length > 1 ? "s" : ""} ${names.join(", ")}` : undefined;
}

// What a search stores and sends: its brief, its walks and its finds.
import * as v from "valibot";
import type { Brief } from "../../search/brief.js";
import { between, double, natural } from "./documents.js";
import { packed, unpacked } from "./exploration-work.js";
import { circuitSchema, restoreCircuit, storeCircuit } from "./stored-circuit.js";

const integers = v.array(between(-1, 2 ** 30));
const count = between(0, Number.MAX_SAFE_INTEGER);
const costs = v.object({ area: double, power: double, delay: double });

const drawing = v.pipe(
  v.object({
    inputCount: count,
    cells: v.array(v.tupleWithRest([count, between(-1, 2 ** 16), between(0, 1)], count)),
    outputs: integers,
  }),
  v.check(
    ({ inputCount, cells, outputs }) =>
      cells.every((cell, index) => cell.length <= 7 && cell.slice(3).every((pin) => pin >> 1 <= inputCount + index)) &&
      outputs.every((literal) => literal >= 0 && literal >> 1 <= inputCount + cells.length),
    "a cell reads one that does not come before it",
  ),
);

const find = v.object({ drawing, costs });

const walk = v.object({
  drawing,
  compounds: v.boolean(),
  size: double,
  delay: double,
  limits: v.array(v.object({ price: double, centre: double, limit: double })),
  latenessPrice: double,
  delayRatio: double,
  emphasis: costs,
  guards: v.array(natural),
  best: v.optional(v.object({ drawing, score: double })),
});

export const turnSchema = v.object({
  walk,
  seed: count,
  temperatures: v.tuple([double, double]),
  from: double,
  to: double,
  steps: v.optional(count),
  seconds: v.optional(double),
});

export const turnResultSchema = v.object({ walk, steps: count, excess: double, find: v.optional(find) });

export const standingSchema = v.object({
  heat: count,
  round: count,
  rounds: between(1, Number.MAX_SAFE_INTEGER),
  walks: v.pipe(v.array(walk), v.nonEmpty()),
  finds: v.array(find),
  leastExcess: v.optional(double),
  steps: count,
  seconds: double,
});

/** `problemOf` checks the options. */
export const briefSchema = v.object({
  start: circuitSchema,
  against: v.optional(circuitSchema),
  options: v.record(v.string(), v.unknown()),
});

export function storeBrief({
  start,
  error: { against, ...error },
  where,
  goal,
  keepZero,
  liberty,
  seed,
}: Brief): v.InferOutput<typeof briefSchema> {
  const options = packed({ error, where, goal, keepZero, liberty, seed }) as Record<string, unknown>;
  return { start: storeCircuit(start), against: against && storeCircuit(against), options };
}

export function restoreBrief(source: string, { start, against, options }: v.InferOutput<typeof briefSchema>): Brief {
  const rest = unpacked(options) as Omit<Brief, "start">;
  return {
    ...rest,
    start: restoreCircuit(source, start),
    error: { ...rest.error, ...(against && { against: restoreCircuit(source, against) }) },
  };
}

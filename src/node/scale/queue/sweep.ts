// A sweep on the queue: a task is a range of inputs, which the worker plans for itself.
import * as v from "valibot";
import { BACKENDS } from "../../../analysis/error/request.js";
import { maxOf } from "../../../support/integers.js";
import { damaged, digestOf, parse, seal } from "../documents.js";
import { rangeSchema, sizeOf, stretchSchema, type Ledger } from "../ledger.js";
import { progressFrom, type SweepOptions } from "../options.js";
import { cutOf, firstPart, inputCount, partsOf, sweepRange } from "../parts.js";
import { hashOf, requestFrom, sweepWorkSchema, type SweepWork } from "../sweep-work.js";
import { submit } from "./submit.js";

/** Tasks are many, so that workers end together; long enough to repay a plan; and short, since one can be lost. */
const TASKS = { wanted: 64, most: 2n ** 14n, leastSeconds: 1, mostSeconds: 10 };

export const queuedSweepSchema = v.object({
  kind: v.literal("sweep"),
  work: sweepWorkSchema,
  backend: v.optional(v.picklist(BACKENDS)),
});

export async function sweepOnQueue(
  url: string,
  work: SweepWork,
  ledger: Ledger,
  options: SweepOptions,
  changed: () => void,
): Promise<void> {
  const { request, range } = ledger;
  const cut = cutOf(request, (whole) =>
    Math.min(Math.max(whole / TASKS.wanted, TASKS.leastSeconds), TASKS.mostSeconds),
  );
  const size = maxOf(cut.size, sizeOf(firstPart({ from: 0n, to: 1n + (2n * sizeOf(range)) / TASKS.most })));
  let report: ((done: number) => void) | undefined;
  const campaign = {
    id: digestOf([hashOf(work), range]),
    work: seal("inexact-work", { kind: "sweep", work, backend: options.backend }),
    isDone: () => ledger.left === 0n,
    missing() {
      const parts = ledger.gaps().flatMap((gap) => partsOf(gap, size));
      return new Map(parts.map(({ from, to }) => [`${from}-${to}`, { from: `${from}`, to: `${to}` }]));
    },
    accept(result: unknown, source: string) {
      if (!ledger.add(parse(source, stretchSchema, result), source)) return;
      changed();
      report?.(ledger.done);
    },
    start(threads: number) {
      report = progressFrom(ledger.done, options.onProgress);
      const seconds = (cut.secondsPerInput * Number(ledger.left)) / Math.max(threads, 1);
      options.onPlan?.({ explanation: cut.explanation, seconds, threads: Math.max(threads, 1) });
    },
  };
  await submit(url, campaign, options);
}

/** What a worker's thread does with each task of this work. */
export function sweeper(
  source: string,
  { work, backend }: v.InferOutput<typeof queuedSweepSchema>,
): (task: unknown) => Promise<unknown> {
  const request = requestFrom(source, work, { backend });
  return (task) => {
    const range = parse(source, rangeSchema, task);
    if (sizeOf(range) <= 0n || range.to > inputCount(request)) throw damaged(source, "a task has no such inputs");
    return sweepRange(request, range, { threads: 1 });
  };
}

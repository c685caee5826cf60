import type { Metric } from "../../analysis/error/metrics.js";
import type { Report } from "../../analysis/error/report.js";
import type { Circuit } from "../../circuit/circuit.js";
import { groupBy } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { formatPercent } from "../../support/format.js";
import { isRecord } from "./documents.js";
import { ONLY_SHARD } from "./parts.js";
import { ledgerOf, openRecord, shardText, type OpenedRecord } from "./record.js";
import { isSavedReport, openReport } from "./saved-report.js";
import { differenceOf, requestFrom } from "./sweep-work.js";

type Named = OpenedRecord & { readonly name: string };

/** Enough faults to show what went wrong, when a thousand files have the same one. */
const MAX_FAULTS = 12;

/**
 * The whole report from the outputs of all shards, in any order, as `sweepShard` or `JSON.parse` gave them.
 * A finished checkpoint can stand for its shard, and a saved report alone gives itself.
 * `names` are what messages call the outputs.
 */
export function mergeShards(outputs: readonly unknown[], names: readonly string[] = []): Report<Metric> {
  return merged(outputs, names).report;
}

/** With the design, if the outputs hold it and it stands against exact arithmetic. */
export function merged(
  outputs: readonly unknown[],
  names: readonly string[],
): { report: Report<Metric>; circuit?: Circuit } {
  if (!Array.isArray(outputs) || outputs.length === 0)
    throw new InexactError("option", "there is nothing to merge: give a list of the outputs of all shards");
  const nameOf = (index: number): string => names[index] ?? `output ${index + 1}`;
  if (outputs.length === 1 && isSavedReport(outputs[0])) return { report: openReport(nameOf(0), outputs[0]) };

  const records = outputs.map((output, index) => open(nameOf(index), output));
  // The sweep that most of the outputs are of is taken to be the one meant.
  const [ours] = [...groupBy(records, ({ hash, shard }) => `${hash}/${shard.count}`).values()].sort(
    (x, y) => y.length - x.length,
  );
  const request = requestFrom(ours[0].name, ours[0].work);
  const unfinished = ours.flatMap((record) => {
    const { left, done } = ledgerOf(record.name, request, record);
    return left > 0n ? [`${record.name} is not finished: ${formatPercent(done, 3)} of its inputs are swept`] : [];
  });
  const faults = [...missing(ours), ...foreign(records, ours[0]), ...repeated(ours), ...unfinished];
  if (faults.length > 0) {
    const more = faults.length > MAX_FAULTS ? [`and ${faults.length - MAX_FAULTS} more faults`] : [];
    throw new InexactError("format", [...faults.slice(0, MAX_FAULTS), ...more].join("; "));
  }
  const stretches = ours.toSorted((x, y) => x.shard.index - y.shard.index).flatMap((record) => record.stretches);
  const report = ledgerOf("the set of shards", request, { shard: ONLY_SHARD, stretches }).report();
  return { report, circuit: request.options.against ? undefined : (request.comparison.design as Circuit) };
}

function open(name: string, output: unknown): Named {
  if (isSavedReport(output))
    throw new InexactError("format", `${name} is a whole report, and cannot be merged with anything else`);
  const isCheckpoint = isRecord(output) && output.format === "inexact-checkpoint";
  return { ...openRecord(name, output, isCheckpoint ? "inexact-checkpoint" : "inexact-shard"), name };
}

function foreign(records: readonly Named[], ours: Named): string[] {
  return records.flatMap(({ name, hash, work, shard }) => {
    if (hash !== ours.hash)
      return [`${name} belongs to other work than ${ours.name}: ${differenceOf(work, ours.work)}`];
    if (shard.count === ours.shard.count) return [];
    return [`${name} is ${shardText(shard)}, but ${ours.name} is one of ${ours.shard.count}`];
  });
}

function repeated(records: readonly Named[]): string[] {
  return [...groupBy(records, ({ shard }) => shard.index).values()]
    .filter((copies) => copies.length > 1)
    .map((copies) => `${shardText(copies[0].shard)} is repeated, in ${copies.map(({ name }) => name).join(" and ")}`);
}

/** The numbers are written as `sbatch --array` takes them. */
function missing(records: readonly Named[]): string[] {
  const { count } = records[0].shard;
  const present = [0, ...records.map(({ shard }) => shard.index).sort((x, y) => x - y), count + 1];
  const runs = present
    .slice(1)
    .map((next, index) => [present[index] + 1, next - 1])
    .filter(([first, last]) => first <= last);
  if (runs.length === 0) return [];
  const list = runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(",");
  return [/^\d+$/.test(list) ? `shard ${list} of ${count} is missing` : `shards ${list} of ${count} are missing`];
}

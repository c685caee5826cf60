// A shard's output and a sweep's checkpoint hold the same: the work, which share of it, and the stretches done.
import * as v from "valibot";
import type { Request } from "../../analysis/error/request.js";
import { between, damaged, seal, unseal, type Envelope } from "./documents.js";
import { Ledger, stretchSchema, type Stretch } from "./ledger.js";
import { MAX_SHARDS, rangeOf, type Shard } from "./parts.js";
import { hashOf, sweepWorkSchema, type SweepWork } from "./sweep-work.js";

type RecordFormat = "inexact-shard" | "inexact-checkpoint";

export interface SweepRecord {
  readonly shard: Shard;
  readonly work: SweepWork;
  readonly stretches: readonly Stretch[];
}

/** What one shard of a sweep found. It is plain JSON, for `mergeShards`; docs/scale.md defines each field. */
export interface ShardOutput extends Envelope {
  /** It is not a report, and has no metrics. */
  readonly partial: true;
  readonly shard: Shard;
  readonly circuit: string;
  /** The same in all shards of a sweep. */
  readonly hash: string;
}

const recordSchema = v.object({
  release: v.string(),
  shard: v.pipe(
    v.object({ index: between(1, MAX_SHARDS), count: between(1, MAX_SHARDS) }),
    v.check(({ index, count }) => index <= count, "the index is past the count"),
  ),
  hash: v.string(),
  work: sweepWorkSchema,
  stretches: v.array(stretchSchema),
});

export type OpenedRecord = v.InferOutput<typeof recordSchema>;

export function sealRecord(format: RecordFormat, { shard, work, stretches }: SweepRecord): ShardOutput {
  const circuit = work.design.name;
  return seal(format, { partial: true, shard, circuit, hash: hashOf(work), stretches, work }) as ShardOutput;
}

export function openRecord(name: string, document: unknown, format: RecordFormat): OpenedRecord {
  const record = unseal(name, document, format, recordSchema);
  if (record.hash !== hashOf(record.work)) throw damaged(name, "its hash is not that of its work");
  return record;
}

export function ledgerOf(name: string, request: Request, { shard, stretches }: Omit<SweepRecord, "work">): Ledger {
  const ledger = new Ledger(request, rangeOf(request, shard));
  for (const stretch of stretches)
    if (!ledger.add(stretch, name)) throw damaged(name, "its stretches overlap, or lie outside its shard");
  return ledger;
}

export function shardText({ index, count }: Shard): string {
  return `shard ${index} of ${count}`;
}

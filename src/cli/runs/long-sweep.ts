// `analyze` with --checkpoint, --shard or --redis.
import { analyze } from "../../analysis/error/analyze.js";
import { ALWAYS_EXACT_BITS } from "../../analysis/error/methods.js";
import type { Report } from "../../analysis/error/report.js";
import type { AnalyzeOptions } from "../../analysis/error/request.js";
import type { Circuit } from "../../circuit/circuit.js";
import { openRecord, shardText, type ShardOutput } from "../../node/scale/record.js";
import { sweep, sweepShard } from "../../node/scale/sweep.js";
import { sum } from "../../support/arrays.js";
import { formatInteger } from "../../support/format.js";
import { longRun } from "./long-run.js";
import { print, printJson, printNote } from "../output/output.js";
import type { ReportFlags } from "../output/print-report.js";
import type { ScaleFlags } from "../flags/scale-flags.js";

/** The report; or nothing, once a shard's output has been printed. */
export async function longSweep(
  circuit: Circuit,
  analysis: AnalyzeOptions,
  { checkpoint, redis, shard, json }: ScaleFlags & ReportFlags,
): Promise<Report | undefined> {
  const { method = "exhaustive" } = analysis;
  const bits = sum(circuit.inputs.map(({ wires }) => wires.length));
  const isSweep = method === "exhaustive" || (method === "auto" && (shard !== undefined || bits <= ALWAYS_EXACT_BITS));
  if (!isSweep && !shard) {
    printNote(`only a sweep can be checkpointed or queued: the method "${method}" runs here, in one go`);
    return longRun((run) => analyze(circuit, { ...analysis, ...run }));
  }
  const options = { ...analysis, ...(isSweep && { method: undefined }), checkpoint, redis, onNote: printNote };
  if (!shard) return longRun((run) => sweep(circuit, { ...options, ...run }));

  if (!json && checkpoint === undefined) printNote("without --json, this shard's output cannot be merged");
  const output = await longRun((run) => sweepShard(circuit, shard, { ...options, ...run }));
  if (json) printJson(output);
  else print(partialText(output));
  return undefined;
}

function partialText(output: ShardOutput): string {
  const [stretch] = openRecord("the shard", output, "inexact-shard").stretches;
  const { count = 0n, wrong = 0n } = stretch?.tally ?? {};
  return [
    output.circuit,
    `PARTIAL: ${shardText(output.shard)}, which is no sample of the whole`,
    `Of its ${formatInteger(count)} inputs, ${formatInteger(wrong)} give a wrong result.`,
    'For the report, save each shard with --json and run "inexact merge" on all the files.',
  ].join("\n");
}

import release from "#embedded/version";
import { analyze } from "../../analysis/error/analyze.js";
import type { DefaultMetric, Metric } from "../../analysis/error/metrics.js";
import type { Report } from "../../analysis/error/report.js";
import { requestOf, type Request } from "../../analysis/error/request.js";
import type { Circuit } from "../../circuit/circuit.js";
import { coreCount } from "../../runtime/threads.js";
import { InexactError } from "../../support/errors.js";
import { formatPercent } from "../../support/format.js";
import { otherWork, withCheckpoint } from "./checkpoint-file.js";
import { digestOf } from "./documents.js";
import { sizeOf, type Ledger } from "./ledger.js";
import { checkScaleOptions, progressFrom, type ScaleOptions, type SweepOptions } from "./options.js";
import { checkShard, cutOf, firstPart, inputCount, ONLY_SHARD, sweepPart, type Shard } from "./parts.js";
import { ledgerOf, openRecord, sealRecord, shardText, type ShardOutput, type SweepRecord } from "./record.js";
import { restoreCircuit, type StoredCircuit } from "./stored-circuit.js";
import { differenceOf, hashOf, requestFrom, workOf, type SweepWork } from "./sweep-work.js";

interface Sweep {
  readonly work: SweepWork;
  readonly ledger: Ledger;
}

/** A part under way is lost to a stop, and each costs a plan and a start of threads. The first are short, for a slow machine. */
const PART_SECONDS = { first: 0.25, least: 1.5, most: 5 };

/**
 * The report of `analyze` by the method `exhaustive`, however long it takes, with a checkpoint or on a queue.
 *
 * @example
 * const report = await sweep(design("mul/esposito:width=20"), { checkpoint: "esposito.json" });
 */
export async function sweep<Asked extends Metric = DefaultMetric>(
  circuit: Circuit,
  options: SweepOptions<Asked> = {},
): Promise<Report<Asked>> {
  return (await sweepShare(circuit, ONLY_SHARD, options)).ledger.report();
}

/** Sweeps one share of the inputs. `mergeShards` makes the report from the outputs of all. */
export async function sweepShard(circuit: Circuit, shard: Shard, options: SweepOptions = {}): Promise<ShardOutput> {
  const checked = checkShard(shard);
  const { work, ledger } = await sweepShare(circuit, checked, options);
  return sealRecord("inexact-shard", { shard: checked, work, stretches: ledger.stretches });
}

async function sweepShare(circuit: Circuit, shard: Shard, options: SweepOptions): Promise<Sweep> {
  checkScaleOptions(options);
  const { checkpoint, redis, onNote, ...analysis } = options;
  const request = requestOf(circuit, analysis);
  const { method = "exhaustive" } = request.options;
  if (method !== "exhaustive")
    throw new InexactError("option", `only a sweep can be cut into parts, and the method "${method}" is not one`);
  const fresh = { work: workOf(request), ledger: ledgerOf("", request, { shard, stretches: [] }) };
  return withCheckpoint(options, async (file) => {
    const saved = await file?.read((document) => resume(checkpoint!, document, fresh, shard, onNote));
    const { work, ledger } = saved ?? fresh;
    if (saved && ledger.left === 0n) return saved;

    const record: SweepRecord = { shard, work, stretches: ledger.stretches };
    const run = async (changed = (): void => {}): Promise<void> => {
      if (redis === undefined) return sweepHere(ledger, options, changed);
      const { sweepOnQueue } = await import("./queue/sweep.js");
      return sweepOnQueue(redis, work, ledger, options, changed);
    };
    await (file ? file.keep(() => sealRecord("inexact-checkpoint", record), run) : run());
    return { work, ledger };
  });
}

async function resume(
  path: string,
  document: unknown,
  { work, ledger: { request } }: Sweep,
  shard: Shard,
  onNote: ScaleOptions["onNote"],
): Promise<Sweep> {
  const saved = openRecord(path, document, "inexact-checkpoint");
  const isSame = saved.hash === hashOf(work);
  if (!isSame && (saved.release === release || !(await isRebuilt(path, saved.work, work))))
    throw otherWork(path, differenceOf(saved.work, work));
  if (digestOf(saved.shard) !== digestOf(shard))
    throw otherWork(path, `it is of ${saved.shard.count === 1 ? "the whole sweep" : shardText(saved.shard)}`);
  if (!isSame)
    onNote?.(`inexact ${saved.release} built other gates for this circuit: the figures are of those in ${path}`);

  const { backend, threads } = request.options;
  const meant: Request = isSame ? request : requestFrom(path, saved.work, { backend, threads });
  const ledger = ledgerOf(path, meant, saved);
  onNote?.(`resuming from ${path}, with ${formatPercent(ledger.done, 3)} done`);
  return { work: isSame ? work : saved.work, ledger };
}

/** Another release may build a circuit from other gates. Its checkpoint has them, so the sweep can go on with those. */
async function isRebuilt(path: string, saved: SweepWork, ours: SweepWork): Promise<boolean> {
  const outline = ({ design, against, options }: SweepWork): string =>
    digestOf([
      options,
      [design, against].map((circuit) => circuit && [circuit.name, circuit.inputs, circuit.operation]),
    ]);
  const agree = async (old?: StoredCircuit, current?: StoredCircuit): Promise<boolean> => {
    if (!old || !current) return true;
    const against = restoreCircuit(path, current);
    return !(await analyze(restoreCircuit(path, old), { against, method: "sample", metrics: ["er"] })).worst;
  };
  return (
    outline(saved) === outline(ours) && (await agree(saved.design, ours.design)) && agree(saved.against, ours.against)
  );
}

/** Without a checkpoint the parts are as long as they can be. With one, their length follows the clock. */
async function sweepHere(ledger: Ledger, options: SweepOptions, changed: () => void): Promise<void> {
  const { checkpoint, threads = coreCount(), signal, onPlan, onProgress } = options;
  const { request, range } = ledger;
  const share = Number(sizeOf(range)) / Number(inputCount(request));
  const cut = cutOf(request, (whole) => (checkpoint === undefined ? whole * share : PART_SECONDS.first * threads));
  onPlan?.({ explanation: cut.explanation, seconds: (cut.secondsPerInput * Number(ledger.left)) / threads, threads });

  const report = progressFrom(ledger.done, onProgress);
  let most = checkpoint === undefined ? sizeOf(range) : cut.size;
  while (ledger.left > 0n) {
    const part = firstPart(ledger.gaps()[0], most);
    const [before, weight, start] = [ledger.done, Number(sizeOf(part)) / Number(sizeOf(range)), performance.now()];
    const onPartProgress = ({ done }: { done: number }): void => void (done < 1 && report(before + done * weight));
    ledger.add(await sweepPart(request, part, { threads, signal, onProgress: onPartProgress }), "a part");
    changed();
    report(ledger.done);
    const seconds = (performance.now() - start) / 1000;
    if (checkpoint === undefined || sizeOf(part) < most) continue;
    if (seconds < PART_SECONDS.least) most *= 2n;
    else if (seconds > PART_SECONDS.most && most > 1n) most /= 2n;
  }
}

import * as v from "valibot";
import release from "#embedded/version";
import type { Circuit } from "../../circuit/circuit.js";
import type { ApproximateOptions } from "../../search/options.js";
import type { Approximation } from "../../search/report.js";
import { Search } from "../../search/search.js";
import { progressOf, type Standing } from "../../search/walks/tournament.js";
import { formatPercent } from "../../support/format.js";
import { otherWork, withCheckpoint, type CheckpointFile } from "./checkpoint-file.js";
import { digestOf, seal, unseal } from "./documents.js";
import { checkScaleOptions, type ScaleOptions } from "./options.js";
import { standingSchema, storeBrief } from "./search-work.js";

const FORMAT = "inexact-search-checkpoint";
/** On a queue, unless `restarts` says otherwise. */
const QUEUED_RESTARTS = 8;

const checkpointSchema = v.object({
  release: v.string(),
  hash: v.string(),
  summary: v.string(),
  standing: standingSchema,
});

/**
 * `approximate`, with a checkpoint or on a queue. The unit of work is one turn of one restart, of about a second.
 *
 * @example
 * const { circuit } = await approximateAtScale(exact, { where: "med<=40", time: 3600, checkpoint: "search.json" });
 */
export async function approximateAtScale(
  circuit: Circuit,
  options: ApproximateOptions & ScaleOptions,
): Promise<Approximation> {
  checkScaleOptions(options);
  const { checkpoint, redis, onNote, ...rest } = options;
  const restarts = rest.restarts ?? (redis === undefined || rest.steps !== undefined ? undefined : QUEUED_RESTARTS);
  return withCheckpoint({ checkpoint, onNote, signal: rest.signal }, async (file) => {
    const search = await Search.open(circuit, { ...rest, restarts });
    const { problem } = search;
    const brief = storeBrief(problem);
    const budget = redis === undefined ? search.budget : { ...search.budget, lanes: search.budget.restarts };
    const takeTurns =
      redis === undefined ? undefined : (await import("./queue/search.js")).turnsOnQueue(redis, brief, onNote);

    const { steps, seconds } = budget;
    const effort = steps === undefined ? `${seconds} s` : `${steps} steps and ${budget.restarts} restarts`;
    const summary = `${problem.start.name} within ${problem.where.join(", ")}, for ${effort}`;
    const hash = digestOf([brief, effort]);
    let standing = (file && (await resumed(file, hash, onNote))) ?? search.opening(budget);
    const play = async (changed?: () => void): Promise<void> => {
      const onRound = (next: Standing): void => {
        standing = next;
        changed?.();
      };
      await search.play(standing, { budget, takeTurns, onRound });
    };
    await (file ? file.keep(() => seal(FORMAT, { hash, summary, standing }), play) : play());
    return search.finish(standing);
  });
}

async function resumed(
  file: CheckpointFile,
  hash: string,
  onNote: ScaleOptions["onNote"],
): Promise<Standing | undefined> {
  const standing = await file.read((document) => {
    const saved = unseal(file.path, document, FORMAT, checkpointSchema);
    if (saved.hash !== hash)
      throw otherWork(file.path, `it is a search from ${saved.summary}, and some option or input differs`);
    // A walk names its cells by their places in a list that a release may change.
    if (saved.release !== release)
      throw otherWork(file.path, `it is a search by inexact ${saved.release}, which ${release} cannot go on with`);
    return saved.standing;
  });
  if (standing) onNote?.(`going on from ${file.path}, with ${formatPercent(progressOf(standing), 3)} done`);
  return standing;
}

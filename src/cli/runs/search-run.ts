// Running a search from the command: its progress, Ctrl-C, and the file that it ends in.
import type { Circuit } from "../../circuit/circuit.js";
import type { ExportFormat } from "../../formats/format-names.js";
import { exportCircuit } from "../../formats/write.js";
import { writeCircuit } from "../../node/write-circuit.js";
import type { ApproximateOptions, Approximation, Goal, SearchProgress } from "../../search/index.js";
import { formatNumber, formatPercent } from "../../support/format.js";
import { printNote } from "../output/output.js";
import { longRun } from "./long-run.js";

export interface Target {
  readonly path: string;
  readonly format: ExportFormat;
  readonly name?: string;
}

/** Ctrl-C ends the search, and its best circuit is still certified. A second Ctrl-C ends the process. */
export function searchRun<Result>(
  goal: Goal = "area",
  work: (options: Pick<ApproximateOptions, "stop" | "onProgress">) => Promise<Result>,
): Promise<Result> {
  const detailOf = ({ phase, best, exact }: SearchProgress): string => {
    const saving = best && exact[goal] > 0 ? `, ${formatPercent(1 - best[goal] / exact[goal], 3)} below exact` : "";
    const found = best ? `${goal} ${formatNumber(best[goal], 4)}${saving}` : "nothing within the bounds yet";
    return phase === "certifying" ? `certifying ${found}` : found;
  };
  return longRun(({ signal: stop, onProgress }) => {
    stop.addEventListener("abort", () => printNote("stopping with the best circuit so far; Ctrl-C again gives it up"));
    return work({ stop, onProgress: (progress) => onProgress({ ...progress, detail: detailOf(progress) }) });
  });
}

/** A format that cannot hold a circuit with these ports is refused before the search, and not after it. */
export function checkExportable(start: Circuit, { format, name }: Target): void {
  if (!start.hardware) exportCircuit(start, format, { name });
}

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`);

/** The file's header has the command that made it, and what is known of each bound. */
export async function writeResult({ circuit, report }: Approximation, { path, format, name }: Target): Promise<void> {
  // The address of a queue may hold a password.
  const words = process.argv.slice(2).map((word) => word.replace(/(rediss?:\/\/)[^@/]*@/, "$1"));
  const bounds = report.bounds.map(({ bound, verdict }) => `${bound} (${verdict})`).join(", ");
  const citation = `inexact ${words.map(quoted).join(" ")}  # ${bounds}`;
  await writeCircuit(path, { ...circuit, citation }, { format, name, onNote: printNote });
}

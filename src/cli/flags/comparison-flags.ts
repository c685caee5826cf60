// What `compare` and `explore` share.
import { Option, type Command } from "commander";
import type { CircuitSource } from "../../analysis/explore/candidates.js";
import {
  reasonText,
  type ComparedCircuit,
  type CompareOptions,
  type Comparison,
} from "../../analysis/explore/compare.js";
import { COST_NAMES } from "../../analysis/explore/measures.js";
import { withRecordedTrace } from "../../analysis/inputs/recorded.js";
import { designWith } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { Table } from "../../report/tables/table.js";
import { formatInteger } from "../../support/format.js";
import { addRankingFlags, rankingMeasures, type RankingFlags } from "../apply/ranking-flags.js";
import { checkSpecs, namingCircuit } from "../circuits/shared-ports.js";
import { addChartFlags, COMPARISON_CHARTS, type ChartFlags } from "./chart-flags.js";
import { addCircuitFlags, loadCircuit, noteTableCosts, type CircuitFlags } from "../circuits/circuit-argument.js";
import { readCells } from "../circuits/spec-flags.js";
import { sourcesOf } from "../circuits/circuit-sources.js";
import { addErrorFlags, errorOptions, type ErrorFlags } from "./error-flags.js";
import { numberFlag } from "./flag-values.js";
import { addInputFlags, inputOptions, namedOperands, type InputFlags } from "./input-flags.js";
import { print, printCsv, printJson, printNote } from "../output/output.js";
import { latexTable, markdownTable, printable, terminalTable } from "../../report/tables/formats.js";

const FORMATS = {
  json: "print one JSON document",
  csv: "print CSV, with a row for every circuit and all digits",
  markdown: "print the table as Markdown",
  latex: "print the table as LaTeX",
};

export interface ComparisonFlags
  extends
    CircuitFlags,
    ErrorFlags,
    InputFlags,
    RankingFlags,
    ChartFlags<(typeof COMPARISON_CHARTS)[number]>,
    Pick<CompareOptions, "costs" | "frequency" | "glitches" | "asDrawn">,
    Partial<Record<keyof typeof FORMATS, boolean>> {
  readonly baseline?: string;
}

export function addComparisonFlags(command: Command): Command {
  command
    .optionsGroup("Costs:")
    .option("--costs <list>", `any of ${COST_NAMES.join(", ")}, or all (default: area, delay, power)`)
    .option("--baseline <circuit>", "count savings from it (default: an exact circuit of each operation and width)")
    .option("--frequency <MHz>", "operations per microsecond (default: 100)", numberFlag)
    .option("--glitches", "count the power of changes before a net settles")
    .option("--as-drawn", "keep a last adder that a smaller one of nearly the same delay could replace");
  addRankingFlags(addInputFlags(addErrorFlags(addCircuitFlags(command), "er, nmed, mred, wce"))).optionsGroup(
    "Output:",
  );
  for (const [name, about] of Object.entries(FORMATS))
    command.addOption(new Option(`--${name}`, about).conflicts(Object.keys(FORMATS).filter((other) => other !== name)));
  return addChartFlags(command, COMPARISON_CHARTS);
}

/** The circuits and the options that a command's arguments stand for. */
export interface Survey {
  readonly sources: readonly CircuitSource[];
  readonly options: CompareOptions;
  readonly circuitNamed: (name: string) => Circuit | Promise<Circuit>;
}

export async function surveyOf(names: readonly string[], flags: ComparisonFlags): Promise<Survey> {
  const sources = await sourcesOf(names, flags);
  const files = new Map(
    sources.flatMap((source) => (typeof source === "string" ? [] : [[source.name, source] as const])),
  );
  const cells = await readCells(
    sources.filter((source) => typeof source === "string"),
    flags,
  );
  await checkSpecs(sources, flags, cells);
  noteTableCosts([...files.keys()]);
  const { costs, frequency, glitches, asDrawn } = flags;
  const hasInputs = [flags.distribution, flags.mixture, flags.inputs, flags.columns, flags.radix].some(Boolean);
  const inputs = hasInputs
    ? await withRecordedTrace(await inputOptions(flags, await namingCircuit(sources, namedOperands(flags), cells)))
    : {};
  const baseline =
    flags.baseline === undefined ? undefined : await loadCircuit([flags.baseline], flags, { needsOperation: false });
  const measures = await rankingMeasures(flags);
  return {
    sources,
    options: { ...errorOptions(flags), ...inputs, costs, frequency, glitches, asDrawn, baseline, measures, cells },
    circuitNamed: (name) => files.get(name)?.load() ?? designWith(name, { cells }),
  };
}

/** Notes on the circuits that are shown, and on those that were skipped. */
export function printComparisonNotes(comparison: Comparison, shown: readonly ComparedCircuit[]): void {
  const byNote = new Map<string, string[]>();
  for (const { label, notes } of shown)
    for (const note of notes) byNote.set(note, [...(byNote.get(note) ?? []), label]);
  for (const [note, [first, ...rest]] of byNote)
    printNote(printable(`${first}${rest.length > 0 ? ` and ${rest.length} more` : ""}: ${note}`));
  for (const note of skipNotes(comparison)) printNote(printable(note));
}

export function skipNotes({ skipped }: Comparison): string[] {
  const inadmissible = skipped.filter(({ cause }) => cause === "inadmissible");
  const [count, plural] = [formatInteger(inadmissible.length), inadmissible.length > 1];
  const lead = plural
    ? `${count} combinations that their designs do not admit, such as`
    : "a combination that its design does not admit:";
  return [
    ...skipped.filter(({ cause }) => cause === "failed").map((failed) => `skipped ${reasonText(failed)}`),
    ...inadmissible.slice(0, 1).map(({ circuit, reason }) => `skipped ${lead} ${circuit} (${reason})`),
  ];
}

/** In the format that the flags choose. Beside Markdown and LaTeX, the lines of `summary` are notes. */
export async function printComparison(
  comparison: Comparison,
  table: Table,
  flags: ComparisonFlags,
  summary: readonly string[] = [],
): Promise<void> {
  if (flags.markdown || flags.latex) for (const line of summary) printNote(printable(line));
  if (flags.json) printJson(comparison);
  else if (flags.csv) await printCsv(comparison.circuits.map(recordOf));
  else if (flags.markdown) print(markdownTable(table));
  else if (flags.latex) print(latexTable(table));
  else
    print(
      [summary.map(printable).join("\n"), table.rows.length > 0 && terminalTable(table)].filter(Boolean).join("\n\n"),
    );
}

function recordOf({ circuit, label, method, values, lowerBounds, notes, ...rest }: ComparedCircuit): object {
  return { circuit, label, method, ...values, ...rest, lowerBounds: lowerBounds?.join(" "), notes: notes.join("; ") };
}

// What `compare` and `explore` share.
import { Option, type Command } from "commander";
import { unlabelled, type CircuitSource } from "../../analysis/explore/candidates.js";
import { type ComparedCircuit, type CompareOptions, type Comparison } from "../../analysis/explore/compare.js";
import { COST_NAMES } from "../../analysis/explore/measures.js";
import { withRecordedTrace } from "../../analysis/inputs/recorded.js";
import { designWith } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { TableOptions } from "../../report/tables/comparison.js";
import { comparisonText, type TableFormat } from "../../report/tables/comparison-text.js";
import { writeWhole } from "../../node/files.js";
import { bibtex } from "../../report/tables/bibtex.js";
import { comparisonRecords } from "../../report/tables/records.js";
import { skipNotes } from "../../report/text/exploration.js";
import { checkInteger } from "../../support/checks.js";
import { addRankingFlags, rankingMeasures, type RankingFlags } from "../apply/ranking-flags.js";
import { checkSpecs, namingCircuit } from "../circuits/shared-ports.js";
import { addChartFlags, COMPARISON_CHARTS, type ChartFlags } from "./chart-flags.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import { readCells } from "../circuits/spec-flags.js";
import { sourcesOf, splitLabel } from "../circuits/circuit-sources.js";
import { writes } from "../guards/outputs.js";
import { addErrorFlags, errorOptions, type ErrorFlags } from "./error-flags.js";
import { integerFlag, numberFlag } from "./flag-values.js";
import { addMappingFlags, mappingOptions, type MappingFlags } from "./mapping-flags.js";
import { SWAPPED, swappedCircuit } from "../../analysis/explore/orders.js";
import { addInputFlags, inputOptions, namedOperands, type InputFlags } from "./input-flags.js";
import { print, printCsv, printJsonWithInfinity, printNote } from "../output/output.js";
import { printable } from "../../report/tables/table.js";

const FORMATS = {
  json: "print one JSON document",
  csv: "print CSV, with a row for every circuit and all digits",
  markdown: "print the table as Markdown",
  latex: "print the table as LaTeX",
};

/** No name shows that a file may be replaced, since a user's own bibliography ends in .bib too. */
const OWN_REFERENCES = { name: /^$/, start: /^% Written by inexact/ };

export interface ComparisonFlags
  extends
    CircuitFlags,
    ErrorFlags,
    InputFlags,
    RankingFlags,
    ChartFlags<(typeof COMPARISON_CHARTS)[number]>,
    Pick<CompareOptions, "costs" | "show" | "frequency" | "glitches">,
    MappingFlags,
    Partial<Record<keyof typeof FORMATS, boolean>> {
  readonly baseline?: string;
  readonly figures?: number;
  readonly bibtex?: string;
}

export function addComparisonFlags(command: Command): Command {
  command
    .optionsGroup("Costs:")
    .option("--costs <list>", `any of ${COST_NAMES.join(", ")}, or all (default: area, delay, power)`)
    .option("--baseline <circuit>", "count savings from it (default: an exact circuit of each operation and width)")
    .option("--frequency <MHz>", "operations per microsecond (default: 100)", numberFlag)
    .option("--glitches", "count the power of changes before a net settles");
  addMappingFlags(command, "Costs:");
  addRankingFlags(addInputFlags(addErrorFlags(addCircuitFlags(command), "er, nmed, mred, wce"))).optionsGroup(
    "Output:",
  );
  command
    .addOption(
      new Option(
        "--show <list>",
        "the table's columns, in order: measures, saved(area), or formulas such as FoM=nmed*pdp",
      ).conflicts(["metrics", "costs"]),
    )
    .addOption(
      new Option("--figures <n>", "significant digits in a table (default: 4)")
        .argParser(integerFlag)
        .conflicts(["json", "csv"]),
    )
    .addOption(
      writes(new Option("--bibtex <file>", "write the designs' papers there, and cite them in the LaTeX table"), {
        kind: OWN_REFERENCES,
      }),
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
  if (flags.figures !== undefined) checkInteger("--figures", flags.figures, 1, 15);
  const sources = await sourcesOf(names, flags);
  const circuits = sources.map(unlabelled);
  const files = new Map(
    circuits.flatMap((source) =>
      typeof source === "object" && "load" in source ? [[source.name, source] as const] : [],
    ),
  );
  const cells = await readCells(
    circuits.filter((source) => typeof source === "string"),
    flags,
  );
  await checkSpecs(circuits, flags, cells);
  const { costs, show, frequency, glitches } = flags;
  const hasInputs = [flags.distribution, flags.mixture, flags.inputs, flags.columns, flags.radix].some(Boolean);
  const inputs = hasInputs
    ? await withRecordedTrace(await inputOptions(flags, await namingCircuit(sources, namedOperands(flags), cells)))
    : {};
  const baseline = flags.baseline === undefined ? undefined : await baselineOf(flags.baseline, flags);
  const measures = await rankingMeasures(flags);
  return {
    sources,
    options: {
      ...errorOptions(flags),
      ...inputs,
      costs,
      show,
      frequency,
      glitches,
      ...(await mappingOptions(flags)),
      baseline,
      measures,
      cells,
    },
    async circuitNamed(name) {
      const plain = files.has(name) || !name.endsWith(SWAPPED) ? name : name.slice(0, -SWAPPED.length);
      const circuit = await (files.get(plain)?.load() ?? designWith(plain, { cells }));
      return plain === name ? circuit : swappedCircuit(circuit);
    },
  };
}

async function baselineOf(text: string, flags: CircuitFlags): Promise<CompareOptions["baseline"]> {
  const { label, name } = splitLabel(text);
  const circuit = await loadCircuit([name], flags, { needsOperation: false });
  return label === undefined ? circuit : { label, circuit };
}

export const tableOptions = ({ figures, bibtex }: ComparisonFlags): TableOptions => ({
  figures,
  cite: bibtex !== undefined,
});

/** Notes on the circuits that are shown, and on those that were skipped. */
export function printComparisonNotes(comparison: Comparison, shown: readonly ComparedCircuit[]): void {
  const byNote = new Map<string, string[]>();
  for (const { label, notes } of shown)
    for (const note of notes) byNote.set(note, [...(byNote.get(note) ?? []), label]);
  for (const [note, [first, ...rest]] of byNote)
    printNote(printable(`${first}${rest.length > 0 ? ` and ${rest.length} more` : ""}: ${note}`));
  for (const note of skipNotes(comparison)) printNote(printable(note));
}

/** In the format that the flags choose, where a table has `circuits` for its rows. Beside Markdown and LaTeX, the lines of `summary` are notes. */
export async function printComparison(
  comparison: Comparison,
  circuits: readonly ComparedCircuit[],
  flags: ComparisonFlags,
  summary: readonly string[] = [],
): Promise<void> {
  if (flags.markdown || flags.latex) for (const line of summary) printNote(printable(line));
  const table = (format: TableFormat): string =>
    comparisonText(comparison, format, { ...tableOptions(flags), circuits });
  if (flags.bibtex !== undefined) await writeWhole(flags.bibtex, bibtex(comparison, circuits));
  if (flags.json) printJsonWithInfinity(comparison);
  else if (flags.csv) await printCsv(comparisonRecords(comparison));
  else if (flags.markdown) print(table("markdown"));
  else if (flags.latex) print(table("latex"));
  else print([summary.map(printable).join("\n"), circuits.length > 0 && table("text")].filter(Boolean).join("\n\n"));
}

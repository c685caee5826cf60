import type { Command } from "commander";
import { compare } from "../../analysis/explore/compare.js";
import { comparisonTable } from "../../report/tables/comparison.js";
import { skipNotes } from "../../report/text/exploration.js";
import { wantsCharts } from "../flags/chart-flags.js";
import {
  addComparisonFlags,
  printComparison,
  printComparisonNotes,
  surveyOf,
  tableOptions,
  type ComparisonFlags,
} from "../flags/comparison-flags.js";
import { longRun } from "../runs/long-run.js";
import { examples } from "../output/output.js";

export function register(program: Command): void {
  const command = program
    .command("compare")
    .description("put circuits side by side: errors, costs and savings")
    .argument(
      "<circuits...>",
      "spec strings, files and folders; a.v+b.v is one design of two files, and Proposed=a.v labels a row",
    );
  addComparisonFlags(command)
    .addHelpText(
      "after",
      examples(
        "compare mul/drum:width=8,k=4 mul/mitchell:width=8 mine.v",
        "compare add/loa:width=16,k=4,8,12 --metrics er,med --costs area,powerDelay --latex",
        "compare Proposed=mine.v mul/drum:width=8,k=4 --show 'nmed,pdp,FoM=nmed*pdp' --latex --bibtex refs.bib",
        "compare designs/ --op mul --baseline exact.v --html report.html",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: ComparisonFlags): Promise<void> {
  const survey = await surveyOf(names, flags);
  const comparison = await longRun((run) => compare(survey.sources, { ...survey.options, ...run }));
  printComparisonNotes(comparison, comparison.circuits);
  await printComparison(comparison, comparison.circuits, flags);
  if (!wantsCharts(flags)) return;

  const { writeComparisonCharts } = await import("../output/comparison-charts.js");
  await writeComparisonCharts(comparison, survey, flags, {
    title: `Comparison: ${comparison.baselines.map(({ task }) => task).join(", ")}`,
    summary: skipNotes(comparison).map((note) => `Note: ${note}`),
    featured: comparison.circuits,
    sections: [{ heading: "Errors, costs and savings", table: comparisonTable(comparison, tableOptions(flags)) }],
  });
}

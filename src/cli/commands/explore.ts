import type { Command } from "commander";
import { explore, type ExploreOptions } from "../../analysis/explore/explore.js";
import { comparisonTable } from "../../report/tables/comparison.js";
import { leadersOf, skipNotes, summaryOf } from "../../report/text/exploration.js";
import { InexactError } from "../../support/errors.js";
import { wantsCharts } from "../flags/chart-flags.js";
import {
  addComparisonFlags,
  printComparison,
  printComparisonNotes,
  surveyOf,
  tableOptions,
  type ComparisonFlags,
} from "../flags/comparison-flags.js";
import { integerFlag } from "../flags/flag-values.js";
import { longRun } from "../runs/long-run.js";
import { examples, printNote } from "../output/output.js";
import { addScaleFlags, isAtScale, type ScaleFlags } from "../flags/scale-flags.js";

interface Flags extends ComparisonFlags, ScaleFlags, Pick<ExploreOptions, "where" | "pareto" | "best" | "bothOrders"> {
  readonly width?: number;
  readonly all?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("explore")
    .description("search many circuits for the Pareto front, and the best under constraints")
    .argument(
      "[circuits...]",
      "specs with ranges (k=2..6), lists (k=2,4) or all values (k=*); mul/*:width=8; files; folders",
    )
    .option("--width <bits>", "with --op, add every catalogue design of that operation and width", integerFlag)
    .option("--where <constraints>", "such as 'mred<=1%,delay<0.8' (repeatable)", (text, earlier: string[] = []) => [
      ...earlier,
      text,
    ])
    .option("--pareto <list>", "the measures of the front: metrics, costs or formulas of them (default: mred,area)")
    .option("--best <measure>", "what picks the best circuit (default: the front's last measure)")
    .option("--both-orders", "also try each multiplier or adder with its operands swapped")
    .option("--all", "list every circuit in the table, not only the front");
  addScaleFlags(addComparisonFlags(command))
    .addHelpText(
      "after",
      examples(
        "explore --op mul --width 8 --where 'mred<=1%'",
        "explore mul/bam:width=8,vbl=0..10,hbl=0..3 --pareto nmed,power --svg pareto=front.svg",
        "explore 'add/*:width=16' --where 'wce<256' --best delay",
        "explore designs/ --op mul --signed --html report.html",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const survey = await surveyOf(withCatalogue(names, flags), flags);
  const { where, pareto, best, bothOrders, checkpoint, redis } = flags;
  const found = await longRun(async (run) => {
    const options = { ...survey.options, where, pareto, best, bothOrders, ...run };
    if (!isAtScale(flags)) return explore(survey.sources, options);
    const { exploreAtScale } = await import("../../node/scale/explore.js");
    return exploreAtScale(survey.sources, { ...options, checkpoint, redis, onNote: printNote });
  });
  const leaders = leadersOf(found);
  const summary = summaryOf(found);
  printComparisonNotes(found, flags.all ? found.circuits : leaders);
  if (found.baselines.length > 1)
    printNote("these circuits differ in operation or width, and the front is over all of them");
  await printComparison(found, flags.all ? found.circuits : leaders, flags, summary);
  if (!wantsCharts(flags)) return;

  const [front, all] = [leaders, found.circuits].map((circuits) =>
    comparisonTable(found, { ...tableOptions(flags), circuits }),
  );
  const { writeComparisonCharts } = await import("../output/comparison-charts.js");
  await writeComparisonCharts(found, survey, flags, {
    title: `Exploration: ${found.baselines.map(({ task }) => task).join(", ")}`,
    summary: [...summary, ...skipNotes(found).map((note) => `Note: ${note}`)],
    featured: leaders.length > 0 ? leaders : found.circuits,
    sections: [
      ...(leaders.length > 0 ? [{ heading: "Pareto front", table: front }] : []),
      { heading: "All circuits", table: all },
    ],
  });
}

function withCatalogue(names: string[], { op, width, signed, signedBy }: Flags): string[] {
  const sign = signedBy ? "" : `,signed=${signed ? 1 : 0}`;
  if (op !== undefined && width !== undefined) return [...names, `${op}/*:width=${width}${sign}`];
  if (names.length > 0 && width === undefined) return names;
  throw new InexactError(
    "option",
    "name the circuits to explore, or give both --op and --width for the whole catalogue",
  );
}

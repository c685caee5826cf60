import type { Command } from "commander";
import {
  explore,
  pointOf,
  type Exploration,
  type ExploredCircuit,
  type ExploreOptions,
} from "../../analysis/explore/explore.js";
import { comparisonTable, percent, valueText } from "../../report/tables/comparison.js";
import { constraintText } from "../../report/wording.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { wantsCharts } from "../flags/chart-flags.js";
import {
  addComparisonFlags,
  printComparison,
  printComparisonNotes,
  skipNotes,
  surveyOf,
  tableOptions,
  type ComparisonFlags,
} from "../flags/comparison-flags.js";
import { integerFlag } from "../flags/flag-values.js";
import { longRun } from "../runs/long-run.js";
import { examples, printNote } from "../output/output.js";
import { addScaleFlags, isAtScale, type ScaleFlags } from "../flags/scale-flags.js";

interface Flags extends ComparisonFlags, ScaleFlags, Pick<ExploreOptions, "where" | "pareto" | "best"> {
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
  const { where, pareto, best, checkpoint, redis } = flags;
  const found = await longRun(async (run) => {
    const options = { ...survey.options, where, pareto, best, ...run };
    if (!isAtScale(flags)) return explore(survey.sources, options);
    const { exploreAtScale } = await import("../../node/scale/explore.js");
    return exploreAtScale(survey.sources, { ...options, checkpoint, redis, onNote: printNote });
  });
  const leaders = leadersOf(found);
  const summary = summaryOf(found, leaders.filter(({ onFront }) => onFront).length);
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

/** The first circuit at each point of the front, and the best. */
function leadersOf({ circuits, front, best, measures, objectives }: Exploration): ExploredCircuit[] {
  const named = new Map(circuits.map((circuit) => [circuit.circuit, circuit]));
  const axes = measures.filter(({ name }) => objectives.includes(name));
  const points = new Map<string, string>();
  for (const name of front) {
    const point = String(pointOf(named.get(name)!, axes));
    if (!points.has(point) || name === best?.circuit) points.set(point, name);
  }
  return [...new Set([...points.values(), ...(best ? [best.circuit] : [])])].map((name) => named.get(name)!);
}

function summaryOf(found: Exploration, distinct: number): string[] {
  const { circuits, skipped, constraints, objectives, front, measures } = found;
  const count = (verdict: string): number => circuits.filter((circuit) => circuit.verdict === verdict).length;
  const rules = constraints.map((constraint) => constraintText(constraint, measures)).join(" and ");
  const folded =
    distinct < front.length
      ? `, at ${formatInteger(distinct)} point${distinct > 1 ? "s" : ""}; the front's table gives one circuit for each`
      : "";
  const unsure =
    count("unsure") > 0
      ? ` For ${formatInteger(count("unsure"))} the samples cannot tell, so they are not ranked.`
      : "";
  return [
    `Circuits scored: ${formatInteger(circuits.length)}. Skipped: ${formatInteger(skipped.length)}.`,
    ...(rules ? [`With ${rules}: ${count("met") > 0 ? formatInteger(count("met")) : "none"}.${unsure}`] : []),
    ...(front.length > 0
      ? [`On the Pareto front of ${objectives.join(", ")}: ${formatInteger(front.length)}${folded}.`]
      : []),
    ...bestText(found),
  ];
}

function bestText({ best, circuits, measures }: Exploration): string[] {
  if (!best) return [];
  const winner = circuits.find(({ circuit }) => circuit === best.circuit)!;
  const measure = measures.find(({ name }) => name === best.by)!;
  const saving = winner.savings[best.by];
  const gain =
    saving === undefined ? "" : `, ${percent(Math.abs(saving))}% ${saving < 0 ? "more" : "less"} than the baseline`;
  const value = `${valueText(winner, measure)} ${measure.unit}`.replace(" %", "%").trim();
  return [`Best by ${best.by}: ${winner.label}, at ${value}${gain}.`];
}

// The charts of `compare` and `explore`.
import { errorProfile } from "../../analysis/error/profile.js";
import { errorOptionsOf, type ComparedCircuit, type Comparison } from "../../analysis/explore/compare.js";
import type { Exploration } from "../../analysis/explore/explore.js";
import { cumulativeChart, paretoChart } from "../../report/charts/index.js";
import type { Section } from "../../report/charts/page.js";
import type { AnyReport } from "../../report/wording.js";
import { range } from "../../support/arrays.js";
import { once, writeCharts } from "./chart-files.js";
import type { ComparisonFlags, Survey } from "../flags/comparison-flags.js";
import { longRun } from "../runs/long-run.js";
import { printNote } from "./output.js";

/** More curves than this would share colours. */
const MAX_CURVES = 7;

export interface Findings {
  readonly title: string;
  readonly summary: readonly string[];
  /** The circuits that deserve a curve. Of too many, an even spread is drawn. */
  readonly featured: readonly ComparedCircuit[];
  /** The first stands before the charts, and the rest after them. */
  readonly sections: readonly Section[];
}

export function writeComparisonCharts(
  comparison: Comparison | Exploration,
  { options, circuitNamed }: Survey,
  flags: ComparisonFlags,
  { title, summary, featured, sections }: Findings,
): Promise<void> {
  const count = Math.min(featured.length, MAX_CURVES);
  const drawn = range(count).map((index) => featured[Math.round((index * (featured.length - 1)) / (count - 1 || 1))]);
  const profiles = once(async () => {
    if (count < featured.length) printNote(`the cumulative chart shows ${count} of ${featured.length} circuits`);
    const reports: AnyReport[] = [];
    for (const { circuit } of drawn)
      reports.push(
        await longRun(async (run) =>
          errorProfile(await circuitNamed(circuit), { ...errorOptionsOf(options), threads: options.threads, ...run }),
        ),
      );
    return reports;
  });
  const labels = drawn.map(({ name }) => name);
  const drawings = {
    pareto: (style = {}) => paretoChart(comparison, style),
    cumulative: async (style = {}) => cumulativeChart(await profiles(), { ...style, labels }),
  };
  return writeCharts(flags, drawings, async () => {
    const others =
      "objectives" in comparison
        ? comparison.objectives.slice(2)
        : comparison.measures
            .filter(({ kind }) => kind === "cost")
            .map(({ name }) => name)
            .slice(1);
    const charts = [drawings.pareto(), ...others.map((y) => drawings.pareto({ y })), await drawings.cumulative()];
    return { title, summary, sections: sections.toSpliced(1, 0, { heading: "Charts", charts }) };
  });
}

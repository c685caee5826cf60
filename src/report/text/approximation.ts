import type { BoundVerdict } from "../../search/certify.js";
import { GOALS } from "../../search/limits.js";
import type { ApproximationReport, Rival } from "../../search/report.js";
import { formatDuration, formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { errorLayout } from "./errors.js";
import { grid, headed, type Layout } from "./layout.js";

/** What a search made, as a person reads it. */
export function approximationLayout(report: ApproximationReport): Layout {
  const { start, goal, search, error, uniform, exact, catalogue, costs, units, library } = report;
  const effort = `${formatInteger(search.steps)} steps in ${formatDuration(search.seconds)}${search.isStopped ? ", stopped early" : ""}`;
  const costRow = (label: string, figures: Rival["costs"]): string[] => [
    label,
    ...GOALS.map((cost) => formatNumber(figures[cost], 4)),
  ];
  const rivalRows = (label: string, rival?: Rival): string[][] =>
    rival
      ? [
          [...costRow(label, rival.costs), rival.circuit],
          ["  saved", ...GOALS.map((cost) => savingText(rival.savings[cost]))],
        ]
      : [];
  return [
    [`From ${start}, for the least ${goal} (${effort}, seed ${search.seed})`],
    [grid(report.bounds.map((bound) => [bound.bound, verdictText(bound)]))],
    [
      headed(
        [
          [`${library} cells`, ...GOALS.map((cost) => `${cost} (${units[cost]})`)],
          costRow("result", costs),
          ...rivalRows("exact", exact),
          ...rivalRows("best of the catalogue", catalogue),
        ],
        "lrrr",
      ),
    ],
    catalogue && catalogue.tried < catalogue.variants
      ? [
          `Of the catalogue's ${formatInteger(catalogue.variants)} variants, ${formatInteger(catalogue.tried)} were tried: a spread, and the neighbours of the best.`,
        ]
      : [],
    ...errorLayout(error),
    ...(uniform ? [["On uniform inputs:"], ...errorLayout(uniform).slice(1, -1)] : []),
  ];
}

const savingText = (saving?: number): string =>
  saving === undefined ? "" : formatPercent(Math.round(1000 * saving) / 1000);

function verdictText({ bound, verdict, value, interval }: BoundVerdict): string {
  if (value === undefined) return verdict === "proved" ? "proved" : "not proved, but no sample breaks it";
  const number = (figure: number): string => (bound.endsWith("%") ? formatPercent(figure) : formatNumber(figure));
  const figure = interval
    ? `about ${number(value)}, with a 95% interval of ${interval.map(number).join(" to ")}`
    : number(value);
  if (verdict === "estimated") return `only estimated: ${interval ? figure : `the largest error found is ${figure}`}`;
  return `${verdict === "proved" ? "proved" : "met in the cost model"}: ${figure}`;
}

import type { CostReport } from "../../analysis/cost/cost.js";
import type { Damage, FaultReport, SiteFigures } from "../../analysis/faults/report.js";
import { formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { grid, headed, type Layout } from "./layout.js";

export interface ProtectionRow extends FaultReport {
  readonly protection: string;
  readonly cost: Pick<CostReport, "area" | "delay" | "power" | "units">;
}

const figure = (value?: number): string => (value === undefined ? "-" : formatNumber(value, 4));
const percent = (share: number): string => formatPercent(share, 4);

function workloadText({ method, inputs, distribution, streams }: FaultReport): string {
  const inStreams = streams ? `, in streams of ${streams.steps} steps` : "";
  const source = { exhaustive: "exact over", trace: "exact over", sampled: "estimates from" }[method];
  return `${method}: ${source} ${formatInteger(inputs)} inputs (${distribution})${inStreams}`;
}

/** A column for each set of sites. */
function figureRows(sets: readonly SiteFigures[]): string[][] {
  const row = (name: string, cell: (set: SiteFigures) => string): string[] => [name, ...sets.map(cell)];
  const later = Math.min(...sets.map(({ persistence }) => persistence.length));
  return [
    row("sites", ({ sites }) => formatInteger(sites)),
    row("stuck-at error rate", ({ stuckAt }) => percent(stuckAt.er)),
    row("reliability", ({ stuckAt }) => percent(stuckAt.reliability)),
    row("mean |error|", ({ stuckAt }) => figure(stuckAt.med)),
    row("largest |error|", ({ stuckAt }) => figure(stuckAt.wce)),
    row("faults never seen", ({ stuckAt }) => formatInteger(stuckAt.masked)),
    row("flip, same step", ({ flip }) => percent(flip.er)),
    ...(later > 0 ? [row(`flip, ${later} on`, ({ persistence }) => percent(persistence[later - 1]))] : []),
    row("exposure", ({ exposure }) => figure(exposure)),
  ];
}

export function faultLayout(report: FaultReport): Layout {
  const { core, every, harmful } = report;
  const sets = every && every.sites > core.sites ? { core, "every net": every } : { gates: core };
  const sizes = ({ er, med, wce }: Damage): string[] => [percent(er), figure(med), figure(wce)];
  const faults = harmful.map((fault) => [`n${fault.site} at ${fault.stuckAt}`, fault.gate, ...sizes(fault)]);
  return [
    [report.circuit, workloadText(report)],
    [headed([["", ...Object.keys(sets)], ...figureRows(Object.values(sets) as SiteFigures[])], "lrr")],
    faults.length > 0
      ? [headed([["most harmful", "driver", "er", "mean |error|", "largest"], ...faults], "llrrr")]
      : [],
  ];
}

export function protectionLayout(name: string, rows: readonly ProtectionRow[]): Layout {
  const [bare] = rows;
  const costs = (["area", "delay", "power"] as const).map((what) => [
    `${what}, ${bare.cost.units[what]}`,
    ...rows.map(
      ({ cost }, index) =>
        figure(cost[what]) + (index > 0 ? ` (${formatNumber(cost[what] / bare.cost[what], 2)}×)` : ""),
    ),
  ]);
  const part = (title: string, lines: string[][]): string[][] => [
    [],
    [title],
    ...lines.map(([label, ...cells]) => [`  ${label}`, ...cells]),
  ];
  const everyNet = rows.flatMap(({ every }) => every ?? []);
  const lines = [
    ["", ...rows.map(({ protection }) => protection)],
    ...part("estimated cost", costs).slice(1),
    ...part("faults in the core", figureRows(rows.map(({ core }) => core))),
    ...(everyNet.length > 0 ? part("faults on every net", figureRows(everyNet)) : []),
  ];
  return [
    [`${name}, in two-input gates`, grid(rows.map((row) => [row.protection, workloadText(row)]))],
    [headed(lines, "lrrrr")],
  ];
}

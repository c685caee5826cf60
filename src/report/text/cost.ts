import type { Figures } from "../../analysis/cost/figures.js";
import type { CostFigure, CostReport, CriticalPath, FpgaReport } from "../../analysis/cost/index.js";
import type { LogicalEffortReport, OverclockReport, SynthesisReport } from "../../analysis/cost/index.js";
import type { WorkloadSummary } from "../../analysis/inputs/workload.js";
import { formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { grid, headed, type Layout, type Section } from "./layout.js";

const LABELS: Record<CostFigure, string> = {
  area: "area",
  delay: "delay",
  power: "power",
  leakage: "leakage",
  energy: "energy",
  powerDelay: "power-delay",
  areaDelay: "area-delay",
  areaPower: "area-power",
};

/** An estimate has no more digits than this to give. */
const DIGITS = 4;

const figure = (value: number): string => formatNumber(value, DIGITS);

const counted = (count: number, noun: string): string => `${formatInteger(count)} ${noun}${count === 1 ? "" : "s"}`;

export function costLayout(report: CostReport, listsPath = false): Layout {
  const { counts, activity, throughputPerArea } = report;
  const sizes = [
    counted(counts.gates, "gate"),
    counted(counts.fullAdders, "full adder"),
    counted(counts.halfAdders, "half adder"),
    ...(counts.flipFlops > 0 ? [counted(counts.flipFlops, "flip-flop")] : []),
    ...(report.library === undefined ? [counted(counts.transistors, "transistor")] : []),
  ];
  return [
    [`${report.circuit}: estimated cost`],
    figureLines(report),
    [
      grid([
        ["size", sizes.join(", ")],
        ...(throughputPerArea ? [["throughput", `${figure(throughputPerArea)} cycles per second and µm²`]] : []),
        ...netlistRows(report),
        ["activity", `${figure(activity.toggles)} toggles per operation, over ${workloadText(activity)}`],
      ]),
    ],
    pathLines(listsPath ? report.criticalPath : undefined),
  ];
}

export function synthesisLayout(report: SynthesisReport, listsPath = false): Layout {
  return [
    [`${report.circuit}: synthesised with Yosys and ABC`],
    figureLines(report),
    [grid(netlistRows(report))],
    pathLines(listsPath ? report.criticalPath : undefined),
  ];
}

export function fpgaLayout(report: FpgaReport): Layout {
  const { circuit, method, model, luts, dualOutputLuts, depth, carryChains, flipFlops, primitives = {} } = report;
  const chains = carryChains.length > 0 ? `of ${carryChains.join(", ")} stages` : "";
  const rows = [
    [
      "look-up tables",
      formatInteger(luts),
      dualOutputLuts > 0 ? `${formatInteger(dualOutputLuts)} hold two functions` : "",
    ],
    ["depth", String(depth), "tables on the deepest path"],
    ["carry chains", formatInteger(carryChains.length), chains],
    ...(flipFlops > 0 ? [["flip-flops", formatInteger(flipFlops)]] : []),
  ];
  const written = Object.entries(primitives).map(([name, count]) => `${formatInteger(count)} ${name}`);
  const heading = [`${circuit}: ${method === "estimate" ? "estimated " : ""}FPGA cost`, model];
  return [[...heading, ...(written.length > 0 ? [written.join(", ")] : [])], [grid(rows, "lr")]];
}

export function overclockLayout({ circuit, model, reference, delay, workload, clocks }: OverclockReport): Layout {
  const rows = clocks.map(({ period, late, metrics: { er, med, mred, rmse, wce } }) => [
    figure(period),
    ...[delay > 0 ? period / delay : 1, late, er, mred].map((share) => formatPercent(share, 3)),
    ...[med, rmse, wce].map(figure),
  ]);
  return [
    [
      `${circuit}: estimated error when over-clocked, against ${reference === circuit ? "its settled results" : "exact arithmetic"}`,
      `${model}; ${workloadText(workload)}`,
      `critical delay ${figure(delay)} ns`,
    ],
    [headed([["period, ns", "of delay", "late", "er", "mred", "med", "rmse", "largest seen"], ...rows], "rrrrrrrr")],
  ];
}

export function logicalEffortLayout(report: LogicalEffortReport): Layout {
  const { area, delay, outputDelays = {}, transistors, tabulatedTransistors, units, model } = report;
  const tabulated =
    transistors === tabulatedTransistors ? "" : `; ${formatInteger(tabulatedTransistors)} by Ma's table`;
  const rows = [
    ["area", figure(area), units.area, model.area],
    delay === undefined ? ["delay", "unknown"] : ["delay", figure(delay), units.delay, model.delay],
    ...Object.entries<number>(outputDelays).map(([output, time]) => [`  ${output}`, figure(time), units.delay]),
    ["transistors", formatInteger(transistors), "", `by the gate lists${tabulated}`],
  ];
  return [[`${report.circuit}: estimated cost in Ma's model`], [grid(rows, "lr")]];
}

function figureLines(figures: Figures): Section {
  const names = Object.keys(LABELS) as CostFigure[];
  return [
    grid(
      names.map((name) => [LABELS[name], figure(figures[name]), figures.units[name], figures.model[name]]),
      "lr",
    ),
  ];
}

function netlistRows({ cells, criticalPath: path }: CostReport | SynthesisReport): string[][] {
  const names = Object.entries(cells).map(([name, count]) => `${formatInteger(count)} ${name}`);
  return [
    ["cells", names.join(", ") || "none"],
    ["critical path", path ? `${path.from} to ${path.to}, through ${counted(path.steps.length, "cell")}` : "none"],
  ];
}

function workloadText({ method, inputs, distribution }: WorkloadSummary): string {
  if (method === "trace") return `the ${counted(inputs, "row")} of the trace`;
  return method === "exhaustive" ? `all ${counted(inputs, "input")}` : `${counted(inputs, "sample")} (${distribution})`;
}

function pathLines(path?: CriticalPath): Section {
  if (!path) return [];
  const rows = path.steps.map(({ cell, output, load, arrival }) => [
    output ? `${cell} (${output})` : cell,
    load.toFixed(1),
    arrival.toFixed(3),
  ]);
  return [headed([["cell", "load, fF", "arrival, ns"], ...rows], "lrr")];
}

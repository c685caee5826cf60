import type { CostFigure, CostReport } from "../analysis/cost/cost.js";
import type { CriticalPath } from "../analysis/cost/timing.js";
import { formatInteger, formatNumber } from "../support/format.js";
import { table } from "./output.js";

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
const figure = (value: number): string => formatNumber(value, 4);

const counted = (count: number, noun: string): string => `${formatInteger(count)} ${noun}${count === 1 ? "" : "s"}`;

const cellsText = (cells: Readonly<Record<string, number>>): string =>
  Object.entries(cells)
    .map(([name, count]) => `${formatInteger(count)} ${name}`)
    .join(", ") || "none";

const sections = (...parts: (readonly string[])[]): string =>
  parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");

export function costText(report: CostReport, { path }: { path?: boolean }): string {
  const { counts, criticalPath, activity } = report;
  const figures = (Object.keys(LABELS) as CostFigure[]).map((name) => [
    LABELS[name],
    figure(report[name]),
    report.units[name],
    report.model[name],
  ]);
  const sizes = [
    counted(counts.gates, "gate"),
    counted(counts.fullAdders, "full adder"),
    counted(counts.halfAdders, "half adder"),
    counted(counts.transistors, "transistor"),
  ];
  return sections(
    [`${report.circuit}: estimated cost`],
    table(figures, "lr"),
    table([
      ["size", sizes.join(", ")],
      ["cells", cellsText(report.cells)],
      ["critical path", criticalPath ? pathSummary(criticalPath) : "none"],
      ["activity", `${figure(activity.toggles)} toggles per operation, over ${workloadText(activity)}`],
    ]),
    path && criticalPath ? pathLines(criticalPath) : [],
  );
}

function workloadText({
  method,
  inputs,
  distribution,
}: Omit<CostReport["activity"], "glitches" | "backend" | "toggles">): string {
  if (method === "trace") return `the ${counted(inputs, "row")} of the trace`;
  return method === "exhaustive" ? `all ${counted(inputs, "input")}` : `${counted(inputs, "sample")} (${distribution})`;
}

const pathSummary = ({ from, to, steps }: CriticalPath): string =>
  `${from} to ${to}, through ${counted(steps.length, "cell")}`;

function pathLines({ steps }: CriticalPath): string[] {
  const rows = steps.map(({ cell, output, load, arrival }) => [
    output ? `${cell} (${output})` : cell,
    load.toFixed(1),
    arrival.toFixed(3),
  ]);
  return table([["cell", "load, fF", "arrival, ns"], ...rows], "lrr");
}

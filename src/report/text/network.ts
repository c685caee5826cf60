import type { Interval } from "../../analysis/error/intervals.js";
import type { AssignmentReport, LayerReport, NetworkReport } from "../../networks/report.js";
import { formatInteger, formatNumber } from "../../support/format.js";
import { grid, headed, type Grid, type Layout } from "./layout.js";

const percent = (share: number, digits = 2): string => `${(100 * share).toFixed(digits)}%`;
const between = ([low, high]: Interval): string => `${percent(low)} to ${percent(high)}`;

export function networkLayout(report: NetworkReport): Layout {
  const { layers, energy, assignment } = report;
  const circuits = new Set(layers.map(({ circuit }) => circuit));
  const order = report.swap ? "weight × activation" : "activation × weight";
  const setUp = grid([
    ["model", `${report.model}, ${formatInteger(report.multiplications)} multiplications a sample`],
    ["data", `${report.data}, ${formatInteger(report.samples)} sample${report.samples === 1 ? "" : "s"}`],
    ["multiplier", `${circuits.size > 1 ? "one for each layer" : layers[0].circuit}, ${order}`],
  ]);
  const saving = energy && [
    `The multiplications of a sample take an estimated ${formatNumber(energy.used / 1e6, 4)} nJ. On the same operands, that is`,
    `${percent(Math.abs(energy.saved), 1)} ${energy.saved < 0 ? "more" : "less"} than ${energy.against} takes.`,
  ];
  return [
    [setUp],
    [accuracyGrid(report)],
    [layerGrid(layers, circuits.size > 1)],
    saving ?? [],
    assignment ? assignmentLines(assignment) : [],
  ];
}

function accuracyGrid({ accuracy, exact, loss, changed, intervals }: NetworkReport): Grid {
  const rows = [
    ["accuracy", accuracy, intervals.accuracy],
    ["accuracy when exact", exact?.accuracy, intervals.exactAccuracy],
    ["loss of accuracy", loss, intervals.loss],
    ["predictions changed", changed, intervals.changed],
  ] as const;
  const known = rows.flatMap(([name, share, interval]) =>
    share === undefined ? [] : [[name, percent(share), between(interval!)]],
  );
  return headed([["Quality", "", "95% interval"], ...known], "lrr");
}

function layerGrid(layers: readonly LayerReport[], showsCircuits: boolean): Grid {
  const columns: [
    heading: string,
    align: "l" | "r",
    cell: (layer: LayerReport, index: number) => string | undefined,
  ][] = [
    ["", "r", (_, index) => String(index + 1)],
    ["Layer", "l", ({ name }) => name],
    ["multiplications", "r", ({ multiplications }) => formatInteger(multiplications)],
    ["ER", "r", ({ error }) => percent(error.er, 1)],
    ["MED", "r", ({ error }) => formatNumber(error.med, 4)],
    ["bias", "r", ({ error }) => formatNumber(error.bias, 4)],
    ["energy saved", "r", ({ energy }) => energy && percent(energy.saved, 1)],
    ["loss alone", "r", ({ alone }) => (alone?.loss === undefined ? undefined : percent(alone.loss))],
    ["changed alone", "r", ({ alone }) => alone && percent(alone.changed)],
    ["multiplier", "l", ({ circuit }) => (showsCircuits ? circuit : undefined)],
  ];
  const shown = columns.filter(([, , cell]) => layers.some((layer, index) => cell(layer, index) !== undefined));
  const rows = layers.map((layer, index) => shown.map(([, , cell]) => cell(layer, index) ?? ""));
  return headed([shown.map(([heading]) => heading), ...rows], shown.map(([, align]) => align).join(""));
}

function assignmentLines({ method, trials, maxLoss, seen, unseen, confirmed }: AssignmentReport): string[] {
  return [
    `${method === "exhaustive" ? "An exhaustive" : "A greedy"} search ran ${formatInteger(trials)} assignment${trials === 1 ? "" : "s"} on ${formatInteger(seen.samples)} samples, where this one loses ${percent(seen.loss!)}.`,
    `${confirmed ? "Confirmed" : "Not confirmed"}: on the other ${formatInteger(unseen.samples)} it loses ${percent(unseen.loss!)} (${between(unseen.intervals.loss!)}), and ${percent(maxLoss)} is allowed.`,
  ];
}

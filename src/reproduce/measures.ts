// The ways of computing a column that several papers share.
import { analyzeCell } from "../analysis/cells/analyze-cell.js";
import type { PinProbabilities } from "../analysis/cells/pins.js";
import type { Metric } from "../analysis/error/metrics.js";
import type { Report } from "../analysis/error/report.js";
import type { Circuit } from "../circuit/circuit.js";
import { evaluate } from "../circuit/evaluate.js";
import type { Structure } from "../circuit/structure.js";
import { parseFigures } from "./printed.js";
import { spreadOf, spreadOfShare } from "./spread.js";
import type { Computed, Measure, Ranking, Subject, Table } from "./topic.js";

/** One report for all the columns of a table. */
function reportOf({ circuit, table, bench }: Subject): Promise<Report<Metric>> {
  const needs = Object.values(table.columns).flatMap(({ needs }) => needs ?? []);
  const within = needs.flatMap(({ within = [] }) => within);
  const metrics = needs.flatMap(({ metrics }) => metrics);
  return bench.analyze(circuit, { ...table.options, metrics, ...(within.length > 0 && { within }) });
}

/** A metric of `analyze`, under the table's options. */
export function error(metric: Metric): Measure {
  const measure = async (subject: Subject): Promise<Computed> => {
    const { metrics, method, intervals, lowerBounds } = await reportOf(subject);
    if (lowerBounds?.includes(metric)) return { value: metrics[metric], method: "sampled", isLowerBound: true };
    const [value, interval] = [metrics[metric], intervals?.[metric]];
    const spread = subject.table.samples && (await spreadOf(metric, value, subject));
    return { value, method: interval ? "sampled" : method, interval, spread };
  };
  return Object.assign(measure, { needs: { metrics: [metric] } });
}

/** Columns that have the names of our metrics. */
export function errors(...metrics: Metric[]): Record<string, Measure> {
  return Object.fromEntries(metrics.map((metric) => [metric, error(metric)]));
}

/** For a paper that takes the error as exact − approximate. */
export function negated(measure: Measure): Measure {
  const opposite = async (subject: Subject): Promise<Computed> => {
    const { value, interval, ...rest } = await measure(subject);
    return { ...rest, value: 0 - value, interval: interval && [-interval[1], -interval[0]] };
  };
  return Object.assign(opposite, { needs: measure.needs });
}

/** The share of the inputs with `from` ≤ relative error < `to`. */
export function relativeErrorShare(from: number, to: number): Measure {
  const [low, high] = [from, to].map((limit) => limit * (1 - 1e-12));
  const measure = async (subject: Subject): Promise<Computed> => {
    const { within, sampling, method: best } = await reportOf(subject);
    const method = sampling?.estimated.includes("within") ? "sampled" : best;
    const below = (bound: number): number => within!.find(({ limit }) => limit === bound)?.share ?? 0;
    const value = below(high) - below(low);
    return { value, method, spread: spreadOfShare(value) };
  };
  return Object.assign(measure, { needs: { metrics: ["er" as const], within: from > 0 ? [low, high] : [high] } });
}

/** The error of a cell whose pins are 1 with these probabilities. */
export function cellError(metric: "er" | "bias", pins: PinProbabilities | ((count: number) => number[])): Measure {
  return ({ circuit, bench }) => {
    const options = { pins: typeof pins === "function" ? pins(circuit.inputs.length) : pins, rows: 0 };
    const report = bench.once(["cell", circuit.name, options], () => analyzeCell(circuit, options));
    return { value: report[metric], method: "exhaustive" };
  };
}

export function count(of: (structure: Structure, circuit: Circuit) => number): Measure {
  return ({ circuit }) => ({ value: of(circuit.structure!, circuit), method: "count" });
}

/** A whole number that follows from a formula of the design's parameters, and not from its netlist. */
export function formula(of: (circuit: Circuit) => number): Measure {
  return ({ circuit }) => ({ value: of(circuit), method: "derived", isWhole: true });
}

/** How many cells have one of these names. */
export function cells(...names: string[]): Measure {
  return count((structure) => names.reduce((total, name) => total + (structure.cells[name] ?? 0), 0));
}

export const stages = count((structure) => structure.stages);
export const fullAdders = cells("full-adder");
export const halfAdders = cells("half-adder");
export const finalAdderBits = count((structure) => structure.finalAdderBits);

/** The result for one input. */
export function output(...operands: bigint[]): Measure {
  return ({ circuit }) => ({ value: Number(evaluate(circuit, operands)), method: "count" });
}

/** Checks a paper's arithmetic: `of` gets the design's spec string and a way to read the paper's hardware table. */
export function derived(
  { figures, columns }: Table | Ranking,
  of: (spec: string, read: (design: string, metric: string) => number) => number,
): Measure {
  const read = (design: string, metric: string): number =>
    parseFigures(figures, Object.keys(columns)).find((cell) => cell.design === design && cell.metric === metric)!.value;
  return ({ spec }) => ({ value: of(spec, read), method: "derived" });
}

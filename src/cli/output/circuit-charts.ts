// The charts of `analyze`.
import { errorMap, type MapMetric } from "../../analysis/error/error-map.js";
import { profileAfter } from "../../analysis/error/profile.js";
import type { Request } from "../../analysis/error/request.js";
import * as charts from "../../report/charts/index.js";
import { isSampled, type AnyReport, type Breakdown } from "../../report/wording.js";
import type { Circuit } from "../../circuit/circuit.js";
import { once, writeCharts, type Drawings } from "./chart-files.js";
import type { ChartFlags, CIRCUIT_CHARTS } from "../flags/chart-flags.js";
import { longRun } from "../runs/long-run.js";

export type CircuitChart = (typeof CIRCUIT_CHARTS)[number];

/** A map shows two operands. It can average over a carry, but over many more it would show nothing. */
const MAX_MAPPED_OPERANDS = 3;

/** `text` is the report as the terminal shows it. */
export function writeCircuitCharts(
  circuit: Circuit,
  request: Request,
  flags: ChartFlags<CircuitChart>,
  report: AnyReport,
  text: string,
): Promise<void> {
  const { options } = request;
  const { against, overflow, zero, backend, threads, samples, seed } = options;
  const method = options.method === "symbolic" ? "auto" : options.method;
  const mapOptions = { against, overflow, zero, backend, threads, samples, seed, method };
  const map = once(() => longRun((run) => errorMap(circuit, { ...mapOptions, ...run })));
  const profile = once(() => longRun((run) => profileAfter(request, circuit, { ...options, ...run })));
  // A breakdown that was asked for may be exact already, where a profile would sample it.
  const hasExactRate = report.metrics.er !== undefined && !report.sampling?.estimated.includes("er");
  const reportWith = async (part: Breakdown): Promise<AnyReport> =>
    report[part] && !isSampled(report, part) && (part !== "histogram" || hasExactRate) ? report : profile();
  const mapOf = (metric: MapMetric) => async (style?: charts.ChartOptions) =>
    charts.errorMapChart(await map(), { ...style, metric });

  const drawings: Drawings<CircuitChart> = {
    map: mapOf("bias"),
    "map-med": mapOf("med"),
    "map-mred": mapOf("mred"),
    "map-er": mapOf("er"),
    "map-wce": mapOf("wce"),
    histogram: async (style) => charts.histogramChart(await reportWith("histogram"), style),
    "histogram-log": async (style) => charts.histogramChart(await reportWith("histogram"), { ...style, log: true }),
    bits: async (style) => charts.bitErrorChart(await reportWith("bitErrors"), style),
    magnitude: async (style) => charts.magnitudeChart(await reportWith("byMagnitude"), style),
    cumulative: async (style) => charts.cumulativeChart([await reportWith("within")], style),
    dots: (style) => charts.dotDiagramChart(circuit, style),
  };
  const groups: [heading: string, kinds: CircuitChart[]][] = [
    ["Where it errs, over all operands", circuit.inputs.length <= MAX_MAPPED_OPERANDS ? ["map", "map-mred"] : []],
    ["How it errs", ["histogram", "cumulative", "bits", "magnitude"]],
    ["How it is built", circuit.structure?.trees.length ? ["dots"] : []],
  ];
  return writeCharts(flags, drawings, async () => {
    const sections = [];
    for (const [heading, kinds] of groups.filter(([, kinds]) => kinds.length > 0))
      sections.push({ heading, charts: await Promise.all(kinds.map(async (kind) => drawings[kind]())) });
    return { title: circuit.name, summary: [], sections: [{ heading: "Error", text }, ...sections] };
  });
}

import type { AccumulationReport, Chance, LatencyReport, SumErrors } from "../../analysis/latency/report.js";
import type { Circuit } from "../../circuit/circuit.js";
import { formatInteger, formatNumber, formatPercent } from "../../support/format.js";
import { patternText } from "./float.js";
import { grid, headed, type Layout, type Section } from "./layout.js";

const figure = (value: number): string => formatNumber(value, 4);

function basis({ method, count, inputs, interval }: Chance): string {
  if (method !== "sampled")
    return count === undefined ? "exact" : `${formatInteger(count)} of ${formatInteger(inputs)}`;
  return `sampled${interval ? `, 95% in ${interval.map((end) => formatPercent(end, 3)).join(" to ")}` : ""}`;
}

const chanceRow = (name: string, chance: Chance): string[] => [name, formatPercent(chance.share), basis(chance)];

export function latencyLayout(report: LatencyReport): Layout {
  const { delay, cycles, accumulation } = report;
  const time = (value: number): string => figure(value) + (delay.source === "model" ? " ns" : "");
  const change = formatPercent(Math.abs(delay.mean / delay.baseline - 1), 3);
  return [
    [report.circuit, `inputs: ${report.distribution}`],
    [
      grid(
        [
          chanceRow("final errors", report.finalError),
          chanceRow("silent misses", report.silentMiss),
          chanceRow("slow", report.slow),
          chanceRow("speculated wrong", report.speculatedWrong),
          chanceRow("false alarms", report.falseAlarm),
        ],
        "lr",
      ),
    ],
    speculationLines(report),
    [
      headed(
        [
          ["path", delay.source === "model" ? "estimated delay" : "given delay", "share"],
          ...report.paths.map((path) => chanceRow(path.name, path).toSpliced(1, 0, time(path.delay))),
        ],
        "lrr",
      ),
    ],
    [
      grid([
        ["mean delay", `${time(delay.mean)}, ${change} ${delay.speedup < 1 ? "above" : "below"} the baseline`],
        ["baseline", `${time(delay.baseline)} (${delay.baselineName})`],
        ["break-even", breakEvenText(delay.breakEven)],
        ["mean latency", `${formatNumber(cycles.latency)} cycles, if the slow path takes one more`],
        [
          "per operation",
          `${formatNumber(cycles.perOperation)} cycles, with ${formatPercent(cycles.dependent)} dependent`,
        ],
      ]),
    ],
    accumulation ? accumulationLines(accumulation) : [],
  ];
}

function breakEvenText(share?: number): string {
  if (share === undefined || share > 1) return "never: the fast path is no faster than the baseline";
  return `${formatPercent(share, 3)} of the inputs fast`;
}

function speculationLines({ speculation }: LatencyReport): string[] {
  const figures = "metrics" in speculation ? speculation.metrics : speculation.errors?.real;
  const shown = Object.entries(figures ?? {}).filter(([name]) => /^(med|bias|wce|mred|wcre)$/.test(name));
  const isSampled = speculation.method === "sampled" || "sampling" in speculation;
  const list = shown.map(([name, value]) => `${name} ${formatNumber(value as number, 7)}`).join(", ");
  return figures ? [`error of the speculated result${isSampled ? ", sampled" : ""}: ${list}`] : [];
}

export function accumulationLines(report: AccumulationReport): Section {
  const { products, streams, method, overflow, final, speculated } = report;
  const row = (name: string, { er, med, bias, wce }: SumErrors): string[] => [
    name,
    formatPercent(er, 4),
    ...[med, bias, wce].map(figure),
  ];
  const source = method === "sampled" ? "estimated from" : "the trace's";
  return [
    `after ${formatInteger(products)} products, ${source} ${formatInteger(streams)} sums, of which ${formatPercent(overflow, 4)} wrap:`,
    headed(
      [
        ["", "er", "med", "bias", "largest"],
        row("result", final),
        ...(speculated ? [row("never slow", speculated)] : []),
      ],
      "lrrrr",
    ),
  ];
}

/** A line for each requirement that the design breaks, with an input that shows it. */
export function failuresOf({ silentMiss, finalError }: LatencyReport, { inputs, float }: Circuit): string[] {
  return Object.entries({ "silent miss": silentMiss, "final error": finalError }).flatMap(([name, { example }]) => {
    const operands = example?.map((value, at) => `${inputs[at].name}=${float ? patternText(float, value) : value}`);
    return operands ? `${name}: ${operands.join(", ")}` : [];
  });
}

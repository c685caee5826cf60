import type { CheckedBound, CheckReport } from "../../analysis/bounds/outcome.js";
import { METRICS } from "../../analysis/error/metrics.js";
import { formatFixedPoint, formatNumber, formatPercent } from "../../support/format.js";
import { inputText, subjectLines } from "./errors.js";
import { grid, indented, type Layout } from "./layout.js";

/** The verdict of a check, with what is known of each bound. */
export function checkLayout(report: CheckReport): Layout {
  const rows = report.bounds.map((bound) => [bound.bound, bound.verdict, knownText(report, bound)]);
  return [
    subjectLines(report),
    rows.length > 0 ? [indented(grid(rows))] : [],
    [...counterexampleLines(report), verdictText(report)],
  ];
}

function knownText({ wceRange, fractionBits = 0 }: CheckReport, checked: CheckedBound): string {
  const { bound, metric, atLeast, atMost, estimate, interval } = checked;
  const format = METRICS[metric].isShare ? formatPercent : formatNumber;
  const [low, high] =
    metric === "wce"
      ? [wceRange.atLeast, wceRange.atMost].map((end) =>
          end === undefined ? end : formatFixedPoint(end, fractionBits),
        )
      : [atLeast, atMost].map((end) => (end === undefined ? end : format(end)));
  const name = bound.startsWith("|") ? `|${metric}|` : metric;
  const range =
    low === high
      ? (low ?? "unknown")
      : low && high
        ? `from ${low} to ${high}`
        : low
          ? `at least ${low}`
          : `at most ${high}`;
  const sample = interval
    ? `; a sample gives ${format(estimate!)} (${interval.map((end) => format(end)).join(" to ")} at 95%)`
    : "";
  return `${name} is ${range}${sample}`;
}

function counterexampleLines(report: CheckReport): string[] {
  if (!report.counterexample) return [];
  const { operands, actual, exact, output } = report.counterexample;
  const value = (word: bigint): string => formatFixedPoint(word, output ? 0 : (report.fractionBits ?? 0));
  const port = output ? `${output} = ` : "";
  return [`Counterexample: ${inputText(report, operands)} gives ${port}${value(actual)} in place of ${value(exact)}`];
}

function verdictText({ verdict, bounds, reference, distribution, wceRange, fractionBits = 0 }: CheckReport): string {
  if (bounds.length > 0) {
    const named = bounds.filter((bound) => bound.verdict === verdict).map(({ bound }) => bound);
    return { proved: "Proved", violated: "Violated", undecided: "Undecided" }[verdict] + `: ${named.join(", ")}.`;
  }
  if (verdict === "violated") return `Violated: it differs from ${reference}.`;
  if (verdict === "proved")
    return `Proved: it equals ${reference} on every input${distribution === "uniform" ? "" : " that can occur"}.`;
  const ceiling = wceRange.atMost ? ` They differ by at most ${formatFixedPoint(wceRange.atMost, fractionBits)}.` : "";
  return `Undecided: no difference from ${reference} was found, but equality is not proved.${ceiling}`;
}

import type { CheckReport } from "../analysis/bounds/outcome.js";
import type { CellReport } from "../analysis/cells/analyze-cell.js";
import type {
  CostReport,
  FpgaReport,
  LogicalEffortReport,
  OverclockReport,
  SynthesisReport,
} from "../analysis/cost/index.js";
import type { Comparison } from "../analysis/explore/compare.js";
import type { Exploration } from "../analysis/explore/explore.js";
import type { FaultReport } from "../analysis/faults/report.js";
import type { FloatReport } from "../analysis/float/analyze-float.js";
import type { AccumulationReport, LatencyReport } from "../analysis/latency/report.js";
import type { ApplicationReport } from "../apps/apply.js";
import type { NetworkReport } from "../networks/report.js";
import type { ReproducedFigure } from "../reproduce/rows.js";
import type { ApproximationReport } from "../search/report.js";
import { checkChoice, checkOptionNames, wrongType } from "../support/checks.js";
import type { TableOptions } from "./tables/comparison.js";
import { comparisonText } from "./tables/comparison-text.js";
import { writeCsv } from "./tables/csv.js";
import { latexDocument, markdownDocument } from "./tables/documents.js";
import { comparisonRecords, layerRecords, reportRecords, reproductionRecords } from "./tables/records.js";
import { applicationLayout } from "./text/application.js";
import { approximationLayout } from "./text/approximation.js";
import { cellLayout } from "./text/cell.js";
import { checkLayout } from "./text/check.js";
import { costLayout, fpgaLayout, logicalEffortLayout, overclockLayout, synthesisLayout } from "./text/cost.js";
import { errorLayout, type ErrorReport } from "./text/errors.js";
import { leadersOf, summaryOf } from "./text/exploration.js";
import { faultLayout } from "./text/faults.js";
import { floatLayout } from "./text/float.js";
import { accumulationLines, latencyLayout } from "./text/latency.js";
import { sections, type Layout } from "./text/layout.js";
import { networkLayout } from "./text/network.js";
import { reproductionLayout } from "./text/reproduction.js";

const FORMATS = ["text", "markdown", "latex", "csv"] as const;

/** A way to write a report. `text` is for a terminal. */
export type ReportFormat = (typeof FORMATS)[number];

type SingleReport =
  | ErrorReport
  | CheckReport
  | CellReport
  | FloatReport
  | CostReport
  | SynthesisReport
  | FpgaReport
  | OverclockReport
  | LogicalEffortReport
  | FaultReport
  | LatencyReport
  | AccumulationReport
  | ApplicationReport
  | NetworkReport
  | ApproximationReport;

/** What `reportText` takes: the result of any analysis. */
export type AnyReport = SingleReport | Comparison | Exploration | readonly ReproducedFigure[];

const WRITERS = { text: (layout: Layout) => sections(...layout), markdown: markdownDocument, latex: latexDocument };

/**
 * A report as the command prints it, or as Markdown, LaTeX or CSV.
 *
 * @example
 * const text = reportText(await analyze(design("mul/drum:width=8,k=4")));
 * const table = reportText(await compare(["mul/drum:width=8,k=4", "mul/mitchell:width=8"]), "latex");
 */
export function reportText(report: AnyReport, format: ReportFormat = "text", options: TableOptions = {}): string {
  if (typeof report !== "object" || report === null) throw notAReport(report);
  checkChoice("format", format, FORMATS);
  if ("baselines" in report) return surveyText(report, format, options);
  checkOptionNames(options, []);
  if (isReproduction(report))
    return format === "csv"
      ? writeCsv(reproductionRecords(report))
      : WRITERS[format](reproductionLayout(report, report));
  const layout = layoutOf(report);
  if (format === "csv") return writeCsv("predictions" in report ? layerRecords(report) : reportRecords(report));
  const notes = (("notes" in report && report.notes) || []).map((note) => `Note: ${note}`);
  return WRITERS[format]([...layout, notes]);
}

const isReproduction = (report: AnyReport): report is readonly ReproducedFigure[] =>
  Array.isArray(report) && report.every((row) => "published" in Object(row));

const notAReport = (value: unknown): Error => wrongType("the report", "the result of an analysis", value);

function surveyText(survey: Comparison | Exploration, format: ReportFormat, options: TableOptions): string {
  if (format === "csv") {
    checkOptionNames(options, ["circuits"]);
    return writeCsv(comparisonRecords(survey, options.circuits));
  }
  if (!("front" in survey)) return comparisonText(survey, format, options);
  const table = comparisonText(survey, format, { ...options, circuits: options.circuits ?? leadersOf(survey) });
  return format === "text" ? `${sections(summaryOf(survey))}\n\n${table}` : table;
}

/** Reports are plain data, so each kind is known by a field that only it has. */
function layoutOf(report: SingleReport): Layout {
  if ("predictions" in report) return networkLayout(report);
  if ("search" in report) return approximationLayout(report);
  if ("special" in report) return floatLayout(report);
  if ("excluded" in report) return errorLayout(report);
  if ("verdict" in report && "bounds" in report) return checkLayout(report);
  if ("wrongRows" in report) return cellLayout(report);
  if ("activity" in report) return costLayout(report);
  if ("goal" in report) return synthesisLayout(report);
  if ("luts" in report) return fpgaLayout(report);
  if ("clocks" in report) return overclockLayout(report);
  if ("tabulatedTransistors" in report) return logicalEffortLayout(report);
  if ("harmful" in report) return faultLayout(report);
  if ("silentMiss" in report) return latencyLayout(report);
  if ("products" in report) return [accumulationLines(report)];
  if ("application" in report) return applicationLayout(report);
  throw notAReport(report);
}

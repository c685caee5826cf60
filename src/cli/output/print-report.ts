import { Option, type Command } from "commander";
import type { CellReport } from "../../analysis/cells/analyze-cell.js";
import type { Report } from "../../analysis/error/report.js";
import { reportRecords } from "../../report/tables/records.js";
import { cellLayout } from "../../report/text/cell.js";
import { sections } from "../../report/text/layout.js";
import { print, printCsv, printJson, printNote } from "./output.js";
import { errorLayout } from "../../report/text/errors.js";

export interface ReportFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}

export function addReportFlags(command: Command): Command {
  return command
    .option("--json", "print one JSON document")
    .addOption(new Option("--csv", "print a header and one row of CSV").conflicts("json"));
}

export async function printReport(report: Report, flags: ReportFlags, cell?: CellReport): Promise<void> {
  report.notes.forEach(printNote);
  if (flags.json) printJson({ ...report, ...(cell && { cell }) });
  else if (flags.csv) await printCsv(reportRecords(report));
  else print(textOf(report, cell));
}

export function textOf(report: Report, cell?: CellReport): string {
  return sections(...errorLayout(report), ...(cell ? cellLayout(cell) : []));
}

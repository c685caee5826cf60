import { MEASURES, type Measure } from "../../apps/application.js";
import type { ApplicationReport } from "../../apps/apply.js";
import type { Role } from "../../apps/arithmetic/workbench.js";
import { formatInteger, formatNumber, hyphenated } from "../../support/format.js";
import { grid, headed, type Layout } from "./layout.js";

export function measureText(measure: Measure, value: number | undefined): string {
  if (value === undefined) return "";
  const { unit } = MEASURES[measure];
  if (unit === "%") return `${(100 * value).toFixed(2)}%`;
  if (unit === "dB") return `${Number.isFinite(value) ? value.toFixed(2) : `${value < 0 ? "-" : ""}∞`} dB`;
  return measure === "ssim" ? value.toFixed(6) : `${formatNumber(value, 4)} ${unit}`.trimEnd();
}

export function applicationLayout(report: ApplicationReport, title = report.application): Layout {
  const { input, circuits, settings, operations, exact, savings = {} } = report;
  const parts = Object.entries(circuits).map(([role, name]) => [
    role,
    `${name}, used ${formatInteger(operations[role as Role] ?? 0)} times`,
  ]);
  const setUp = Object.entries(settings).flatMap(([name, value]) =>
    value === false ? [] : `${hyphenated(name)}${value === true ? "" : ` ${value}`}`,
  );
  const quality = (Object.keys(report) as Measure[])
    .filter((name) => name in MEASURES && report[name] !== undefined)
    .map((measure) => [
      MEASURES[measure].label,
      measureText(measure, report[measure]),
      measureText(measure, exact?.[measure]),
    ]);
  const saved = Object.entries(savings).map(([role, { energy, area, delay, against }]) => [
    role,
    ...[energy, area, delay].map((share) => `${(100 * share).toFixed(1)}%`),
    against,
  ]);
  return [
    [
      title,
      grid([
        ["input", input],
        ...(parts.length > 0 ? parts : [["circuits", "none, so both runs are exact"]]),
        ["set-up", setUp.join(", ")],
      ]),
    ],
    [headed([exact ? ["Quality", "approximate", "exact"] : ["Quality", "against exact"], ...quality], "lrr")],
    saved.length > 0 ? [headed([["Estimated saving", "energy", "area", "delay", "against"], ...saved], "lrrr")] : [],
  ];
}

// `--html` and `--svg`. The code that draws is loaded only when one of them is given.
import { InvalidArgumentError, Option, type Command } from "commander";
import type { ChartOptions } from "../../report/charts/canvas.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { writes } from "../guards/outputs.js";

export interface ChartFlags<Kind extends string = string> {
  readonly html?: string;
  readonly svg?: readonly { readonly kind: Kind; readonly path: string }[];
  readonly theme?: ChartOptions["theme"];
  readonly title?: string;
}

export const CIRCUIT_CHARTS = [
  "map",
  "map-med",
  "map-mred",
  "map-er",
  "map-wce",
  "histogram",
  "histogram-log",
  "bits",
  "magnitude",
  "cumulative",
  "dots",
] as const;
export const COMPARISON_CHARTS = ["pareto", "cumulative"] as const;

const MARKUP = { name: /\.(html?|svg)$/i, start: /^<(!doctype html|svg)/i };

export function addChartFlags(command: Command, kinds: readonly string[]): Command {
  const chart = (text: string, earlier: ChartFlags["svg"] = []): ChartFlags["svg"] => {
    const [, kind = "", path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (kinds.includes(kind)) return [...earlier, { kind, path }];
    const rule = `Write it as ${kinds[0]}=chart.svg. The charts are ${kinds.join(", ")}`;
    throw new InvalidArgumentError(rule + (didYouMean(kind, kinds) || "."));
  };
  return command
    .hook("preAction", () => checkChartFlags(command.opts<ChartFlags>()))
    .optionsGroup("Charts:")
    .addOption(writes(new Option("--html <file>", "write a self-contained report with charts"), { kind: MARKUP }))
    .addOption(
      writes(new Option("--svg <chart=file>", `write one chart (repeatable): ${kinds.join(", ")}`).argParser(chart), {
        kind: MARKUP,
        paths: (charts: NonNullable<ChartFlags["svg"]>) => charts.map(({ path }) => path),
      }),
    )
    .addOption(new Option("--theme <name>", "the colours of such a chart (default: light)").choices(["light", "dark"]))
    .option("--title <text>", 'its title; "" leaves the heading out');
}

function checkChartFlags({ svg, theme, title }: ChartFlags): void {
  if (!svg && (theme ?? title) !== undefined)
    throw new InexactError("option", `${theme ? "--theme" : "--title"} needs --svg`);
}

export const wantsCharts = ({ html, svg }: ChartFlags): boolean => html !== undefined || svg !== undefined;

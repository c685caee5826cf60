import type { Plot } from "../../apps/application.js";
import { checkList, checkOptionNames } from "../../support/checks.js";
import { addPlot, linearAxis } from "./axes.js";
import { addSeries } from "./breakdowns.js";
import { Canvas, CHART_OPTIONS, type ChartOptions, type Point } from "./canvas.js";

/** An application's plots, such as its learning curve and its frequency response, one below the other. */
export function curvesChart(
  plots: readonly Plot[],
  options: ChartOptions & { readonly notes?: readonly string[] } = {},
): string {
  checkList("the plots", plots);
  checkOptionNames(options, [...CHART_OPTIONS, "notes"]);
  const { notes = [] } = options;
  const canvas = new Canvas({ title: plots.map(({ title }) => title).join("; "), notes }, options);
  for (const { x, xLabel, yLabel, curves } of plots) {
    const series = Object.entries(curves).map(([label, values]) => ({
      label,
      values: Array.from(values, (y, at): Point => [x[at], y]),
    }));
    const heights = series.flatMap(({ values }) => values.map(([, y]) => y));
    addSeries(
      canvas,
      addPlot(canvas, linearAxis(xLabel, [...x], { isTight: true }), linearAxis(yLabel, heights), { aspect: 0.42 }),
      series,
    );
    canvas.bottom += 12;
  }
  return canvas.svg();
}

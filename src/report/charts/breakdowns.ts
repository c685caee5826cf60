// The charts of a report's breakdowns.
import { range } from "../../support/arrays.js";
import { checkList, checkObject, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatPercent } from "../../support/format.js";
import { addPlot, linearAxis, logAxis, numberText, powerOfTwo, type Axis, type Plot } from "./axes.js";
import { Canvas, CHART_OPTIONS, dot, line, type ChartOptions, type Point } from "./canvas.js";
import { element, type Attributes, type Content } from "./markup.js";
import { breakdownSource, isSampled, type AnyReport, type Breakdown } from "../wording.js";

/** Series differ in their dashes too, so that they can be told apart in grey. */
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3", "13 4", "4 4", "9 3 2 3 2 3"];
/** Two shares that differ by less are the same share, summed in two ways. */
const ROUNDING = 1e-12;
/** A curve of fewer points shows each as a dot. */
const FEW_POINTS = 12;

function checkReport(report: AnyReport): void {
  checkObject("the report", "a result of analyze", report, "metrics");
}

function partOf<Part extends Breakdown>(report: AnyReport, part: Part): NonNullable<AnyReport[Part]> {
  if (report[part]) return report[part];
  throw new InexactError("option", `this chart needs a report with ${part}: ask analyze for it, or use errorProfile`);
}

function canvasFor(title: string, report: AnyReport, part: Breakdown, options: ChartOptions): Canvas {
  return new Canvas({ title, notes: [report.circuit, breakdownSource(report, part)] }, options);
}

/** A bar that is not empty stays visible, however short. */
function bar(plot: Plot, [from, to]: Point, percent: number, fill: string, tooltip: string): Content {
  const [[left, top], [right]] = [plot.at(from, percent), plot.at(to, percent)];
  const [height, gap] = [Math.max(plot.bottom - top, 1), right - left > 4 ? 0.5 : 0];
  const box = { x: left + gap, y: plot.bottom - height, width: right - left - 2 * gap, height };
  return percent > 0 && element("rect", { ...box, fill }, element("title", {}, tooltip));
}

/** Adds a line for each series, and the legend. */
export function addSeries(
  canvas: Canvas,
  plot: Plot,
  series: readonly { label: string; values: readonly Point[] }[],
  hasDots = false,
): void {
  const stroke = (index: number): Attributes => ({
    "stroke-width": 1.8,
    "stroke-linejoin": "round",
    "stroke-dasharray": DASHES[index % DASHES.length],
  });
  const draw = (points: readonly Point[], index: number): Content => line(points, canvas.colour(index), stroke(index));
  series.forEach(({ values }, index) => {
    const points = values.map((value) => plot.at(...value));
    canvas.add(draw(points, index), hasDots && points.map((point) => dot(point, 2.5, { fill: canvas.colour(index) })));
  });
  canvas.legend(
    series.map(({ label }, index) => ({
      label,
      sample: ([x, y]) =>
        draw(
          [
            [x - 10, y],
            [x + 10, y],
          ],
          index,
        ),
    })),
  );
}

/**
 * The histogram of the errors. If the report has `er`, the right results stand apart from their bin.
 * With `log`, the shares are on a logarithmic axis, which shows the rare errors.
 */
export function histogramChart(report: AnyReport, options: ChartOptions & { readonly log?: boolean } = {}): string {
  checkReport(report);
  checkOptionNames(options, [...CHART_OPTIONS, "log"]);
  const right = 1 - (report.metrics.er ?? 1);
  // A bin holds its lower edge but not its upper, so half a step to the left centres it on the errors in it.
  const step = 2 ** -(report.fractionBits ?? 0);
  const bins = partOf(report, "histogram").map(({ from, to, share: whole }) => {
    const share = from !== 0 ? whole : whole - right > ROUNDING ? whole - right : 0;
    const tooltip = `${numberText(from)} to ${numberText(to - step)}: ${formatPercent(share, 3)}`;
    return { edges: [from - step / 2, to - step / 2] as const, percent: 100 * share, tooltip };
  });
  const canvas = canvasFor("Distribution of the error", report, "histogram", options);
  const edges = [-2.5 * step, 2.5 * step, ...bins.flatMap((bin) => bin.edges)];
  const x = linearAxis("Error, actual − exact (units of the result)", edges, { isTight: true, isWhole: step === 1 });
  const [title, percents] = [
    "Share of inputs (%)",
    [100 * right, ...bins.map(({ percent }) => percent)].filter(Boolean),
  ];
  const y = options.log
    ? logAxis(
        title,
        percents.flatMap((percent) => [percent, percent / 2]),
      )
    : linearAxis(title, [0, ...percents]);
  const plot = addPlot(canvas, x, y);
  canvas.add(bins.map(({ edges, percent, tooltip }) => bar(plot, edges, percent, canvas.colour(0), tooltip)));
  if (right > 0) {
    const stem = ([x, top]: Point, bottom: number): Content => [
      line(
        [
          [x, top],
          [x, bottom],
        ],
        canvas.colour(1),
        { "stroke-width": 2 },
      ),
      dot([x, top], 3.5, { fill: canvas.colour(1) }),
    ];
    canvas.add(stem(plot.at(0, 100 * right), plot.bottom));
    canvas.legend([{ label: `No error: ${formatPercent(right, 4)}`, sample: ([x, y]) => stem([x, y - 3], y + 6) }]);
  }
  return canvas.svg();
}

/** The error rate of each result bit. */
export function bitErrorChart(report: AnyReport, options: ChartOptions = {}): string {
  checkReport(report);
  checkOptionNames(options, CHART_OPTIONS);
  const rates = partOf(report, "bitErrors");
  const canvas = canvasFor("Error rate of each result bit", report, "bitErrors", options);
  const x = linearAxis("Result bit (0 is the least significant)", [-0.6, rates.length - 0.4], {
    isTight: true,
    isWhole: true,
  });
  const plot = addPlot(
    canvas,
    x,
    linearAxis("Inputs on which it is wrong (%)", [0, ...rates.map((rate) => 100 * rate)]),
  );
  rates.forEach((rate, bit) =>
    canvas.add(
      bar(plot, [bit - 0.42, bit + 0.42], 100 * rate, canvas.colour(0), `bit ${bit}: ${formatPercent(rate, 3)}`),
    ),
  );
  return canvas.svg();
}

/** The error rate and the mean relative error against the size of the exact result, for each bit length but that of 0. */
export function magnitudeChart(report: AnyReport, options: ChartOptions = {}): string {
  checkReport(report);
  checkOptionNames(options, CHART_OPTIONS);
  const rows = partOf(report, "byMagnitude").filter(({ from }) => from > 0);
  const canvas = canvasFor("Error against magnitude", report, "byMagnitude", options);
  const [first, last] = [Math.log2(rows[0]?.from ?? 1), Math.log2(rows.at(-1)?.to ?? 2)];
  const x: Axis = {
    ...linearAxis("|Exact result| (units of the result)", [first, last], { isTight: true }),
    ticks: (count) =>
      range(first, last + 1)
        .filter((bits) => bits % 2 ** Math.ceil(Math.log2(Math.ceil((last - first) / count))) === 0)
        .map((value) => ({ value, text: powerOfTwo(value) })),
  };
  const valuesOf = (metric: "er" | "mred"): Point[] =>
    rows.map((row) => [Math.log2(row.from) + 0.5, 100 * (row[metric] ?? 0)]);
  const series = [
    { label: "Mean relative error distance", values: valuesOf("mred") },
    { label: "Error rate", values: valuesOf("er") },
  ];
  const y = logAxis(
    "Mean over the results of that size (%)",
    series.flatMap(({ values }) => values.map(([, percent]) => percent)),
  );
  addSeries(canvas, addPlot(canvas, x, y), series, true);
  return canvas.svg();
}

/** In percent: 0.001, or the decade before the first of the curves' `rises`. Further left, all curves are flat. */
const startOfRise = (rises: readonly number[]): number =>
  (1 - ROUNDING) * 10 ** Math.min(-3, ...rises.map((rise) => Math.floor(Math.log10(rise)) - 1));

/** The share of inputs within each relative error, with a curve for each report. `labels` replace the circuits' names. */
export function cumulativeChart(
  reports: readonly AnyReport[],
  options: ChartOptions & { readonly labels?: readonly string[] } = {},
): string {
  checkList("the reports", reports);
  reports.forEach(checkReport);
  checkOptionNames(options, [...CHART_OPTIONS, "labels"]);
  const sources = new Set(reports.map((report) => breakdownSource(report, "within")));
  const whole = reports.map((report, index) => ({
    label:
      (options.labels?.[index] ?? report.circuit) +
      (sources.size > 1 && isSampled(report, "within") ? " (sampled)" : ""),
    values: partOf(report, "within")
      .filter(({ limit }) => limit > 0)
      .map(({ limit, share }): Point => [100 * limit, 100 * share])
      .sort(([x], [y]) => x - y),
  }));
  const start = startOfRise(
    whole.flatMap(({ values }) => values.find(([, percent]) => percent > values[0][1] + 0.5)?.[0] ?? []),
  );
  const series = whole.map(({ label, values }) => ({
    label,
    values: values.filter(([limit]) => values.length < FEW_POINTS || limit >= start),
  }));
  const canvas = new Canvas({ title: "Cumulative relative error", notes: [[...sources].join("; ")] }, options);
  const x = logAxis(
    "Relative error at most (%)",
    series.flatMap(({ values }) => values.map(([limit]) => limit)),
  );
  const hasDots = series.some(({ values }) => values.length < FEW_POINTS);
  addSeries(canvas, addPlot(canvas, x, linearAxis("Share of inputs (%)", [0, 100])), series, hasDots);
  return canvas.svg();
}

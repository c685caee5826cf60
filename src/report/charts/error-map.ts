import { capitalised } from "../../support/format.js";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { encode } from "fast-png";
import { MAP_METRICS, type ErrorMap, type MapMetric } from "../../analysis/error/error-map.js";
import { METRICS } from "../../analysis/error/metrics.js";
import { chunks, range } from "../../support/arrays.js";
import { checkChoice, checkObject, checkOptionNames } from "../../support/checks.js";
import { addPlot, extent, linearAxis, logAxis, upright, widestTick, type Axis, type Box } from "./axes.js";
import { Canvas, CHART_OPTIONS, FONT_SIZE, label, textWidth, type ChartOptions, type Point } from "./canvas.js";
import { element, type Markup } from "./markup.js";
import { sourceText } from "../wording.js";

/** The options of `errorMapChart`. */
export interface MapChartOptions extends ChartOptions {
  /** What a cell's colour shows. By default `bias`, its mean error with the sign. */
  readonly metric?: MapMetric;
}

/** The last entry of a palette is for the cells in which no input counts. */
const SHADES = 255;
const NO_INPUT = [150, 150, 150];
/** The most by which the largest value exceeds the median on a linear scale. */
const LINEAR_SPREAD = 10;
const BAR = { gap: 14, width: 14 };
/** A viewer that smooths images blurs only this small a part of a cell. */
const LEAST_PIXELS = 512;

/** The error over the operand plane, as a heat map. */
export function errorMapChart(map: ErrorMap, options: MapChartOptions = {}): string {
  checkObject("the map", "a result of errorMap", map, "cells");
  checkOptionNames(options, [...CHART_OPTIONS, "metric"]);
  const metric = checkChoice("the metric of a map", options.metric ?? "bias", MAP_METRICS);
  const { title, isShare, isExtreme } = METRICS[metric];
  const values = map.cells[metric].map((value) => (isShare ? 100 * value : value));
  const [columns, rows = 1] = map.axes.map(({ bins }) => bins);
  const isSampled = map.method === "sampled";
  const notes = [
    `${sourceText(isSampled, map.inputs)}, in ${columns} × ${rows} cells`,
    isSampled && isExtreme && "each is a lower bound",
  ];
  const heading = `${capitalised(title)} over the operand${map.axes.length > 1 ? " plane" : ""}`;
  const canvas = new Canvas({ title: heading, notes: [map.circuit, notes.filter(Boolean).join("; ")] }, options);

  const key = colourAxis(metric, `${capitalised(title)} (${isShare ? "%" : "units of the result"})`, values);
  const palette = paletteOf(metric === "bias" ? (place) => interpolateRdBu(1 - place) : interpolateViridis);
  const shadeOf = (value: number): number =>
    Number.isNaN(value) ? SHADES : Math.round((SHADES - 1) * key.place(value));
  const ticks = key.ticks(6);
  const room = Math.ceil(BAR.gap + BAR.width + widestTick(ticks) + 2.4 * FONT_SIZE);
  const [x, y = { title: "", place: () => 0, ticks: () => [] }] = map.axes.map(operandAxis);
  const plot = addPlot(canvas, x, y, { aspect: rows > 1 ? 1 : 0.5, room });

  const bar = { ...plot, left: plot.right + BAR.gap, right: plot.right + BAR.gap + BAR.width };
  // A small plot has no room for the unit, or even for the metric's full name.
  const titles = [key.title, `${capitalised(title)}${isShare ? " (%)" : ""}`];
  const barTitle =
    titles.find((text) => textWidth(text) <= plot.bottom - plot.top) ??
    `${metric.toUpperCase()}${isShare ? " (%)" : ""}`;
  canvas.add(
    picture(plot, chunks(Array.from(values, shadeOf), columns), palette),
    picture(bar, chunks(range(SHADES), 1), palette),
    ticks.map(({ value, text }) =>
      label(text, [bar.right + 5, bar.bottom - key.place(value) * (bar.bottom - bar.top)]),
    ),
    upright(barTitle, [plot.right + room - FONT_SIZE / 2, (plot.top + plot.bottom) / 2]),
  );
  const swatch = ([x, y]: Point): Markup =>
    element("rect", { x: x - 6, y: y - 6, width: 12, height: 12, fill: `rgb(${NO_INPUT.join()})` });
  if (values.some(Number.isNaN)) canvas.legend([{ label: "No input counts here", sample: swatch }]);
  return canvas.svg();
}

/** A signed error is centred on 0. Relative errors may soar near a result of 0, and then take a logarithmic scale. */
function colourAxis(metric: MapMetric, title: string, values: Float64Array): Axis {
  const [min, max] = extent(values);
  const positive = values.filter((value) => value > 0).sort();
  if (metric === "mred" && max > LINEAR_SPREAD * positive[positive.length >> 1])
    return logAxis(title, [min, positive[0], max]);
  const reach = Math.max(-min, max) || 1;
  return linearAxis(title, [metric === "bias" ? -reach : 0, reach], { isTight: true });
}

function operandAxis({ name, width, signed }: ErrorMap["axes"][number]): Axis {
  const least = (signed ? -(2 ** (width - 1)) : 0) - 0.5;
  return linearAxis(`Operand ${name}`, [least, least + 2 ** width], { isTight: true, isWhole: true });
}

function paletteOf(interpolate: (place: number) => string): number[][] {
  const channels = (colour: string): number[] =>
    colour.startsWith("#") ? colour.match(/\w\w/g)!.map((hex) => parseInt(hex, 16)) : colour.match(/\d+/g)!.map(Number);
  return [...range(SHADES).map((shade) => channels(interpolate(shade / (SHADES - 1)))), NO_INPUT];
}

/** Rows of shades, from the bottom, as one embedded PNG: a shape for each cell would take megabytes and show seams. */
function picture({ left, top, right, bottom }: Box, rows: readonly number[][], palette: number[][]): Markup {
  const [across, down] = [rows[0].length, rows.length].map((cells) =>
    cells > 1 ? Math.ceil(LEAST_PIXELS / cells) : 1,
  );
  const [width, height] = [across * rows[0].length, down * rows.length];
  const data = new Uint8Array(width * height);
  rows.forEach((shades, row) => {
    const start = (rows.length - 1 - row) * down * width;
    for (let pixel = 0; pixel < width; pixel++) data[start + pixel] = shades[Math.floor(pixel / across)];
    for (let line = 1; line < down; line++) data.copyWithin(start + line * width, start, start + width);
  });
  const png = encode({ width, height, data, channels: 1, palette });
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  const href = `data:image/png;base64,${btoa(textOfBytes(png))}`;
  return element(
    "g",
    {},
    element("image", { ...box, preserveAspectRatio: "none", style: "image-rendering:pixelated", href }),
    element("rect", { ...box, fill: "none", stroke: "#808080" }),
  );
}

/** A character for each byte, in pieces that are short enough to be the arguments of a call. */
function textOfBytes(bytes: Uint8Array): string {
  return chunks(Array.from(bytes), 4096)
    .map((piece) => String.fromCharCode(...piece))
    .join("");
}

import { format } from "d3-format";
import { scaleLinear, scaleLog } from "d3-scale";
import { range } from "../../support/arrays.js";
import { FONT_SIZE, label, line, MARGIN, textWidth, type Canvas, type Point } from "./canvas.js";
import { element } from "./markup.js";

export interface Tick {
  readonly value: number;
  readonly text: string;
}

export interface Axis {
  /** With its unit. */
  readonly title: string;
  /** Where a value lies, from 0 at the axis's start to 1 at its end. */
  readonly place: (value: number) => number;
  /** About `count` ticks. */
  readonly ticks: (count: number) => Tick[];
  /** The place of a break in the scale. */
  readonly gap?: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Plot extends Box {
  /** The pixel of a pair of values. */
  readonly at: (x: number, y: number) => Point;
}

const superscript = (exponent: string): string =>
  exponent.replace(/./g, (mark) => (mark === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(mark)]));

export const powerOfTwo = (exponent: number): string => `2${superscript(String(exponent))}`;

export function numberText(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) return format(",.9~r")(value);
  const [digits, exponent] = format(".6~e")(value).split(/e\+?/);
  return `${digits}×10${superscript(exponent)}`.replace(/^(−?)1×/, "$1");
}

const ticksAt = (values: readonly number[]): Tick[] => values.map((value) => ({ value, text: numberText(value) }));

/** An axis over `values`, widened to round numbers unless `isTight`. */
export function linearAxis(title: string, values: readonly number[], { isTight = false, isWhole = false } = {}): Axis {
  const [min, max] = extent(values);
  const scale = scaleLinear().domain(min < max ? [min, max] : [Math.min(min, 0), max > 0 ? 2 * max : 1]);
  if (!isTight) scale.nice(6);
  return {
    title,
    place: scale,
    ticks: (count) => ticksAt(scale.ticks(count).filter((value) => !isWhole || Number.isInteger(value))),
  };
}

/** The share of a logarithmic axis that is set aside for 0. */
const ZERO_ROOM = 0.1;

/** Whole decades over `values`, which are not negative. If one is 0, it gets a place before a break. */
export function logAxis(title: string, values: readonly number[]): Axis {
  const [min, max] = extent(values.filter((value) => value > 0));
  if (!(max > 0)) return linearAxis(title, [0, 1]);
  const first = Math.floor(Math.log10(min));
  const last = Math.max(Math.ceil(Math.log10(max)), first + 1);
  const hasZero = values.includes(0);
  const scale = scaleLog([10 ** first, 10 ** last], [hasZero ? ZERO_ROOM : 0, 1]);
  return {
    title,
    place: (value) => (value > 0 ? scale(value) : ZERO_ROOM / 4),
    ticks(count) {
      const step = Math.ceil((last - first) / Math.max(count, 1));
      const decades = range(first, last + 1).filter((decade) => (last - decade) % step === 0);
      return ticksAt([...(hasZero ? [0] : []), ...decades.map((decade) => Number(`1e${decade}`))]);
    },
    gap: hasZero ? 0.65 * ZERO_ROOM : undefined,
  };
}

export function extent(values: ArrayLike<number>): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (!Number.isFinite(values[at])) continue;
    min = Math.min(min, values[at]);
    max = Math.max(max, values[at]);
  }
  return min <= max ? [min, max] : [0, 0];
}

const TICK = 4;

/** As many ticks as leave room between their labels. */
function ticksAcross(axis: Axis, width: number): Tick[] {
  for (let count = 8; ; count--) {
    const ticks = axis.ticks(count);
    const fits = ticks.slice(1).every(({ value, text }, before) => {
      const room = width * (axis.place(value) - axis.place(ticks[before].value));
      return room > (textWidth(text) + textWidth(ticks[before].text)) / 2 + 8;
    });
    if (fits || count === 1) return ticks;
  }
}

export function upright(text: string, [x, y]: Point): ReturnType<typeof label> {
  return element(
    "g",
    { transform: `translate(${x} ${y}) rotate(-90)` },
    label(text, [0, 0], { "text-anchor": "middle" }),
  );
}

export const widestTick = (ticks: readonly Tick[]): number => Math.max(0, ...ticks.map(({ text }) => textWidth(text)));

/** Adds two axes and their grid. `aspect` is height over width, and `room` is kept free on the right. */
export function addPlot(canvas: Canvas, x: Axis, y: Axis, { aspect = 0.52, room = 20 } = {}): Plot {
  const { faint, grid } = canvas.colours;
  const yTicks = y.ticks(6);
  const [left, right] = [Math.round(MARGIN + 2 * FONT_SIZE + widestTick(yTicks)), canvas.width - MARGIN - room];
  const top = canvas.bottom + 6;
  const bottom = top + Math.round(aspect * (right - left));
  const across = (place: number): number => left + place * (right - left);
  const up = (place: number): number => bottom - place * (bottom - top);
  const level = (height: number, from: number, to: number): Point[] => [
    [from, height],
    [to, height],
  ];
  const plumb = (place: number, from: number, to: number): Point[] => [
    [place, from],
    [place, to],
  ];

  for (const { value, text } of yTicks) {
    const height = up(y.place(value));
    canvas.add(line(level(height, left, right), grid), line(level(height, left - TICK, left), faint));
    canvas.add(label(text, [left - TICK - 3, height], { "text-anchor": "end" }));
  }
  for (const { value, text } of ticksAcross(x, right - left)) {
    const place = across(x.place(value));
    canvas.add(line(plumb(place, top, bottom), grid), line(plumb(place, bottom, bottom + TICK), faint));
    canvas.add(label(text, [place, bottom + TICK + 9], { "text-anchor": "middle" }));
  }
  canvas.add(line(plumb(left, top, bottom), faint), line(level(bottom, left, right), faint));
  if (x.gap) canvas.add(label("//", [across(x.gap), bottom], { "text-anchor": "middle" }));
  if (y.gap) canvas.add(upright("//", [left, up(y.gap)]));
  canvas.add(label(x.title, [across(0.5), bottom + 32], { "text-anchor": "middle" }));
  canvas.add(upright(y.title, [MARGIN + FONT_SIZE / 2, up(0.5)]));
  canvas.bottom = bottom + 46;
  return { left, top, right, bottom, at: (u, v) => [across(x.place(u)), up(y.place(v))] };
}

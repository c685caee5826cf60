// What all charts share: the page, its colours, the heading, text and legends.
import { checkChoice, checkInteger } from "../../support/checks.js";
import { element, rounded, type Attributes, type Content, type Markup } from "./markup.js";

/** What every chart takes. */
export interface ChartOptions {
  /** By default, `light`. */
  readonly theme?: "light" | "dark";
  /** In pixels, from 320; by default, 640. The height follows. */
  readonly width?: number;
  /** In place of the chart's own. An empty one leaves the whole heading out, for a figure that has a caption. */
  readonly title?: string;
}

export const CHART_OPTIONS = ["theme", "width", "title"];

/** The series take Okabe and Ito's colours, which colour-blind readers can tell apart. */
const THEMES = {
  light: {
    paper: "#ffffff",
    ink: "#1b1f24",
    faint: "#5c6570",
    muted: "#9aa3ad",
    grid: "#e4e7eb",
    series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"],
  },
  dark: {
    paper: "#14171c",
    ink: "#e8eaed",
    faint: "#a4acb6",
    muted: "#6b7480",
    grid: "#2b3038",
    series: ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#ffffff"],
  },
};

export type Point = readonly [x: number, y: number];

export interface Heading {
  readonly title: string;
  /** What the figures are of, and how they were obtained. */
  readonly notes: readonly string[];
}

export interface LegendEntry {
  readonly label: string;
  /** Draws the sample, centred on a point. */
  readonly sample: (at: Point) => Content;
}

export const FONT_SIZE = 12;
export const MARGIN = 14;
const LINE_HEIGHT = 16;
const TITLE_SIZE = 14;
const SAMPLE_WIDTH = 26;

/** A generous guess, since there is no font to measure with. */
export function textWidth(text: string, size = FONT_SIZE): number {
  const ems = (mark: string): number =>
    /[iljtfr.,:;/ '|()]/.test(mark)
      ? 0.32
      : /[mwMW%]/.test(mark) || mark > "\u2e7f"
        ? 0.95
        : /[A-Z]/.test(mark)
          ? 0.7
          : 0.57;
  return size * [...text].reduce((total, mark) => total + ems(mark), 0);
}

/** Lines that fit `width`, broken after a space or a comma where there is one. */
function wrapped(text: string, width: number, size = FONT_SIZE): string[] {
  const pieces = text.split(/(?<=[ ,])/).flatMap((word) => (textWidth(word, size) > width ? [...word] : [word]));
  const lines = [""];
  for (const piece of pieces) {
    if (textWidth(lines.at(-1) + piece, size) > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

export const pathThrough = (points: readonly Point[]): string =>
  points.map(([x, y], index) => `${index === 0 ? "M" : "L"}${rounded(x)} ${rounded(y)}`).join("");

/** A chart that is being drawn, from the top down. It has no ids or style sheets, so a page can hold many. */
export class Canvas {
  readonly width: number;
  readonly colours: (typeof THEMES)["light"];
  /** Where the part that is still empty starts. */
  bottom = MARGIN;
  readonly #description: string;
  readonly #content: Content[] = [];

  constructor(heading: Heading, { theme = "light", width = 640, title = heading.title }: ChartOptions) {
    this.width = checkInteger("a chart's width", width, 320, 8192);
    this.colours = THEMES[checkChoice("theme", theme, ["light", "dark"])];
    this.#description = [title || heading.title, ...heading.notes].join(". ");
    if (title === "") return;
    this.write(title, { "font-weight": "bold" }, TITLE_SIZE);
    for (const note of heading.notes) this.write(note, { fill: this.colours.faint });
    this.bottom += 8;
  }

  add(...content: Content[]): void {
    this.#content.push(content);
  }

  /** Adds a paragraph. */
  write(text: string, attributes: Attributes = {}, size = FONT_SIZE): void {
    // Bold type is wider than `textWidth` expects.
    for (const line of wrapped(text, this.width - 2 * MARGIN, "font-weight" in attributes ? 1.08 * size : size)) {
      this.add(label(line, [MARGIN, this.bottom + size / 2], { "font-size": size, ...attributes }));
      this.bottom += size + LINE_HEIGHT - FONT_SIZE;
    }
  }

  /** Adds the entries in as many rows as they need. */
  legend(entries: readonly LegendEntry[]): void {
    let x = MARGIN;
    for (const entry of entries) {
      const width = SAMPLE_WIDTH + textWidth(entry.label);
      if (x > MARGIN && x + width > this.width - MARGIN) [x, this.bottom] = [MARGIN, this.bottom + LINE_HEIGHT];
      this.add(entry.sample([x + SAMPLE_WIDTH / 2 - 3, this.bottom + FONT_SIZE / 2]));
      wrapped(entry.label, this.width - 2 * MARGIN - SAMPLE_WIDTH).forEach((line, index) => {
        if (index > 0) this.bottom += LINE_HEIGHT;
        this.add(label(line, [x + SAMPLE_WIDTH, this.bottom + FONT_SIZE / 2]));
      });
      x += width + MARGIN;
    }
    this.bottom += LINE_HEIGHT + 2;
  }

  /** The colour of a series, which comes round again after seven. */
  colour(series: number): string {
    return this.colours.series[series % this.colours.series.length];
  }

  svg(): string {
    const [width, height] = [this.width, Math.ceil(this.bottom + MARGIN / 2)];
    const page = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
    const type = { "font-family": "Helvetica, Arial, sans-serif", "font-size": FONT_SIZE, fill: this.colours.ink };
    return element(
      "svg",
      { ...page, role: "img", "aria-label": this.#description, ...type },
      element("rect", { width, height, fill: this.colours.paper }),
      this.#content,
    ).source;
  }
}

/** Text whose middle is at the point's height. `dy` does that in every renderer, unlike `dominant-baseline`. */
export function label(text: string, [x, y]: Point, attributes: Attributes = {}): Markup {
  return element("text", { x, y, dy: "0.35em", ...attributes }, text);
}

export function line(points: readonly Point[], stroke: string, attributes: Attributes = {}): Markup {
  return element("path", { d: pathThrough(points), fill: "none", stroke, ...attributes });
}

export function dot([cx, cy]: Point, r: number, attributes: Attributes, tooltip?: string): Markup {
  return element("circle", { cx, cy, r, ...attributes }, tooltip && element("title", {}, tooltip));
}

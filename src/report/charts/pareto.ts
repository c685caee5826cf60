import type { ComparedCircuit, Comparison } from "../../analysis/explore/compare.js";
import { pointOf, type Exploration } from "../../analysis/explore/explore.js";
import { findMeasure, type Measure } from "../../analysis/explore/measures.js";
import { paretoFront } from "../../analysis/explore/pareto.js";
import { checkObject, checkOptionNames } from "../../support/checks.js";
import { capitalised, formatInteger, formatNumber } from "../../support/format.js";
import { addPlot, extent, linearAxis, logAxis, type Axis, type Plot } from "./axes.js";
import { Canvas, CHART_OPTIONS, dot, label, line, type ChartOptions, type LegendEntry, type Point } from "./canvas.js";
import { LABEL_SIZE, placeLabels, pointsAlong, spreadOut, type Labelled } from "./labels.js";
import type { Attributes, Content } from "./markup.js";
import { constraintText, isEstimate, shown } from "../wording.js";

/** The options of `paretoChart`. */
export interface ParetoChartOptions extends ChartOptions {
  /** The measures across and up. By default an exploration's first two objectives, or else an error and a cost. */
  readonly x?: string;
  readonly y?: string;
}

type Ranked = Comparison & Partial<Pick<Exploration, "front" | "objectives" | "constraints" | "best">>;
type Role = "outside" | "beaten" | "front" | "best";

interface Mark extends Labelled {
  readonly role: Role;
  readonly tooltip: string;
  /** The user gave it its name, so it is the one that a reader looks for. */
  readonly isOwn: boolean;
}

const MAX_LABELS = 12;
/** An error that spans more than this factor takes a logarithmic axis. */
const LINEAR_SPREAD = 50;

/** One measure against another, with the Pareto front marked and as many of its points labelled as there is room for. */
export function paretoChart(ranked: Comparison | Exploration, options: ParetoChartOptions = {}): string {
  checkObject("the ranking", "a result of compare or explore", ranked, "measures");
  checkOptionNames(options, [...CHART_OPTIONS, "x", "y"]);
  const comparison: Ranked = ranked;
  const axes = measuresOf(comparison, options);
  const valuesOf = ({ values }: Pick<ComparedCircuit, "values">): number[] =>
    axes.map((measure) =>
      shown(measure, measure.prefer === "zero" ? Math.abs(values[measure.name]) : values[measure.name]),
    );
  const circuits = comparison.circuits.filter((circuit) => valuesOf(circuit).every(Number.isFinite));
  const front = new Set(
    comparison.front ?? paretoFront(circuits, (circuit) => pointOf(circuit, axes)).map(({ circuit }) => circuit),
  );

  const title = `${capitalised(axes[1].title)} against ${axes[0].title}`;
  const canvas = new Canvas({ title, notes: notesOf(comparison, axes, circuits.length) }, options);
  const guides = axes.map((measure) => guidesOf(comparison, measure));
  const [x, y] = axes.map((measure, axis) =>
    axisOf(measure, [...circuits.map((circuit) => valuesOf(circuit)[axis]), ...guides[axis].map(({ value }) => value)]),
  );
  const plot = addPlot(canvas, x, y, { aspect: 0.68 });
  const guideKey = addGuides(canvas, plot, guides);

  const names = briefNames(circuits.map(({ name, label }) => name ?? label));
  const marks = circuits.map((circuit, index): Mark => {
    const [u, v] = valuesOf(circuit);
    const isOutside = "verdict" in circuit && circuit.verdict !== "met";
    const rank = front.has(circuit.circuit) ? "front" : isOutside ? "outside" : "beaten";
    const tooltip = `${circuit.label}: ${formatNumber(u, 4)}, ${formatNumber(v, 4)}`;
    return {
      role: circuit.circuit === comparison.best?.circuit ? "best" : rank,
      text: names[index],
      point: plot.at(u, v),
      tooltip,
      isOwn: circuit.isLabelled === true,
    };
  });
  const markOf = new Map(circuits.map(({ circuit }, index) => [circuit, marks[index]]));
  const leaders = [...front].flatMap((circuit) => markOf.get(circuit) ?? []);
  // The front of other measures is no staircase in these two.
  const isOwnFront = comparison.objectives?.every((name) => axes.some((measure) => measure.name === name)) ?? true;
  const stairs = isOwnFront ? staircase(leaders, axes[0]) : [];
  canvas.add(line(stairs, canvas.colour(0), { "stroke-width": 1.2 }));
  const markKey = addMarks(canvas, marks, comparison.best?.by);
  addLabels(
    canvas,
    plot,
    [...new Set([...leaders, ...marks])],
    [stairs, ...guides.flatMap((ofAxis, axis) => ofAxis.map((guide) => endsOf(plot, guide, axis)))],
  );
  canvas.legend([...markKey, ...guideKey]);
  return canvas.svg();
}

function measuresOf({ measures, objectives = [] }: Ranked, { x, y }: ParetoChartOptions): Measure[] {
  const [error, cost] = [
    measures.find(({ name }) => name === "mred") ?? measures[0],
    measures.find(({ kind }) => kind === "cost"),
  ];
  const defaults = [...new Set([...objectives, error.name, (cost ?? measures.at(-1)!).name])];
  const across = findMeasure(measures, x ?? defaults.find((name) => name !== y) ?? error.name);
  return [across, findMeasure(measures, y ?? defaults.find((name) => name !== across.name) ?? across.name)];
}

function notesOf({ circuits, baselines, distribution }: Comparison, axes: readonly Measure[], drawn: number): string[] {
  const isSampled = circuits.some((circuit) => axes.some(({ name }) => isEstimate(circuit, name)));
  const count = `${drawn < circuits.length ? `${formatInteger(drawn)} of ` : ""}${formatInteger(circuits.length)}`;
  const sources = [
    axes.some(({ kind }) => kind === "error" || kind === "derived") &&
      `errors are ${isSampled ? "sampled, in whole or in part" : "exact"}`,
    axes.some(({ kind }) => kind === "cost" || kind === "derived") && "costs are estimates",
    `inputs: ${distribution}`,
  ];
  return [
    `${count} circuit${circuits.length > 1 ? "s" : ""}: ${baselines.map(({ task }) => task).join(", ")}`,
    capitalised(sources.filter(Boolean).join("; ")),
  ];
}

function axisOf({ kind, title, unit, prefer }: Measure, values: readonly number[]): Axis {
  const name = prefer === "zero" ? `|${capitalised(title)}|` : capitalised(title);
  const text = unit || kind === "error" ? `${name} (${unit || "units of the result"})` : name;
  const [least, most] = extent(values.filter((value) => value > 0));
  const isSpread =
    (kind === "error" || kind === "derived") &&
    prefer !== "high" &&
    values.every((value) => value >= 0) &&
    most > LINEAR_SPREAD * least;
  if (isSpread) return logAxis(text, values);
  // The margin keeps the outermost points off the frame.
  const [min, max] = extent(values);
  return linearAxis(text, [min >= 0 ? Math.max(min - (max - min) / 25, 0) : min, max + (max - min) / 25]);
}

/** A line across the plot. */
interface Guide {
  readonly value: number;
  readonly label: string;
  readonly dashes: string;
}

function guidesOf({ baselines, constraints = [] }: Ranked, measure: Measure): Guide[] {
  const limits = constraints.filter((constraint) => constraint.measure === measure.name && constraint.limit >= 0);
  const [baseline] = baselines.length === 1 && measure.kind === "cost" ? baselines : [];
  return [
    ...limits.map((limit) => ({
      value: shown(measure, limit.limit),
      label: constraintText(limit, [measure]),
      dashes: "2 3",
    })),
    ...(baseline
      ? [
          {
            value: baseline.values[measure.name],
            label: `Baseline: ${baseline.name ?? baseline.circuit}`,
            dashes: "7 4",
          },
        ]
      : []),
  ];
}

function endsOf({ at, left, top, right, bottom }: Plot, { value }: Guide, axis: number): Point[] {
  const [x, y] = at(value, value);
  return axis === 0
    ? [
        [x, top],
        [x, bottom],
      ]
    : [
        [left, y],
        [right, y],
      ];
}

/** The edge of what the front dominates. */
function staircase(front: readonly Mark[], across: Measure): Point[] {
  const points = front.map(({ point }) => point).sort(([x], [y]) => (across.prefer === "high" ? y - x : x - y));
  return points.flatMap((point, index): Point[] => [[point[0], points[Math.max(index - 1, 0)][1]], point]);
}

function addGuides(canvas: Canvas, plot: Plot, guides: readonly Guide[][]): LegendEntry[] {
  const draw = (ends: Point[], { dashes }: Guide): Content =>
    line(ends, canvas.colours.faint, { "stroke-dasharray": dashes });
  canvas.add(guides.map((ofAxis, axis) => ofAxis.map((guide) => draw(endsOf(plot, guide, axis), guide))));
  return [...new Map(guides.flat().map((guide) => [guide.label, guide])).values()].map((guide) => ({
    label: guide.label,
    sample: ([x, y]) =>
      draw(
        [
          [x - 9, y],
          [x + 9, y],
        ],
        guide,
      ),
  }));
}

function addMarks(canvas: Canvas, marks: readonly Mark[], goal?: string): LegendEntry[] {
  const { paper, muted, faint } = canvas.colours;
  const size = marks.length > 100 ? 2 : 3;
  const styles: [role: Role, label: string, radius: number, paint: Attributes][] = [
    ["outside", "Outside the constraints", size, { fill: "none", stroke: muted, "stroke-opacity": 0.7 }],
    ["beaten", "Dominated", size, { fill: faint, "fill-opacity": 0.6 }],
    ["front", "Pareto front", 4, { fill: canvas.colour(0), stroke: paper }],
    ["best", `Best by ${goal}`, 6, { fill: canvas.colour(1), stroke: paper }],
  ];
  const key = styles.flatMap(([role, label, radius, paint]): LegendEntry[] => {
    const own = marks.filter((mark) => mark.role === role);
    canvas.add(own.map(({ point, tooltip }) => dot(point, radius, paint, tooltip)));
    return own.length > 0 ? [{ label, sample: (point) => dot(point, radius, paint) }] : [];
  });
  return key.reverse();
}

function addLabels(canvas: Canvas, plot: Plot, marks: readonly Mark[], lines: readonly Point[][]): void {
  const withRole = (...roles: Role[]): Mark[] => roles.flatMap((role) => marks.filter((mark) => mark.role === role));
  const [leaders, others] = [withRole("best", "front"), withRole("beaten", "outside")];
  const isFew = marks.length <= 2 * MAX_LABELS;
  // In a crowd, one name stands for all that share a point.
  const distinct = leaders.filter(
    ({ point }, index) => leaders.findIndex((other) => String(other.point) === String(point)) === index,
  );
  const labelled = marks.filter(({ isOwn }) => isOwn);
  const own = labelled.length < marks.length && labelled.length <= MAX_LABELS ? labelled : [];
  const chosen = [...new Set([...own, ...(isFew ? [...leaders, ...others] : spreadOut(distinct, MAX_LABELS))])];
  const pointsOf = (some: readonly Mark[]): Point[] => some.map(({ point }) => point);
  const placed = placeLabels(chosen, plot, pointsOf(isFew ? marks : leaders), [
    ...pointsOf(others),
    ...lines.flatMap(pointsAlong),
  ]);
  const halo = { stroke: canvas.colours.paper, "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
  canvas.add(placed.map(({ point, hook }) => line([point, hook], canvas.colours.faint, { "stroke-width": 0.6 })));
  for (const { text, box, hook, point } of placed) {
    const fill = point === withRole("best")[0]?.point ? canvas.colour(1) : undefined;
    const weight = own.some((mark) => mark.point === point) ? "bold" : undefined;
    // Text is narrower than its box, so it keeps to the side of its point.
    const [x, anchor] =
      hook[0] <= box.left
        ? [box.left + 1, "start"]
        : hook[0] >= box.right - 1
          ? [box.right - 1, "end"]
          : [hook[0], "middle"];
    canvas.add(
      label(text, [x, (box.top + box.bottom) / 2], {
        "font-size": LABEL_SIZE,
        "font-weight": weight,
        "text-anchor": anchor,
        fill,
        ...halo,
      }),
    );
  }
}

/** Where all are forms of one design, such as `DRUM (k=3)` and `DRUM (k=4)`, the settings alone. */
function briefNames(names: readonly string[]): string[] {
  const forms = names.map((name) => /^(.+) \((\w+=.+)\)$/.exec(name));
  const isOneDesign = names.length > 1 && forms.every((form) => form !== null && form[1] === forms[0]![1]);
  return names.map((name, index) => (isOneDesign ? forms[index]![2] : name));
}

import { BASES, type FigureRow, type RankRow, type ReproducedFigure } from "../../reproduce/rows.js";
import { groupBy } from "../../support/arrays.js";
import { formatInteger } from "../../support/format.js";
import { headed, indented, type Layout, type Section } from "./layout.js";

/** A block for each of the papers' tables among `shown`, and then the tally of `all`. */
export function reproductionLayout(shown: readonly ReproducedFigure[], all: readonly ReproducedFigure[]): Layout {
  const blocks = [...groupBy(shown, headingOf)].map(([heading, rows]) => block(heading, rows));
  return [...blocks, tallies(all)];
}

function headingOf(row: ReproducedFigure): string {
  if (row.method === "rank-correlation") return `${row.source}: our cost estimates against the paper's synthesis`;
  const sample = row.samples ? ` (the paper sampled ${formatInteger(row.samples)})` : "";
  return row.source + sample + (row.quotedBy ? `, second-hand from ${row.quotedBy}` : "");
}

function block(heading: string, rows: readonly ReproducedFigure[]): Section {
  const notes = [...new Set(rows.flatMap(({ note }) => note ?? []))];
  const header =
    rows[0].method === "rank-correlation"
      ? ["designs", "metric", "count", "rank correlation"]
      : ["design", "metric", "published", "computed", "method", "agrees"];
  // Inputs that the whole table shares are said once.
  const inputs = new Set(rows.map((row) => ("inputs" in row ? row.inputs : undefined)));
  const [shared] = inputs.size === 1 ? inputs : [];
  const lines = rows.map((row) => [
    ...(row.method === "rank-correlation" ? rankCells(row) : figureCells(row, inputs.size > 1)),
    row.note ? `[${notes.indexOf(row.note) + 1}]` : "",
  ]);
  return [
    shared ? `${heading}, on ${shared}` : heading,
    indented(headed([header, ...lines], "llrr")),
    ...notes.map((note, index) => `  [${index + 1}] ${note}`),
  ];
}

function figureCells(row: FigureRow, withInputs: boolean): string[] {
  const { design, metric, inputs, printed, formatted, method, agrees, basis } = row;
  const verdict = agrees === null ? "not comparable" : agrees ? (basis === "fitted" ? "yes, fitted" : "yes") : "NO";
  const what = withInputs && inputs ? `${metric} on ${inputs}` : metric;
  return [design, what, printed, formatted, method, verdict];
}

function rankCells({ design, metric, points, computed }: RankRow): string[] {
  return [design, metric, String(points.length), computed.toFixed(2)];
}

function tallies(rows: readonly ReproducedFigure[]): Section {
  const figures = rows.filter((row) => row.method !== "rank-correlation");
  const tally = (name: string, part: readonly FigureRow[]): string[] => [
    name,
    ...BASES.map((basis) => String(part.filter((row) => row.agrees && row.basis === basis).length)),
    ...[false, null].map((verdict) => String(part.filter(({ agrees }) => agrees === verdict).length)),
  ];
  const topics = [...groupBy(figures, ({ topic }) => topic)].map(([name, part]) => tally(name, part));
  const total = topics.length > 1 ? [tally("all", figures)] : [];
  return [
    headed([["topic", "agree", ...BASES.slice(1), "disagree", "not comparable"], ...topics, ...total], "lrrrrrr"),
    "Under agree are the figures that a netlist gives independently. Three weaker kinds of agreement are counted apart:",
    "second-hand, with a figure known only from a quotation; fitted, where a detail was chosen to give the figure;",
    "and arithmetic on the paper's own tables or formulas, which no netlist enters.",
  ];
}

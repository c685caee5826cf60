// A report as one HTML file, which has no script and loads nothing.
import { groupsOf, paperCells, type Table } from "../tables/table.js";
import { element, Markup, type Content } from "./markup.js";

export interface Page {
  readonly title: string;
  /** Paragraphs under the title. */
  readonly summary: readonly string[];
  /** In order. A chart is the text of an SVG from this module. */
  readonly sections: readonly Section[];
}

export type Section = { readonly heading: string } & (
  { readonly table: Table } | { readonly charts: readonly string[] } | { readonly text: string }
);

const HEAD = new Markup(
  `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">` +
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">` +
    `<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1b1f24; background: #fff; max-width: 1320px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.4em; overflow-wrap: anywhere }
h2 { font-size: 1.1em; margin-top: 2em }
pre, .scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.7em; text-align: right; vertical-align: top; border-bottom: 1px solid #e4e7eb }
th:first-child, td:first-child { text-align: left }
th small, .note { color: #5c6570; font-weight: normal }
th small { display: block }
th.group { text-align: center }
.marked { background: #fdf0e6 }
.note { font-size: 0.9em; margin: 0.3em 0 }
svg { max-width: 100%; height: auto; vertical-align: top; margin: 0 1em 1em 0; break-inside: avoid }
</style>`,
);

export function htmlPage({ title, summary, sections }: Page): string {
  const body = [
    element("h1", {}, title),
    summary.map((text) => element("p", {}, text)),
    sections.map((section) => [element("h2", {}, section.heading), contentOf(section)]),
  ];
  const head = element("head", {}, HEAD, element("title", {}, title));
  return `<!doctype html>\n${element("html", { lang: "en" }, head, element("body", {}, body)).source}\n`;
}

function contentOf(section: Section): Content {
  if ("text" in section) return element("pre", {}, section.text);
  if ("charts" in section) return section.charts.map((svg) => new Markup(svg));
  const { columns, rows, notes } = section.table;
  const header = columns.map(({ name, heading = name, unit }) =>
    element("th", { scope: "col" }, heading, element("small", {}, unit)),
  );
  const groups = groupsOf(columns).map(({ heading, count }) =>
    element("th", { colspan: count, class: "group" }, heading),
  );
  const lines = rows.map((row) => {
    const cells = paperCells(row).map((cell, column) =>
      column === 0
        ? element("td", { title: cell === row.cells[0] ? undefined : row.cells[0] }, row.isMarked ? `${cell}*` : cell)
        : element("td", {}, row.best?.includes(column) ? element("strong", {}, cell) : cell),
    );
    return element("tr", { class: row.isMarked ? "marked" : undefined }, cells);
  });
  const head = element("thead", {}, groups.length > 0 ? element("tr", {}, groups) : [], element("tr", {}, header));
  const table = element("table", {}, head, element("tbody", {}, lines));
  return [element("div", { class: "scroll" }, table), notes.map((note) => element("p", { class: "note" }, note))];
}

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { markdownTable } from "../../src/report/tables/formats.js";
import { latexTable } from "../../src/report/tables/latex.js";
import { design } from "../../src/index.js";
import { writeCircuit } from "../../src/node/index.js";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { elementsOf, textsOf } from "../support/svg.js";

const chartsIn = (html) => html.match(/<svg.*?<\/svg>/gs);

async function folderOfAdders() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "more"));
  await writeCircuit(join(folder, "<b>&k1.blif"), design("add/trua:width=6,k=1"));
  await writeCircuit(join(folder, "more", "k3.aig"), design("add/trua:width=6,k=3"));
  writeFileSync(join(folder, "broken.blif"), ".model broken\n.inputs a\n.outputs y\n.names nowhere y\n1 1\n");
  writeFileSync(join(folder, "README.txt"), "no circuit");
  return folder;
}

test("explore reads a folder, goes past a broken file, and writes a page in which names stay text", async () => {
  const [folder, page] = [await folderOfAdders(), join(scratchFolder(), "report.html")];
  const { status, stdout, stderr } = inexact(
    "explore",
    folder,
    "--op",
    "add",
    "--where",
    "wce<10",
    "--json",
    "--html",
    page,
  );
  expect(status, stderr).toBe(0);
  const { circuits, best } = JSON.parse(stdout);
  expect(circuits.map(({ values }) => values.wce)).toEqual([2, 14]);
  expect(best.circuit).toBe(join(folder, "<b>&k1.blif"));
  expect(stderr).toMatch(/note: skipped .*broken\.blif/);

  const html = readFileSync(page, "utf8");
  expect(html).not.toMatch(/<b>|<script|(src|href)="(?!data:)/);
  expect(textsOf(chartsIn(html)[0])).toContain("Area (µm²)");
  expect(textsOf(chartsIn(html)[0]).join()).toContain("<b>&k1");
});

test("compare mixes files and designs, and refuses a broken file", async () => {
  const folder = await folderOfAdders();
  const { stdout } = inexact("compare", join(folder, "more"), "add/trua:width=6,k=3", "--op", "add", "--csv");
  const [file, spec] = Papa.parse(stdout.trim(), { header: true, dynamicTyping: true }).data;
  expect(file).toMatchObject({ er: 63 / 64, wce: 14, baseline: "add/clag:width=6" });
  expect(spec).toMatchObject({ er: 63 / 64, wce: 14, label: "add/trua:width=6,k=3" });
  const refused = inexact("compare", folder, "--op", "add");
  expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/error: .*broken\.blif/) });
});

test("explore takes the catalogue by operation and width, and marks the best in its table and its chart", () => {
  const chart = join(scratchFolder(), "front.svg");
  const args = ["explore", "--op", "sqrt", "--width", "6", "--where", "wce<=1"];
  const { circuits, best } = inexactJson(...args);
  expect(new Set(circuits.map(({ circuit }) => circuit.split(":")[0]))).toEqual(
    new Set(["sqrt/esrr", "sqrt/axsr", "sqrt/aasr"]),
  );
  const { label } = circuits.find(({ circuit }) => circuit === best.circuit);
  const { stdout } = inexact(...args, "--svg", `pareto=${chart}`);
  expect(stdout).toContain(`Best by area: ${label}, at`);
  expect(stdout).toContain(`\n* ${label} `);

  const points = elementsOf(readFileSync(chart, "utf8")).filter(({ name }) => name === "title");
  expect(points).toHaveLength(circuits.length);
  const heightOf = (circuit) => Number(points.find(({ text }) => text.startsWith(`${circuit.label}: `)).parent.cy);
  const heights = circuits.toSorted((x, y) => y.values.area - x.values.area).map(heightOf);
  expect(heights).toEqual(heights.toSorted((x, y) => x - y));
});

test("analyze writes a page and single charts, from a trace that is read once", () => {
  const [page, chart, trace] = ["report.html", "bits.svg", "trace.csv"].map((name) => join(scratchFolder(), name));
  writeFileSync(trace, "3,3\n15,15\n2,1\n");
  const { inputs } = inexactJson(
    "analyze",
    "mul/sdlc:width=4",
    "--inputs",
    trace,
    "--html",
    page,
    "--svg",
    `bits=${chart}`,
  );
  expect(inputs).toBe("3");
  expect(chartsIn(readFileSync(page, "utf8")).map(elementsOf)).toHaveLength(7);
  expect(textsOf(readFileSync(chart, "utf8"))).toContain("Exact, over 3 inputs (trace)");
});

test.each([
  [["explore"], "name the circuits to explore"],
  [["explore", "add/rca", "--svg", "map=x.svg"], "The charts are pareto, cumulative"],
  [["explore", "mul/*:width=16", "--html", "no/such/folder.html"], "cannot write no/such/folder.html"],
  [["compare", "add/rca", "--theme", "dark"], "--theme needs --svg"],
  [["compare", "add/rca", "--json", "--latex"], "cannot be used with"],
])("%j is refused", (args, message) => {
  expect(inexact(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a file and the specs beside it become signed together", async () => {
  const file = join(scratchFolder(), "drum.blif");
  await writeCircuit(file, design("mul/drum:width=4,k=2"));
  const errorsOf = (...args) =>
    inexactJson("compare", ...args, "--show", "med").circuits.map(({ values }) => values.med);
  const [exact, ones] = errorsOf("mul/drum:width=4,k=2,signed=1,ones");
  expect(errorsOf(file, "mul/drum:width=4,k=2", "mul/booth8:width=4", "--signed-by", "ones")).toEqual([ones, ones, 0]);
  expect(errorsOf("mul/drum:width=4,k=2", "--signed")).toEqual([exact]);
});

test("a table has errors but no cost, and says so", async () => {
  const table = join(scratchFolder(), "t.npy");
  await writeCircuit(table, design("mul/sdlc:width=3"));
  const { stdout, stderr } = inexact("compare", table);
  expect(stdout.match(/no cost/g)).toHaveLength(3);
  expect(stderr).toContain("a table of results has no cost");
  expect(inexact("cost", table)).toMatchObject({ status: 2, stderr: expect.stringContaining("has no cost") });
});

test("Markdown and LaTeX keep a name as text", () => {
  const table = {
    columns: [
      { name: "circuit", unit: "" },
      { name: "area", unit: "µm²" },
      { name: "bias", unit: "%" },
    ],
    rows: [{ cells: ["[a_b--|c]\n\\input{x}%", "≈1.5e-7", "-3"] }],
    notes: [],
  };
  expect(markdownTable(table).split("\n")[2]).toBe("| \\[a\\_b--\\|c\\]\uFFFD\\\\input{x}% | ≈1.5e-7 | -3 |");
  expect(latexTable(table).split("\n")).toEqual(
    expect.arrayContaining([
      String.raw`   & ($\mu$m$^2$) & (\%) \\`,
      String.raw`  {[}a\_b-{}-\textbar{}c{]}?\textbackslash{}input\{x\}\% & $\approx$1.5$\times 10^{-7}$ & $-$3 \\`,
    ]),
  );
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { catalog, compare, design } from "../../src/index.js";
import { referenceOf } from "../../src/report/tables/bibtex.js";
import { bibtex, reportText } from "../../src/report/index.js";
import { inexact, scratchFolder } from "../support/cli.js";

const namesOf = async (...sources) =>
  (await compare(sources, { show: "er", threads: 1 })).circuits.map(({ name }) => name);
const markdownRows = (text) =>
  text
    .split("\n")
    .filter((line) => line.startsWith("|"))
    .map((line) => line.slice(2, -2).split(" | "));

test("rows have short names, with what tells them apart", async () => {
  expect(
    await namesOf(
      "mul/drum:width=4,k=2,3",
      "mul/roba:width=4",
      "mul/compressor:width=4,pins=probability,cell=ha-lee,ma-h1",
    ),
  ).toEqual(["DRUM (k=2)", "DRUM (k=3)", "RoBA", "Ha-Lee", "Ma-H1"]);
  expect(await namesOf("add/loa:width=4,5")).toEqual(["LOA (width=4)", "LOA (width=5)"]);
  const files = ["a/mine.v", "b/mine.v", "b/other.v"].map((name) => ({ ...design("add/rca:width=2"), name }));
  expect(await namesOf(...files)).toEqual(["a/mine.v", "b/mine.v", "other"]);
});

test("a label names a circuit, or each of a pattern's", async () => {
  expect(
    await namesOf(
      { label: "Ours", circuit: "add/loa:width=4,k=1,2" },
      { label: "Theirs", circuit: design("add/rca:width=4") },
    ),
  ).toEqual(["Ours (k=1)", "Ours (k=2)", "Theirs"]);
  await expect(namesOf({ label: " ", circuit: "add/loa" })).rejects.toThrow(
    'the label of add/loa must be one line of text; got " "',
  );
  await expect(namesOf(...["A", "B"].map((label) => ({ label, circuit: "add/loa" })))).rejects.toThrow(
    'two labels, "A" and "B"',
  );
});

test("the best of each column is bold, and a figure just short of perfect does not look it", async () => {
  const quality = { measure: ({ name }) => (name.includes("k=1") ? 0.99999 : 0.5), prefer: "high", heading: "SSIM" };
  const comparison = await compare("add/trua:width=4,k=1,2", {
    show: "med,saved(area),ssim,area/delay",
    measures: { ssim: quality },
    threads: 1,
  });
  const [header, , exact, ...rows] = markdownRows(reportText(comparison, "markdown"));
  expect(header).toEqual(["Design", "MED", "Area saved (%)", "SSIM", "Area/Delay (µm²/ns)"]);
  expect(exact[0]).toBe("Exact");
  expect(rows.map((row) => row.map((cell) => cell.startsWith("**")))).toEqual([
    [false, true, false, true, false],
    [false, false, true, false, false],
  ]);
  expect([rows[0][1], rows[0][3]]).toEqual(["**1.000**", "**0.99999**"]);
});

test("applications stand side by side, an exact image is infinite, and a label stays text", () => {
  const label = String.raw`=<b>\input{x} & 50% (k=2)`;
  const [image, page, papers] = ["grey.pgm", "report.html", "papers.bib"].map((name) => join(scratchFolder(), name));
  writeFileSync(image, `P2 4 4 255 ${Array.from({ length: 16 }, (_, at) => 17 * at).join(" ")}`);
  const run = (...flags) => {
    const apps = ["--app", "multiply,Even mix=blend", "--app-set", "evenmix.alpha=0.5", "--image", image];
    const { status, stdout, stderr } = inexact(
      "compare",
      `${label}=mul/drum:width=4,k=2`,
      "mul/array:width=4",
      ...apps,
      ...flags,
    );
    expect(status, stderr).toBe(0);
    return stdout;
  };

  const latex = run("--show", "multiply.psnr,evenmix.psnr", "--latex", "--bibtex", papers, "--html", page);
  expect(latex).toContain(String.raw`\multicolumn{1}{c}{Multiply} & \multicolumn{1}{c}{Even mix}`);
  expect(latex).toContain(
    String.raw`=\textless{}b\textgreater{}\textbackslash{}input\{x\} \& 50\% (k=2)~\cite{hashemi2015drum}`,
  );
  expect(latex).toMatch(/Array~\S+ & \\textbf\{\\boldmath\$\\infty\$\}/);
  expect(readFileSync(papers, "utf8")).toContain("@inproceedings{hashemi2015drum,");
  expect(readFileSync(page, "utf8")).not.toContain("<b>");
  expect(readFileSync(page, "utf8")).toContain("<strong>∞</strong>");

  writeFileSync(papers, "@book{mine}");
  expect(inexact("compare", "add/rca", "--bibtex", papers).stderr).toContain("holds something else");

  const [ours, exact] = Papa.parse(run("--csv").trim(), { header: true }).data;
  expect([ours.label, exact["multiply.psnr"]]).toEqual([`'${label}`, "Infinity"]);
});

test("every paper of the catalogue has an entry, under a key of its own", () => {
  const citations = new Set(catalog().flatMap(({ id, citation }) => (id === "cell/table" ? [] : citation)));
  const titles = new Map();
  for (const citation of citations) {
    const { key, fields } = referenceOf(citation);
    for (const text of [fields.title, fields.year, fields.journal, fields.booktitle])
      expect(citation).toContain(text ?? "");
    expect(titles.get(key) ?? fields.title, key).toBe(fields.title);
    titles.set(key, fields.title);
  }
});

test("a tree is credited to its cell's paper", async () => {
  const [, ...entries] = bibtex(
    await compare("mul/compressor:width=4,cell=kong2,0112_1223_1223_2333", { threads: 1 }),
  ).split("\n\n");
  expect(entries.map((entry) => entry.split(",")[0])).toEqual([
    "@article{dadda1965schemes",
    "@article{kong2021compressors",
  ]);
  expect(entries[1]).toContain("author = {T. Kong and S. Li},");
  expect(entries[1]).toContain(
    "journal = {IEEE Trans. VLSI Systems},\n  volume = {29},\n  number = {10},\n  year = {2021},",
  );
});

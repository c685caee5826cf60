import { decode } from "fast-png";
import { expect, test } from "vitest";
import { textsOf } from "../support/svg.js";
import { withStandIns } from "../docs/exceptions.js";
import { blocksOf, commandsOf, TUTORIALS } from "../docs/manual.js";
import { useWorkspace } from "../docs/workspace.js";

const verilogOf = (page) => blocksOf(page).find(({ language }) => language === "verilog").code;
const { run } = useWorkspace({ "mine.v": verilogOf(TUTORIALS.verilog), "proposed.v": verilogOf(TUTORIALS.compressor) });
const contentOf = (file) => run(`cat ${file}`).stdout;

test("the first tutorial prints what it shows, and produces a circuit that is smaller and no worse", () => {
  const blocks = blocksOf(TUTORIALS.verilog);
  blocks.forEach(({ language, code }, at) => {
    if (language !== "sh") return;
    const { status, stdout, stderr } = run(withStandIns(code));
    expect(status, stderr).toBe(0);
    if (blocks[at + 1]?.language === "text") expect(stderr + stdout).toContain(blocks[at + 1].code);
  });

  const { circuits } = JSON.parse(run("inexact compare mine.v smaller.v --op mul --show med,wce,area --json").stdout);
  const [mine, smaller] = circuits.map(({ values }) => values);
  expect(smaller.med).toBeLessThanOrEqual(16);
  expect(smaller.wce).toBeLessThanOrEqual(255);
  expect(smaller.area).toBeLessThan(mine.area);
});

test("the second tutorial, as it is printed, gives a table, its references, a plot and an image", () => {
  const [cell, , image] = commandsOf(TUTORIALS.compressor).map((command) => {
    const { status, stdout, stderr } = run(command);
    expect(status, stderr).toBe(0);
    return stdout;
  });
  // It errs where x4 is 1 and the other pins have odd parity: 1/4 · 7/16.
  expect(cell).toMatch(/er +10\.9375%/);

  const rows = contentOf("table.tex")
    .split("\\midrule\n")[1]
    .split("\n")
    .filter((line) => line.includes("&"))
    .map((line) => line.split(" \\\\")[0].trim().split(" & "));
  const names = rows.map(([name]) => name.split("~")[0]);
  expect(names.join(" ")).toBe(
    "Exact Proposed Momeni2 Yang1 Yang2 Akbari3 Akbari4 Ha-Lee Ahmadinejad Sabetzadeh Strollo2 Kong2",
  );
  expect(rows.map(({ length }) => length)).toEqual(names.map(() => 10));
  expect(rows[names.indexOf("Yang1")][2]).toMatch(/^\\textbf/);
  const cited = rows.flatMap(([name]) => /\\cite\{(\w+)\}/.exec(name)?.[1] ?? []);
  expect(cited).toHaveLength(11);
  expect(contentOf("rivals.bib").match(/(?<=^@\w+\{)\w+/gm)).toEqual([...new Set(cited)]);

  expect(textsOf(contentOf("front.svg"))).toEqual(expect.arrayContaining(names.slice(1)));
  expect(image).toContain(`${rows[1][7]} dB`);
  expect(decode(Buffer.from(run("base64 product.png").stdout, "base64")).width).toBeGreaterThanOrEqual(3 * 512);
});

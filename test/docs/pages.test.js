import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import * as kit from "../../src/blocks/index.js";
import { catalog } from "../../src/index.js";
import { inexactJson } from "../support/cli.js";
import { NOT_RUN, STAND_INS } from "./exceptions.js";
import { blocksOf, commandsOf, isProgram, PAGES, read, ROOT } from "./manual.js";

test.each(PAGES)("%s links only to files that exist", (page) => {
  const links = read(page).match(/(?<=\]\()(?!https?:|#)[^)#\s]+/g) ?? [];
  expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
});

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  (read(page).match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES.filter((page) => page !== "docs/api.md"))("%s links only to headings that exist", (page) => {
  const links = [...read(page).matchAll(/\]\(([\w/-]+\.md)?#([^)]+)\)/g)];
  const broken = links.filter(
    ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README links to every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("every block is in a language that the tests run, or is data", () => {
  const languages = new Set(PAGES.flatMap(blocksOf).map(({ language }) => language));
  expect(["sh", "js", "ts", "text", "json", "verilog", "latex", ""]).toEqual(expect.arrayContaining([...languages]));
});

test("every exception is still needed", () => {
  const programs = PAGES.flatMap((page) => blocksOf(page).filter((block) => isProgram(page, block)));
  const code = [...PAGES.flatMap(commandsOf), ...programs.map(({ code }) => code)];
  expect([...NOT_RUN, ...STAND_INS].filter(([pattern]) => !code.some((text) => pattern.test(text)))).toEqual([]);
});

test("the kit's commands give the figures of its program", () => {
  const [{ cell }, { metrics }] = commandsOf("docs/kit.md").map((line) => inexactJson(...line.split(" ").slice(1)));
  const guide = read("docs/kit.md");
  expect(guide).toContain(`er = ${cell.er}, bias = ${cell.bias}`);
  expect(guide).toContain(`stage 1: er ${metrics.er.toFixed(4)}, med ${metrics.med.toFixed(1)}, wce ${metrics.wce}`);
});

test("the kit's page names every export of inexact/blocks", () => {
  expect(Object.keys(kit).filter((name) => !new RegExp(`\`${name}[\`(]`).test(read("docs/kit.md")))).toEqual([]);
});

test("the catalogue's page names real designs, and leaves out only missing ones", () => {
  const ids = catalog().map(({ id }) => id);
  const parts = read("docs/catalog.md").split("## Left out");
  const [present, leftOut] = parts.map((part) => part.match(/(?<=`)[a-z]+\/[\w-]+(?=`)/g));
  expect(present.filter((id) => !ids.includes(id))).toEqual([]);
  expect(leftOut.filter((id) => ids.includes(id))).toEqual([]);
});

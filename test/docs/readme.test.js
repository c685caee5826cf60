import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, scratchFolder } from "../support/cli.js";

const ROOT = new URL("../../", import.meta.url);
const read = (page) => readFileSync(new URL(page, ROOT), "utf8");
const blocksIn = (page, language) => read(page).match(new RegExp(`(?<=^\`\`\`${language}\n)[^]*?(?=^\`\`\`)`, "gm"));
const runProgram = (input) =>
  execFileSync(process.execPath, ["--input-type=module"], { input, cwd: ROOT, encoding: "utf8" });
const PAGES = ["README.md", ...readdirSync(new URL("docs", ROOT)).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

test("the README's commands run, one after the other", () => {
  const commands = blocksIn("README.md", "sh")
    .join("")
    .match(/(?<=npx inexact )[^#\n]*/g);
  const cwd = scratchFolder();
  expect(commands.length).toBeGreaterThan(5);
  for (const command of commands) {
    const args = command.trim().replaceAll('"', "").split(/ +/);
    const { status, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8" });
    expect(status, `${command}: ${stderr}`).toBe(0);
  }
});

test("the README's program prints what it says", () => {
  expect(runProgram(blocksIn("README.md", "js")[0])).toBe(blocksIn("README.md", "text")[0]);
});

test.each(blocksIn("docs/metrics.md", "js"))("program %# of the page on the report runs", (program) => {
  expect(runProgram(program)).toBe("");
});

test.each(PAGES)("%s links only to files that exist", (page) => {
  const links = read(page).match(/(?<=\]\()(?!https?:|#)[^)#\s]+/g) ?? [];
  expect(links.filter((link) => !existsSync(new URL(link, new URL(page, ROOT))))).toEqual([]);
});

test("the README links to every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

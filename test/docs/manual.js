// The pages of the manual, and the code in them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

/** Their commands build on each other, and have tests of their own in test/system. */
export const TUTORIALS = { verilog: "docs/tutorial.md", compressor: "docs/tutorial-compressor.md" };

export const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** The fenced blocks of a page, each with the last line of prose before it. */
export const blocksOf = (page) =>
  [...read(page).matchAll(/^ *```(\w*)\n([^]*?)^ *```$/gm)].map(({ 1: language, 2: code, index, input }) => ({
    language,
    code,
    lead: input.slice(0, index).trimEnd().split("\n").at(-1),
  }));

/** Each line of a page's `sh` blocks, without its comment. A block that is a script is one command. */
export const commandsOf = (page) =>
  blocksOf(page)
    .filter(({ language }) => language === "sh")
    .flatMap(({ code }) => (code.startsWith("#!") ? [code] : code.replaceAll("\\\n", "").split("\n")))
    .map((command) => command.replace(/(^| +)# .*/, "").trim())
    .filter(Boolean);

/** The programs of a page. In the API reference these are the examples: its other blocks are declarations. */
export const isProgram = (page, { language, lead }) =>
  ["js", "ts"].includes(language) && (page !== "docs/api.md" || lead === "Example:");

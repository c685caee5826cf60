import { describe, expect, test } from "vitest";
import { cell, library } from "../support/liberty.js";
import { NEEDS_REDIS, withStandIns } from "./exceptions.js";
import { blocksOf, isProgram, PAGES, read } from "./manual.js";
import { useWorkspace } from "./workspace.js";

const BASICS = 'import { analyze, design } from "inexact";';
const PHOTO = 'import { readFileSync } from "node:fs"; const bytes = readFileSync("photo.png");';
const IN_A_PAGE = 'globalThis.location = new URL("file:///index.html");';
const CELLS = library("cells", [
  cell("INV", 1, "A", { Y: "!A" }),
  cell("NAND", 2, "AB", { Y: "!(A B)" }),
  cell("lpflow_INV", 1, "A", { Y: "!A" }),
]);
const everyExport = Object.entries(JSON.parse(read("package.json")).exports)
  .filter(([, { types }]) => types)
  .map(([path]) => `Object.assign(globalThis, await import("inexact${path.slice(1)}"));`);

/** What a page's fragments leave to the reader. */
const GIVEN = {
  "docs/api.md": `${everyExport.join("")} ${PHOTO} ${IN_A_PAGE}
    const image = await decodeImage({ name: "photo.png", content: bytes });
    const error = await parseCircuit({ name: "empty.blif", content: "" }).catch((thrown) => thrown);
    const content = (await import("node:zlib")).gzipSync(${JSON.stringify(CELLS.content)});
    const exact = design("mul/dadda:width=4");`,
  "docs/applications.md": `${PHOTO} const [pixels, a, b] = [[1, 2], [3, 4], [5, 6]];`,
  "docs/embedding.md": IN_A_PAGE,
  "docs/explore.md": `${BASICS} const [myCircuit, savedOutcomes] = [design("mul/udm:width=8"), []];
    const [qualityOf, save] = [(circuit) => circuit.name.length, () => {}];`,
  "docs/inputs.md": `${BASICS} const [circuit, rows] = [design("mul/mitchell:width=16"), [[3, 5]]];`,
  "docs/methods.md": BASICS,
};

/** One program, in which each block sees the names of those before it and may use them again. */
const joined = (blocks) =>
  blocks
    .reduceRight((later, code) => `${code}\n{\n${later}}`, "")
    .replace(/import (\{[^}]*\}) from ("[^"]*")/g, (_, names, from) => `const ${names} = await import(${from})`);

describe("the programs run, and print what follows them", () => {
  const { run } = useWorkspace();

  test.each(PAGES.filter((page) => blocksOf(page).some((block) => isProgram(page, block))))("%s", (page) => {
    const blocks = blocksOf(page);
    const programs = blocks.filter((block) => isProgram(page, block) && !NEEDS_REDIS.test(block.code));
    const outputs = blocks.filter(({ language }, at) => language === "text" && programs.includes(blocks[at - 1]));
    const program = joined([GIVEN[page] ?? "", ...programs.map(({ code }) => withStandIns(code))]);
    const { status, stdout, stderr } = run("node --input-type=module", program);
    expect(status, stderr).toBe(0);
    expect(stdout).toBe(outputs.map(({ code }) => code).join(""));
  });
});

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as blocks from "../../src/blocks/index.js";
import { catalog } from "../../src/index.js";
import { inexact, inexactJson } from "../support/cli.js";

const ROOT = new URL("../../", import.meta.url);
const [kit, catalogue] = ["kit", "catalog"].map((page) => readFileSync(new URL(`docs/${page}.md`, ROOT), "utf8"));

const codeIn = (page, language) => page.match(new RegExp(`(?<=^\`\`\`${language}\n)[^]*?(?=^\`\`\`)`, "gm")).join("");
const commandsIn = (page) =>
  codeIn(page, "sh")
    .match(/(?<=^inexact )[^#\n]*/gm)
    .map((line) => line.trim().split(" "));

test("the guide's program prints what the guide says", () => {
  const options = { input: codeIn(kit, "js"), cwd: ROOT, encoding: "utf8" };
  expect(execFileSync(process.execPath, ["--input-type=module"], options)).toBe(codeIn(kit, "text"));
});

test("the guide's commands give the figures of its program", () => {
  const [{ cell }, { metrics }] = commandsIn(kit).map((command) => inexactJson(...command));
  expect(kit).toContain(`er = ${cell.er}, bias = ${cell.bias}`);
  expect(kit).toContain(`stage 1: er ${metrics.er.toFixed(4)}, med ${metrics.med.toFixed(1)}, wce ${metrics.wce}`);
});

test("the guide names every export of inexact/blocks", () => {
  expect(Object.keys(blocks).filter((name) => !kit.includes(`\`${name}\``))).toEqual([]);
});

test("the catalogue's page names real designs, and leaves out only missing ones", () => {
  const ids = catalog().map(({ id }) => id);
  const [present, leftOut] = catalogue.split("## Left out").map((part) => part.match(/(?<=`)[a-z]+\/[\w-]+(?=`)/g));
  expect(present.filter((id) => !ids.includes(id))).toEqual([]);
  expect(leftOut.filter((id) => ids.includes(id))).toEqual([]);
});

test("the commands on the catalogue's page run", () => {
  for (const command of commandsIn(catalogue)) expect(inexact(...command).status, command.join(" ")).toBe(0);
});

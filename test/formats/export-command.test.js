import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";

test("an exported file is read back with flags", () => {
  const file = join(scratchFolder(), "my adder.aag");
  expect(inexactJson("export", "add/rca:width=4", "-o", file)).toMatchObject({ format: "aiger", operands: ["a", "b"] });
  expect(readFileSync(file, "utf8")).toMatch(/^aag /);
  expect(inexactJson("eval", file, "7", "--set", "a=0x9").result).toBe("16");
});

test("a file is replaced whole or not at all, through a link too", () => {
  const folder = scratchFolder();
  const [file, link] = ["table.npy", "link.npy"].map((name) => join(folder, name));
  writeFileSync(file, "old");
  symlinkSync(file, link);
  expect(inexact("export", "add/rca:width=32", "-o", link)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("entries"),
  });
  expect(readFileSync(file, "utf8")).toBe("old");
  expect(inexact("export", "add/rca:width=2", "-o", link).status).toBe(0);
  expect([readFileSync(file).length, lstatSync(link).isSymbolicLink(), readdirSync(folder).length]).toEqual([
    128 + 16 * 4,
    true,
    2,
  ]);
});

test.each([
  [["export", "add/rca"], "say what to write with --format"],
  [["export", "add/rca", "-o", "no/such/folder.v"], "cannot write no/such/folder.v: there is no such file or folder"],
  [["export", "missing.v", "--format", "c"], "cannot read missing.v: there is no such file or folder"],
])("%j fails with status 2", (args, message) => {
  expect(inexact(...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(`error: ${message}`),
  });
});

import { expect, test } from "vitest";
import { catalog } from "../../src/index.js";
import { inexact, inexactJson } from "../support/cli.js";

test("list gives the whole catalogue, as text and as JSON", () => {
  const firstWords = inexact("list")
    .stdout.split("\n")
    .map((line) => line.split(" ")[0]);
  expect(firstWords).toEqual(expect.arrayContaining(catalog().map(({ id }) => id)));
  expect(inexactJson("list")).toEqual(catalog());
});

test("list keeps the designs that have every word, and --long adds citations and ranges", () => {
  expect(inexactJson("list", "cell/", "MOMENI's").map(({ id }) => id)).toEqual(["cell/momeni1", "cell/momeni2"]);
  expect(inexact("list", "--long", "mul/", "Mahdiani").stdout).toMatch(/Lucas[^]*vbl=16[^]*from 0 to 31; default 16/);
});

test.each([
  ["list", "mul/bma"],
  ["show", "mul/bma"],
])("%s of an unknown design suggests the nearest", (...args) => {
  expect(inexact(...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining('Did you mean "mul/bam"?'),
  });
});

test("show gives the parameters' values, with ranges that follow from them", () => {
  const shown = inexactJson("show", "mul/bam:vbl=3,width=4", "--no-diagram");
  expect(shown).toMatchObject({ id: "mul/bam", fidelity: "reproduced", values: { width: "4", vbl: "3", hbl: "0" } });
  expect(shown.parameters[1]).toMatchObject({ name: "vbl", range: "an integer from 0 to 7", default: "4" });
  expect(shown.outputs).toEqual([{ name: "result", width: 8, signed: false }]);
  expect(shown.gates.and).toBe(4 + 3 + 2 + 1);
  expect(shown).not.toHaveProperty("diagram");
});

test("show draws the dot diagram of Dadda's 4×4 tree", () => {
  const { stdout } = inexact("show", "mul/dadda:width=4");
  expect(stdout).toMatch(/unused inputs +0\nstages +2\nfinal adder +6 bits/);
  expect(stdout).toContain(`
column
  7 6 5 4 3 2 1 0
stage 1: 2 half-adder (H)
    . . H H . . .
      . H H . .
        . . .
          .
stage 2: 1 half-adder (H), 3 full-adder (F)
    . F F F H . .
      F F F H .
      F F F .
final adder: 6 bits
    . . . . . . .
    . . . . . .
`);
});

test("show draws trees of one shape once", () => {
  const { diagram, structure } = inexactJson("show", "mul/icm:width=8");
  expect(structure.cells.lin42).toBe(4);
  expect(diagram.match(/^tree.*/gm)).toEqual(["tree 1, 4 times", "tree 2"]);
});

test.each(["list", "show"])("the help of %s has examples that run", (command) => {
  const examples = inexact(command, "--help").stdout.match(/(?<=^ {2}inexact ).*/gm);
  for (const example of examples) expect(inexact(...example.split(" ")).status, example).toBe(0);
});

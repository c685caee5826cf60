import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";

function fileOf(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const SUM = ".names a b s[0]\n10 1\n01 1\n";
const model = (name, inputs, outputs, gates) =>
  `.model ${name}\n.inputs ${inputs}\n.outputs ${outputs}\n${gates}.end\n`;
const EXACT = model("exact", "a b", "s[0] s[1]", `${SUM}.names a b s[1]\n11 1\n`);
const NO_CARRY = model("lossy", "a b", "s[0] s[1]", `${SUM}.names s[1]\n`);

test("the reference passes over the names that only the design has", { timeout: 120_000 }, () => {
  const source = `module gated #(parameter K = 0) (input en, input [1:0] p, q, output [2:0] y);
    assign y = en ? (p + q) >> K << K : 0;
  endmodule`;
  const reference = fileOf("golden.v", "module golden(input [1:0] a, b, output [2:0] s); assign s = a + b; endmodule");
  const flags = "--top gated --param K=1 --set en=1 --operands p,q --result y --op add".split(" ");
  // Half of the 16 sums are odd.
  const { sums } = inexactJson("analyze", fileOf("gated.v", source), ...flags, "--against", reference);
  expect(sums).toMatchObject({ wrong: "8", signed: "-8" });
});

test("a wrong name is refused when it can only be meant for the reference", () => {
  const file = fileOf("exact.blif", EXACT);
  for (const flags of [
    ["add/loa:width=1,k=0", "--top", "exatc"],
    [file, "--against-top", "exatc"],
  ])
    expect(inexact("analyze", ...flags, "--against", file).stderr).toContain('there is no module "exatc"');
});

test("two modules of one file can be compared", () => {
  const file = fileOf("both.blif", NO_CARRY + EXACT);
  const report = inexactJson(
    "analyze",
    file,
    "--top",
    "lossy",
    "--against",
    file,
    "--against-top",
    "exact",
    "--op",
    "add",
  );
  expect(report).toMatchObject({ equal: false, worst: { operands: ["1", "1"], exact: "2", actual: "0" } });
});

test("a note names what is not compared", () => {
  const other = model("other", "a b", "s[0] s[1] flag", `${SUM}.names a b s[1]\n11 1\n.names a flag\n1 1\n`);
  const files = [fileOf("exact.blif", EXACT), "--against", fileOf("other.blif", other)];
  const { stderr } = inexact("analyze", ...files, "--op", "add", "--result", "s");
  expect(stderr).toContain("and not flag of other");
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";

function fileOf(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test("a silent miss gives its input and status 1", () => {
  // A half adder that guesses no carry, and never raises its flag.
  const gates =
    ".names a b s[0]\n10 1\n01 1\n.names a b s[1]\n11 1\n.names s[0] spec[0]\n1 1\n.names spec[1]\n.names slow";
  const file = fileOf(
    "guess.blif",
    `.model guess\n.inputs a b\n.outputs s[0] s[1] spec[0] spec[1] slow\n${gates}\n.end\n`,
  );
  const { status, stderr } = inexact("latency", file, "--op", "add");
  expect(stderr).toContain("silent miss: a=1, b=1");
  expect(status).toBe(1);
});

test("eval and traces take decimal numbers and bit patterns", () => {
  expect(inexactJson("eval", "fpmul/exact", "-1.5", "0x40000000")).toMatchObject({
    result: String(0xc0400000),
    decimal: { result: "-3" },
  });
  const trace = fileOf("trace.csv", "a,b\n1.5,0x40000000\n3,-2.5e3\ninf,2\n0,7\n");
  expect(inexactJson("analyze", "fpmul/mpm", "--inputs", trace)).toMatchObject({
    normal: 2,
    errors: { real: { er: 0 } },
    special: { infinity: { inputs: 1 }, zero: { inputs: 1 } },
  });
});

test.each([
  ["--shard", "1/2"],
  ["--checkpoint", "kept.json"],
  ["--html", "report.html"],
])("%s is refused in floating point", (flag, value) => {
  const { status, stderr } = inexact("analyze", "fpmul/spm", flag, value);
  expect(stderr).toContain(`${flag} is for integer circuits`);
  expect(status).toBe(2);
});

test("--method exhaustive sweeps in floating point, or refuses", () => {
  const sweep = ["analyze", "fpmul/exact:width=16", "--method", "exhaustive"];
  expect(inexactJson(...sweep, "--distribution", "1..9")).toMatchObject({ method: "exhaustive", inputs: 81 });
  expect(inexact(...sweep).status).toBe(2);
});

test("--protect puts the cost beside the gain", () => {
  const report = inexactJson("faults", "mul/array:width=3", "--protect", "tmr");
  const [bare, tripled] = [report.baseline, ...report.protected];
  expect(tripled.cost.area).toBeGreaterThan(2.9 * bare.cost.area);
  expect(tripled.every.exposure).toBeLessThan(bare.every.exposure);
});

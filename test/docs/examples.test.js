import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inexactJson, scratchFolder } from "../support/cli.js";
import { ROOT } from "./manual.js";

const node = (args) => execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8", stdio: "pipe" });

test("the script gives the command's figures", () => {
  const { mred } = inexactJson("analyze", "mul/sdlc:width=8,depth=3").metrics;
  expect(node(["examples/analyze.js"])).toContain(`depth 3: MRED ${(100 * mred).toFixed(2)}%`);
});

test("the search writes Verilog that keeps its bound and is smaller than the exact multiplier", () => {
  const file = join(scratchFolder(), "small.v");
  writeFileSync(file, node(["examples/search.js"]));
  expect(inexactJson("analyze", file, "--op", "mul").metrics.wce).toBeLessThanOrEqual(64);
  expect(inexactJson("cost", file).area).toBeLessThan(0.9 * inexactJson("cost", "mul/dadda:width=6").area);
});

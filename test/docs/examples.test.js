import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inexactJson, scratchFolder } from "../support/cli.js";

const ROOT = new URL("../../", import.meta.url);
const node = (args, input) =>
  execFileSync(process.execPath, args, { cwd: ROOT, input, encoding: "utf8", stdio: "pipe" });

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

test("the first program of the page on embedding prints what the page says", () => {
  const [, program, output] = /```js\n([^]*?)```[^]*?```text\n([^]*?)```/.exec(
    readFileSync(new URL("docs/embedding.md", ROOT), "utf8"),
  );
  expect(node(["--input-type=module"], program)).toBe(output);
});

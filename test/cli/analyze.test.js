import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { progressLine } from "../../src/cli/runs/long-run.ts";
import { BIN, inexact, inexactJson, scratchFolder } from "../support/cli.js";

test("the table spells out the worst input", () => {
  const { status, stdout } = inexact("analyze", "mul/trum:width=4,k=1");
  expect(status).toBe(0);
  expect(stdout).toMatch(/wce +29 +worst-case error/);
  expect(stdout).toContain("a = 15, b = 15 gives 196 in place of 225 (error -29)");
});

test("JSON has integers as decimal strings, and notes go to standard error", () => {
  const { stdout, stderr } = inexact("analyze", "add/loa:width=8,k=3", "--explain", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ inputs: "65536", sums: { wrong: String(65536 * (1 - 0.75 ** 3)) } });
  expect(stderr).toMatch(/^plan: .+\ntime expected: /);
});

test("a 16x16 multiplier is swept over all 2^32 inputs, to the closed form, on any number of threads", () => {
  const [one, two] = ["1", "2"].map((threads) => inexactJson("analyze", "mul/trum:width=16,k=4", "--threads", threads));
  expect(two).toEqual(one);
  const [whole, kept] = [(65535n * 65536n) / 2n, (65535n * 65536n) / 2n - (65536n * 15n) / 2n];
  expect(one).toMatchObject({
    inputs: String(2 ** 32),
    sums: { signed: String(kept ** 2n - whole ** 2n), absolute: String(whole ** 2n - kept ** 2n) },
    metrics: { wce: 65535 ** 2 - 65520 ** 2, wcre: 1 },
  });
});

test("without Wasm the fallback gives the same figures, and says why", async () => {
  const child = spawn(process.execPath, ["--jitless", BIN, "analyze", "mul/sdlc:width=4", "--json"]);
  const report = JSON.parse((await child.stdout.toArray()).join(""));
  expect(report).toMatchObject({ backend: "js", fallbackReason: "this runtime has no Wasm SIMD" });
  expect(report.sums).toEqual(inexactJson("analyze", "mul/sdlc:width=4").sums);
});

test.each([
  [["mul/sdcl"], 'Did you mean "mul/sdlc"?'],
  [["mul/sdlc:widht=8"], 'Did you mean "width"?'],
  [["mul/sdlc:depth=99"], "got 99"],
  [["no-such-file.v"], "no-such-file.v"],
  [["mul/sdlc", "--threads", "many"], "whole number"],
  [["mul/sdlc:width=32", "--method", "exhaustive"], "2^64 inputs"],
])("analyze %j ends with status 2 and no stack trace", (args, message) => {
  const { status, stdout, stderr } = inexact("analyze", ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each(["1", "2"])("Ctrl-C ends a sweep on %s thread(s) cleanly", async (threads) => {
  const args = ["analyze", "mul/am2:width=16", "--backend", "js", "--explain", "--threads", threads];
  const child = spawn(process.execPath, [BIN, ...args]);
  let messages = "";
  child.stderr.on("data", (text) => (messages += text));
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([130, null]);
  expect(messages).toMatch(/interrupted\n$/);
});

test("the progress bar shows the share done and the time left", () => {
  expect(progressLine({ done: 0.5, secondsLeft: 11.2 })).toBe(`${"█".repeat(15)}${"░".repeat(15)}  50%  12 s left`);
});

test("a chart takes its breakdown from the report where that is exact", () => {
  const chart = join(scratchFolder(), "bits.svg");
  const headingWith = (...flags) => {
    expect(inexact("analyze", "add/loa:width=24,k=4", "--svg", `bits=${chart}`, ...flags).status).toBe(0);
    return /Exact, over|Estimated from/.exec(readFileSync(chart, "utf8"))[0];
  };
  expect(headingWith("--metrics", "er")).toBe("Estimated from");
  expect(headingWith("--metrics", "er", "--bit-errors")).toBe("Exact, over");
});

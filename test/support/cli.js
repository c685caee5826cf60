import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { BIN } from "./processes.js";

export { BIN };

/** Runs the built command. */
export function inexact(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

export function inexactJson(...args) {
  const { status, stdout, stderr } = inexact(...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A folder that lasts for the current test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "inexact-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

import { spawnSync } from "node:child_process";

/** Runs a system tool and returns its output. A missing tool fails the test with the name of its Debian package. */
export function runTool({ command, debianPackage }, args, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error?.code === "ENOENT") throw new Error(`${command} is missing: install the package ${debianPackage}`);
  if (error || status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr + stdout}`);
  return stdout;
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { BIN } from "./cli.js";

/** Runs `inexact playground` on a free port. */
export async function startPlayground(bin = BIN) {
  const child = spawn(process.execPath, [bin, "playground", "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  const exit = once(child, "exit");
  const [output] = await Promise.race([once(child.stdout, "data"), exit]);
  const [url] = /http:\S+/.exec(output) ?? [];
  if (!url) throw new Error(`the playground did not start: ${output}`);
  return { url, stop: () => (child.kill(), exit) };
}

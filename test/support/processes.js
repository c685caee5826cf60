import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const BIN = fileURLToPath(new URL("../../build/dist/cli.cjs", import.meta.url));

export async function eventually(holds) {
  while (!(await holds())) await sleep(10);
}

/** Processes that run beside a test or a benchmark, until `stopAll`. */
export class Processes {
  #children = [];
  #folders = [];

  start(command, args, options) {
    const child = spawn(command, args, options);
    const run = { stdout: "", stderr: "", hasEnded: false };
    for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (run[stream] += text));
    run.ended = once(child, "close")
      .then(([status]) => status)
      .catch((error) => void (run.stderr += error.message))
      .finally(() => (run.hasEnded = true));
    run.kill = (signal = "SIGKILL") => (child.kill(signal), run.ended);
    run.says = (pattern) =>
      eventually(() => {
        if (pattern.test(run.stdout + run.stderr)) return true;
        if (run.hasEnded) throw new Error(`${command} ended without saying ${pattern}: ${run.stderr}${run.stdout}`);
      });
    this.#children.push(run);
    return run;
  }

  inexact(...args) {
    return this.start(process.execPath, [BIN, ...args]);
  }

  async worker(url, threads = 1) {
    const worker = this.inexact("worker", "--redis", url, "--threads", String(threads));
    await worker.says(/working for/);
    return worker;
  }

  /** A Redis of its own on loopback. `start` brings it back after `kill`, on the same port and from the same files. */
  async redis(...settings) {
    const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), "inexact-redis-"))];
    this.#folders.push(folder);
    let server;
    const start = async () => {
      const where = ["--bind", "127.0.0.1", "--port", String(port), "--dir", folder];
      server = this.start("redis-server", [...where, "--save", "", ...settings]);
      await server.says(/Ready to accept connections/).catch((error) => {
        throw /ENOENT/.test(error.message)
          ? new Error("redis-server is missing: install the package redis-server")
          : error;
      });
    };
    await start();
    return { port, url: `redis://127.0.0.1:${port}`, start, kill: () => server.kill() };
  }

  async stopAll() {
    await Promise.all(this.#children.splice(0).map((run) => run.kill()));
    for (const folder of this.#folders.splice(0)) rmSync(folder, { recursive: true, force: true });
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

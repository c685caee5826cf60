import { spawn, type ChildProcess } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { lateError, usualSeconds } from "../formats/deadline.js";
import { execute, missingYosys, type Yosys, type YosysJob, type YosysResult } from "../formats/yosys/run.js";
import { sum } from "../support/arrays.js";

/** How long the process waits for another job before it gives its few hundred megabytes back. */
const IDLE_MILLISECONDS = 2000;

/**
 * Yosys gets a process of its own for the sake of these V8 flags, which would slow our kernels: optimising and
 * validating 30 MB of Wasm takes longer than most designs take to read. The process keeps its own time, so it ends
 * even if its parent is killed.
 */
const serverSource = (url: string): string => `
  import { setFlagsFromString } from "node:v8";
  import { runInNewContext } from "node:vm";
  setFlagsFromString("--liftoff --no-wasm-tier-up --no-wasm-dynamic-tiering --wasm-lazy-validation");
  const execute = ${execute.toString()};
  const loading = import(${JSON.stringify(url)}).then(async ({ runYosys }) => (await runYosys(), runYosys));
  process.on("message", async ({ job, timeout }) => {
    const runYosys = await loading;
    let result = "late";
    try {
      result = runInNewContext("run()", { run: () => execute(runYosys, job) }, { timeout });
    } catch (error) {
      if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    }
    process.send(result);
  });`;

let server: ChildProcess | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let lastJob: Promise<unknown> = Promise.resolve();

/** Runs Yosys in another process, one job at a time, and ends a job that takes longer than `seconds`. */
export function yosysInProcess(seconds?: number): Yosys {
  return (job) => {
    const bytes = sum(Object.values(job.files).map(({ length }) => length));
    const result = lastJob.then(() => submit(job, job.seconds ?? seconds ?? usualSeconds(bytes)));
    lastJob = result.catch(() => undefined);
    return result;
  };
}

async function submit(job: YosysJob, seconds: number): Promise<YosysResult> {
  clearTimeout(idleTimer);
  const child = server?.connected ? server : (server = start());
  child.ref();
  child.channel?.ref();
  const answer = await new Promise<YosysResult | "late">((resolve) => {
    const fail = (cause: unknown): void =>
      resolve({ ok: false, output: "", messages: `its process ended: ${String(cause)}` });
    child.once("message", resolve).once("error", fail);
    child.once("exit", (code, signal) => fail(signal ?? `status ${code}`));
    child.send({ job, timeout: Math.ceil(1000 * seconds) });
  });
  child.removeAllListeners("message").removeAllListeners("error").removeAllListeners("exit").unref();
  child.channel?.unref();
  idleTimer = setTimeout(() => child.connected && child.disconnect(), IDLE_MILLISECONDS).unref();
  if (answer !== "late") return answer;
  if (job.seconds !== undefined) return { ok: false, output: "", messages: "", isLate: true };
  throw lateError("Yosys", seconds);
}

function start(): ChildProcess {
  let url: string;
  try {
    url = pathToFileURL(createRequire(import.meta.url).resolve("@yowasp/yosys")).href;
  } catch (cause) {
    throw missingYosys(cause);
  }
  // Yosys recurses as deep as an expression is long.
  return spawn(process.execPath, ["--stack-size=6000", "--input-type=module", "--eval", serverSource(url)], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
  });
}

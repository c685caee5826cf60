// What differs between Node and a browser. Node's modules are reached at run time, so that no bundler looks for them.
import { configuration } from "../support/configuration.js";
import type { Job } from "./job.js";

export type Order = { job: Job; module?: WebAssembly.Module } | { shard: number; input?: unknown };

export type Reply = { shard: number; result: unknown } | { error: unknown };
export type Listener = (reply: Reply) => void;

/** What a thread runs. Where a page must start its workers from `inexact/worker`, the name picks the script in that file. */
export interface Script {
  readonly name: string;
  readonly source: string;
}

export interface Thread {
  send(order: Order): void;
  /** Whether Node waits for the thread before it exits. It does at first. */
  holdProcess(holds: boolean): void;
  stop(): void;
}

export function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

export function hasThreads(): boolean {
  return globalThis.process?.getBuiltinModule !== undefined || typeof Worker === "function";
}

export function startThread(script: Script, listener: Listener): Thread {
  const nodeThreads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (!nodeThreads) return startWebWorker(script, listener);
  // The host's flags, such as --input-type, are not meant for this script.
  const worker = new nodeThreads.Worker(script.source, { eval: true, execArgv: [] });
  worker.on("message", listener);
  worker.on("error", (error) => listener({ error }));
  worker.on("exit", (code) => listener({ error: new Error(`a worker thread ended early, with status ${code}`) }));
  return {
    send: (order) => worker.postMessage(order),
    holdProcess: (holds) => (holds ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}

function startWebWorker({ name, source }: Script, listener: Listener): Thread {
  const url = configuration.workerUrl ?? URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url, { name });
  const cannotStart = configuration.workerUrl
    ? `it could not start from ${url}`
    : "it could not start; under a content-security policy, give configure a workerUrl";
  worker.onmessage = ({ data }: MessageEvent<Reply>) => listener(data);
  worker.onerror = ({ message }) => listener({ error: new Error(`a worker failed: ${message || cannotStart}`) });
  return {
    send: (order) => worker.postMessage(order),
    holdProcess() {},
    stop() {
      worker.terminate();
      if (url !== configuration.workerUrl) URL.revokeObjectURL(url);
    },
  };
}

/** Lets timers, signals and rendering run. */
export function yieldToEvents(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === "function" ? setImmediate : setTimeout)(() => resolve()));
}

import { configure, type Progress } from "inexact";
import type { Context, News, Order } from "./protocol.js";
import { TASKS, type TaskName } from "./tasks.js";

const PROGRESS_EVERY_MS = 100;

const tell = (news: News): void => postMessage(news);
let controller = new AbortController();

async function run(name: TaskName, input: unknown): Promise<void> {
  const task = TASKS[name] as (input: unknown, context: Context<unknown>) => Promise<unknown>;
  controller = new AbortController();
  let lastTold = performance.now();
  const onProgress = (progress: Progress): void => {
    if (performance.now() - lastTold < PROGRESS_EVERY_MS) return;
    lastTold = performance.now();
    tell({ progress });
  };
  try {
    const value = await task(input, { signal: controller.signal, show: (value) => tell({ value }), onProgress });
    tell({ value, isDone: true });
  } catch (error) {
    tell({ error: error instanceof Error ? error.message : String(error), isDone: true });
  }
}

configure({ yosysUrl: "yosys/bundle.js" });
addEventListener("message", ({ data }: MessageEvent<Order>) =>
  data === "stop" ? controller.abort() : void run(data.task as TaskName, data.input),
);

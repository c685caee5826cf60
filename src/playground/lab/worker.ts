import { configure, InexactError, type Progress } from "inexact";
import { messageOf } from "../fields.js";
import type { Context, News, Order } from "./protocol.js";
import { TASKS, type TaskName } from "./tasks.js";

const PROGRESS_EVERY_MS = 100;

const NO_YOSYS =
  "Yosys, which reads Verilog, could not be downloaded: the connection failed, or this site has no copy.";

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
    const lacksYosys = error instanceof InexactError && error.code === "dependency" && error.message.includes("Yosys");
    // A browser throws a TypeError for a script that it could not fetch.
    tell({
      error: lacksYosys ? NO_YOSYS : messageOf(error),
      mayPass: lacksYosys || error instanceof TypeError,
      isDone: true,
    });
  }
}

configure({ yosysUrl: "yosys/bundle.js" });
addEventListener("message", ({ data }: MessageEvent<Order>) =>
  data === "stop" ? controller.abort() : void run(data.task as TaskName, data.input),
);

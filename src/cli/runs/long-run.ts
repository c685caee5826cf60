import type { Progress, RunOptions } from "../../runtime/pool.js";
import { formatDuration } from "../../support/format.js";

/** The user pressed Ctrl-C, or the process was told to end. */
export class Interrupted extends Error {
  constructor(readonly signal: "SIGINT" | "SIGTERM") {
    super("interrupted");
  }
}

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

/** Runs `work` with a progress bar on a terminal, and stops it cleanly on Ctrl-C. A second Ctrl-C ends the process. */
export async function longRun<T>(work: (options: Pick<RunOptions, "signal" | "onProgress">) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (signal: "SIGINT" | "SIGTERM"): void => controller.abort(new Interrupted(signal));
  let nextDraw = performance.now() + QUIET_MS;
  let isDrawn = false;
  const onProgress = (progress: Progress): void => {
    if (performance.now() < nextDraw || !process.stderr.isTTY) return;
    nextDraw = performance.now() + REDRAW_MS;
    isDrawn = true;
    process.stderr.write(CLEAR_LINE + progressLine(progress));
  };

  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    return await work({ signal: controller.signal, onProgress });
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    if (isDrawn) process.stderr.write(CLEAR_LINE);
  }
}

export function progressLine({ done, secondsLeft }: Progress): string {
  const bar = "█".repeat(Math.floor(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${String(Math.floor(100 * done)).padStart(3)}%  ${formatDuration(Math.ceil(secondsLeft))} left`;
}

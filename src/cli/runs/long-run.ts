import type { Progress } from "../../runtime/pool.js";
import { formatDuration } from "../../support/format.js";

/** The user pressed Ctrl-C, or the process was told to end. */
export class Interrupted extends Error {
  constructor(readonly signal: "SIGINT" | "SIGTERM") {
    super("interrupted");
  }
}

/** `detail` follows the bar. */
type Shown = Progress & { readonly detail?: string };

interface Run {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Shown) => void;
}

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

/** Work that has not stopped this long after a signal is left behind. */
const PATIENCE_MS = 15_000;

/** The first signal ends the command, so one controller serves all its runs. */
const controller = new AbortController();
const interrupted = new Promise<Interrupted>((resolve) =>
  controller.signal.addEventListener("abort", () => resolve(controller.signal.reason as Interrupted)),
);

/** The same items, but a signal during a long run ends them, even if their source has stalled or has no end. */
export async function* untilInterrupted<Item>(items: AsyncGenerator<Item>): AsyncGenerator<Item> {
  let stop: (reason: Interrupted) => void = () => {};
  void interrupted.then((reason) => stop(reason));
  try {
    for (;;) {
      controller.signal.throwIfAborted();
      const next = await new Promise<IteratorResult<Item>>((resolve, reject) => {
        stop = reject;
        items.next().then(resolve, reject);
      });
      if (next.done) return;
      yield next.value;
    }
  } finally {
    if (!controller.signal.aborted) await items.return(undefined);
  }
}

/** Runs `work` with a progress bar on a terminal, and stops it cleanly on Ctrl-C. A second Ctrl-C ends the process. */
export async function longRun<T>(work: (options: Run) => Promise<T>): Promise<T> {
  const interrupt = (signal: "SIGINT" | "SIGTERM"): void => controller.abort(new Interrupted(signal));
  let nextDraw = performance.now() + QUIET_MS;
  let isDrawn = false;
  const onProgress = (progress: Shown): void => {
    if (performance.now() < nextDraw || !process.stderr.isTTY) return;
    nextDraw = performance.now() + REDRAW_MS;
    isDrawn = true;
    process.stderr.write(CLEAR_LINE + progressLine(progress));
  };

  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    const givenUp = interrupted.then(
      (reason) => new Promise<never>((_, reject) => setTimeout(reject, PATIENCE_MS, reason).unref()),
    );
    return await Promise.race([work({ signal: controller.signal, onProgress }), givenUp]);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    if (isDrawn) process.stderr.write(CLEAR_LINE);
  }
}

export function progressLine({ done, secondsLeft, detail }: Shown): string {
  const bar = "█".repeat(Math.floor(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${String(Math.floor(100 * done)).padStart(3)}%  ${formatDuration(Math.ceil(secondsLeft))} left${detail ? `  ${detail}` : ""}`;
}

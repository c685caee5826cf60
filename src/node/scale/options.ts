import type { Metric } from "../../analysis/error/metrics.js";
import type { AnalyzeOptions } from "../../analysis/error/request.js";
import type { Progress } from "../../runtime/pool.js";
import { checkOptions, checkOptionNames, checkText } from "../../support/checks.js";

/** Where long work is kept, and where it runs. */
export interface ScaleOptions {
  /** A file that keeps what is done. The same call goes on from it, with any number of threads. */
  readonly checkpoint?: string;
  /** The address of a Redis, as `redis://host:port`. The work goes to the workers that listen there. */
  readonly redis?: string;
  /** Told what happens on the way: a checkpoint that is resumed or cannot be written, a queue that has no worker. */
  readonly onNote?: (note: string) => void;
}

/** The options of `sweep`. */
export interface SweepOptions<Asked extends Metric = Metric>
  extends Omit<AnalyzeOptions<Asked>, "method" | "samples" | "seed" | "precision">, ScaleOptions {}

export function checkScaleOptions(options: ScaleOptions): void {
  checkOptions(options);
  const { checkpoint = "", redis = "", onNote } = options;
  checkText("checkpoint", checkpoint);
  checkText("redis", redis);
  checkOptionNames({ onNote }, ["onNote"]);
}

/** Turns the share that is done into progress. The time left comes from this run's speed, not from resumed work. */
export function progressFrom(before: number, onProgress?: (progress: Progress) => void): (done: number) => void {
  const start = performance.now();
  return (done) => {
    const seconds = (performance.now() - start) / 1000;
    if (done > before) onProgress?.({ done, secondsLeft: (seconds * (1 - done)) / (done - before) });
  };
}

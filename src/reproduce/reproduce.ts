import { pauseFor } from "../runtime/pause.js";
import type { RunOptions } from "../runtime/pool.js";
import { checkChoice } from "../support/checks.js";
import { figureTasks, rankTasks, type Row, type Task } from "./rows.js";
import { TOPICS } from "./topics/index.js";
import { Workbench, type WorkbenchOptions } from "./workbench.js";

export const TOPIC_NAMES = [...new Set(TOPICS.map(({ name }) => name))];

export interface ReproduceOptions extends WorkbenchOptions, RunOptions {}

/** Recomputes the figures of some topics, or of all. */
export async function reproduce(names: readonly string[], options: ReproduceOptions = {}): Promise<Row[]> {
  const tasks = [...new Set(names.length > 0 ? names : TOPIC_NAMES)].flatMap(tasksOf);
  const [bench, pause, start] = [new Workbench(options), pauseFor(options.signal), performance.now()];
  const rows: Row[] = [];
  for (const task of tasks) {
    rows.push(await task(bench));
    const done = rows.length / tasks.length;
    options.onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
    await pause();
  }
  return rows;
}

export function tasksOf(name: string): Task[] {
  checkChoice("the topic", name, TOPIC_NAMES);
  const parts = TOPICS.filter((topic) => topic.name === name);
  return [
    ...parts.flatMap(({ tables = [] }) => tables).flatMap((table) => figureTasks(name, table)),
    ...parts.flatMap(({ rankings = [] }) => rankings).flatMap((ranking) => rankTasks(name, ranking)),
  ];
}

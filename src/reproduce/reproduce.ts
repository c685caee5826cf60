import { checkRunOptions } from "../analysis/error/request.js";
import { pauseFor } from "../runtime/pause.js";
import type { RunOptions } from "../runtime/pool.js";
import { checkChoice, checkFlags, checkList, checkOptionNames } from "../support/checks.js";
import { figureTasks, rankTasks, type ReproducedFigure, type Task } from "./rows.js";
import { TOPICS } from "./topics/index.js";
import { Workbench, type WorkbenchOptions } from "./workbench.js";

/** The names that `reproduce` takes. */
export function reproductionTopics(): string[] {
  return [...new Set(TOPICS.map(({ name }) => name))];
}

/** The options of `reproduce`. */
export interface ReproduceOptions extends WorkbenchOptions, RunOptions {}

/**
 * The papers' figures beside those recomputed from the netlists, for some topics or for all, which takes minutes.
 *
 * @example
 * const disagreements = (await reproduce(["qiqieh-sdlc"])).filter(({ agrees }) => agrees === false);
 */
export async function reproduce(
  names: readonly string[] = [],
  options: ReproduceOptions = {},
): Promise<ReproducedFigure[]> {
  checkList("the topics", names);
  checkOptionNames(options, ["quick", "threads", "signal", "onProgress"]);
  checkFlags({ quick: options.quick });
  checkRunOptions(options);
  const tasks = [...new Set(names.length > 0 ? names : reproductionTopics())].flatMap(tasksOf);
  const [bench, pause, start] = [new Workbench(options), pauseFor(options.signal), performance.now()];
  const rows: ReproducedFigure[] = [];
  for (const task of tasks) {
    rows.push(await task(bench));
    const done = rows.length / tasks.length;
    options.onProgress?.({ done, secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1) });
    await pause();
  }
  return rows;
}

export function tasksOf(name: string): Task[] {
  checkChoice("the topic", name, reproductionTopics());
  const parts = TOPICS.filter((topic) => topic.name === name);
  return [
    ...parts.flatMap(({ tables = [] }) => tables).flatMap((table) => figureTasks(name, table)),
    ...parts.flatMap(({ rankings = [] }) => rankings).flatMap((ranking) => rankTasks(name, ranking)),
  ];
}

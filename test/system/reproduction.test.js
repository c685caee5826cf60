// Every row of `reproduce`, at a glance: with few samples, small images and short runs. A figure is held to its paper
// where it can be, and each row to the value that was recorded, so that one with a footnote cannot drift either.
// RECORD=1 writes the values again.
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { reproductionTopics, tasksOf } from "../../src/reproduce/reproduce.ts";
import { EFFORTS, Workbench } from "../../src/reproduce/workbench.ts";
import { sum } from "../../src/support/arrays.ts";

const FILE = new URL("../reproduce/recorded.tsv", import.meta.url);
const recorded = readFileSync(FILE, "utf8")
  .trimEnd()
  .split("\n")
  .map((line) => line.split("\t"));
const bench = new Workbench({ threads: 1 }, EFFORTS.glance);
const lines = [];
afterAll(() => process.env.RECORD && writeFileSync(FILE, lines.map((line) => `${line.join("\t")}\n`).join("")));

/** A rank correlation of so few designs is too coarse to watch, so the estimates behind it stand for it. */
const valueOf = (row) => (row.points ? sum(row.points.map(({ estimate }) => estimate)) : row.computed);

/** Another sampler or a better cost model may move a value this far. */
function slackOf(row, value) {
  if (row.points || row.topic === "fault-tolerant-iolb") return 0.35 * Math.abs(value);
  if (row.interval) return 2 * (row.interval[1] - row.interval[0]) + 1e-6 * Math.abs(value);
  return (row.method === "sampled" ? 0.1 : 1e-5) * Math.abs(value);
}

test.each(reproductionTopics())("%s", async (topic) => {
  const rows = [];
  for (const task of tasksOf(topic)) rows.push(await task(bench));
  const found = rows.map((row) => [topic, row.design, row.metric, String(Number(valueOf(row).toPrecision(7)))]);
  lines.push(...found);

  const unexplained = rows.filter(({ agrees, note }) => agrees === false && !note);
  expect(unexplained.map(({ design, metric, printed, formatted }) => [design, metric, printed, formatted])).toEqual([]);
  if (process.env.RECORD) return;

  const wanted = recorded.filter(([name]) => name === topic);
  expect(found.map((line) => line.slice(0, 3))).toEqual(wanted.map((line) => line.slice(0, 3)));
  const moved = rows.flatMap((row, index) => {
    const [value, before] = [valueOf(row), Number(wanted[index][3])];
    const isNear = value === before || Math.abs(value - before) <= slackOf(row, before);
    return isNear ? [] : `${row.source}: ${row.metric} of ${row.design} is ${value}, and was ${before}`;
  });
  expect(moved).toEqual([]);
});

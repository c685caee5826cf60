// The manual's code that needs Redis or a cell library. test/docs runs the rest.
import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { NEEDS_CELL_LIBRARY, NEEDS_REDIS, withStandIns } from "../docs/exceptions.js";
import { blocksOf, commandsOf, isProgram, PAGES } from "../docs/manual.js";
import { useWorkspace } from "../docs/workspace.js";
import { Processes } from "../support/processes.js";

const LIBRARY = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
if (!existsSync(LIBRARY)) throw new Error(`${LIBRARY} is missing: install the package qflow-tech-osu018`);

const commands = PAGES.flatMap(commandsOf);
const programs = PAGES.flatMap((page) => blocksOf(page).filter((block) => isProgram(page, block)));
const { run, shell } = useWorkspace({ "cells.lib": readFileSync(LIBRARY) });
const processes = new Processes();
let redis;

beforeAll(async () => void (redis = await processes.redis()));
afterAll(() => processes.stopAll());

const onOurRedis = (code) => withStandIns(code).replace(/rediss?:\/\/[^\s"']*/g, redis.url);

function expectSuccess({ status, stderr }) {
  expect(status, stderr).toBe(0);
}

test.each(commands.filter((command) => NEEDS_CELL_LIBRARY.test(command)))("%s", (command) =>
  expectSuccess(run(withStandIns(command))),
);

test("the queue's commands run, beside its worker", async () => {
  const [worker, ...submitters] = commands.filter((command) => NEEDS_REDIS.test(command)).map(onOurRedis);
  await processes.start(...shell(`exec ${worker}`)).says(/working for/);
  expect(submitters).not.toEqual([]);
  for (const command of submitters) expectSuccess(run(command));
});

test.each(programs.map(({ code }) => code).filter((code) => NEEDS_REDIS.test(code)))("%s", (code) => {
  const given = 'Object.assign(globalThis, await import("inexact/scale")); const signal = AbortSignal.timeout(500);';
  expectSuccess(run("node --input-type=module", `${given}\n${onOurRedis(code)}`));
});

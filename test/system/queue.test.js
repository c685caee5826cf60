import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { Redis } from "ioredis";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { design, explore } from "../../src/index.ts";
import { exploreAtScale, mergeShards, sweep, sweepShard } from "../../src/node/scale/index.ts";
import { seal } from "../../src/node/scale/documents.ts";
import { submit } from "../../src/node/scale/queue/submit.ts";
import { inexactJson, scratchFolder } from "../support/cli.js";
import { expectReportOf, naiveOutcomes } from "../support/naive.js";
import { eventually, Processes } from "../support/processes.js";
import { expectSameReport } from "../support/same-report.js";

const SMALL = design("mul/bam:width=6,vbl=4,hbl=1");

const processes = new Processes();
afterEach(() => processes.stopAll());

/** A look into a server that a test started. */
function inspect({ port }) {
  const client = new Redis({ host: "127.0.0.1", port, maxRetriesPerRequest: null, retryStrategy: () => 50 });
  client.on("error", () => {});
  onTestFinished(() => client.disconnect());
  return {
    async results() {
      const [key] = await client.keys("inexact:work:*");
      return key ? (await client.hkeys(key)).filter((field) => field !== "work").length : 0;
    },
    waiting: () => client.llen("inexact:tasks:wait"),
    /** The keys of work and of jobs, which have a hash in their names. */
    leftovers: async () => (await client.keys("*")).filter((key) => /[0-9a-f]{64}/.test(key)),
  };
}

test("a sweep outlives a killed worker, a killed submitter and a restart of Redis", async () => {
  // The error of each bit makes it slow. Without that, the plain sweep takes a quicker way.
  const plain = ["analyze", "mul/acm:width=16,scheme=4"];
  const args = [...plain, "--bit-errors"];
  const server = await processes.redis("--appendonly", "yes", "--appendfsync", "always");
  const [queue, [doomed, survivor]] = [
    inspect(server),
    await Promise.all([1, 1].map(() => processes.worker(server.url))),
  ];
  const first = processes.inexact(...args, "--redis", server.url, "--json");
  await eventually(async () => (await queue.results()) >= 1);
  await Promise.all([doomed.kill(), first.kill()]);
  expect(first.stdout).toBe("");

  // The survivor is held still, so that the sweep cannot end before Redis does.
  void survivor.kill("SIGSTOP");
  const second = processes.inexact(...args, "--redis", server.url, "--json");
  await second.says(/picking up the same work/);
  const before = await queue.results();
  expect(await queue.waiting()).toBeGreaterThan(0);
  await server.kill();
  void survivor.kill("SIGCONT");
  await Promise.all([second.says(/lost Redis/), survivor.says(/lost Redis/)]);
  await server.start();
  expect(await queue.results()).toBeGreaterThanOrEqual(before);

  expect(await second.ended, second.stderr).toBe(0);
  expectSameReport({ ...JSON.parse(second.stdout), bitErrors: undefined }, inexactJson(...plain));
  await eventually(async () => (await queue.leftovers()).length === 0);
  expect(await survivor.kill("SIGTERM")).toBe(0);
});

test("work waits for a worker and says so, is withdrawn by a signal, and outlives a Redis that forgets it", async () => {
  const server = await processes.redis();
  const [queue, notes, controller] = [inspect(server), [], new AbortController()];
  const options = { redis: server.url, onNote: (note) => notes.push(note) };
  const withdrawn = sweep(SMALL, { ...options, signal: controller.signal });
  await eventually(async () => (await queue.waiting()) > 0);
  expect(notes).toEqual([expect.stringContaining("no worker is listening")]);
  controller.abort();
  await expect(withdrawn).rejects.toThrow("aborted");
  expect(await queue.leftovers()).toEqual([]);

  const checkpoint = join(scratchFolder(), "sweep.json");
  const pending = sweep(SMALL, { ...options, checkpoint });
  await eventually(async () => (await queue.waiting()) === 1);
  await server.kill();
  await server.start();
  await processes.worker(server.url, 2);
  expectReportOf(naiveOutcomes(SMALL), await pending);
  expect(await sweep(SMALL, { checkpoint })).toEqual(await pending);

  // Two submitters of the same work, and shards, share the workers.
  const shards = [1, 2, 3, 3].map((index) => sweepShard(SMALL, { index, count: 3 }, options));
  expectReportOf(naiveOutcomes(SMALL), mergeShards((await Promise.all(shards)).slice(0, 3)));
});

test("an exploration on the queue finds what a plain one does", async () => {
  const server = await processes.redis();
  await processes.worker(server.url, 2);
  const circuits = ["mul/bam:width=4,vbl=2..9,hbl=0", design("mul/iolb:width=4"), design("mac/merged:width=4")];
  const options = {
    distribution: [
      undefined,
      {
        histogram: new Map([
          [3n, 1],
          [7n, 2],
        ]),
      },
    ],
    measures: { gates: { measure: ({ netlist }) => netlist.gates.length } },
  };
  expect(await exploreAtScale(circuits, { ...options, redis: server.url })).toEqual(await explore(circuits, options));
  expect(await inspect(server).leftovers()).toEqual([]);
});

test("a worker refuses work that is not valid, and goes on", async () => {
  const server = await processes.redis();
  await processes.worker(server.url);
  const { work } = await sweepShard(SMALL, { index: 1, count: 1 });
  const send = (id, body, task = { from: "0", to: "4096" }) => {
    const missing = () => new Map([["task", task]]);
    const campaign = { id, work: seal("inexact-work", body), isDone: () => false, missing };
    return expect(submit(server.url, campaign, {})).rejects;
  };
  const looped = { ...work, design: { ...work.design, gates: `and 14 14,${work.design.gates}` } };
  await send("a1", { kind: "sweep", work: looped }).toThrow(/refused a task.*node 14 is not a gate of earlier nodes/);
  await send("a2", { kind: "script", code: "process.exit()" }).toThrow("kind is missing or not valid");
  await send("a3", { kind: "sweep", work, version: 2 }).toThrow("newer version");
  await send("a4", { kind: "sweep", work }, { from: "0", to: "4097" }).toThrow("no such inputs");
  expectReportOf(naiveOutcomes(SMALL), await sweep(SMALL, { redis: server.url }));
});

test("a password works and is never printed, and a Redis that is not there is named", async () => {
  const server = await processes.redis("--requirepass", "s3cret/word");
  const at = (password) => `redis://:${password}@127.0.0.1:${server.port}`;
  const run = async (...args) => {
    const child = processes.inexact(...args);
    const status = await child.ended;
    expect(child.stdout + child.stderr).not.toMatch(/s3cret|\n\s+at /);
    return [status, child.stderr];
  };
  const analyze = (url) => run("analyze", SMALL.name, "--redis", url);
  const worker = await processes.worker(at("s3cret%2Fword"));
  expect(await Promise.all([at("s3cret%2Fword"), at("s3cret"), at("s3cret/word"), server.url].map(analyze))).toEqual([
    [0, expect.stringContaining("time expected")],
    [2, `error: cannot use Redis at ${server.url}: the user or the password is wrong\n`],
    [2, expect.stringContaining("with the password percent-encoded")],
    [2, `error: cannot use Redis at ${server.url}: it needs a password\n`],
  ]);

  await server.kill();
  await worker.says(/lost Redis/);
  expect(await worker.kill("SIGINT")).toBe(0);
  expect(worker.stderr).not.toContain("s3cret");
  const refused = [2, `error: cannot use Redis at ${server.url}: nothing listens there\n`];
  expect(await Promise.all([analyze(at("s3cret")), run("worker", "--redis", at("s3cret"))])).toEqual([
    refused,
    refused,
  ]);
});

test("a server that never answers is given up on", async () => {
  const silent = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  await expect(sweep(SMALL, { redis: `redis://127.0.0.1:${silent.address().port}` })).rejects.toThrow("gave no answer");
});

test("a user who is no administrator can do all the work, and one with too few rights is told which are needed", async () => {
  const rules = "~inexact:* +@all -@admin -@dangerous +info";
  const users = [`lab on >secret ${rules}`, "reader on >secret ~* +@read +@connection +info"];
  const { port } = await processes.redis(...users.flatMap((user) => ["--user", ...user.split(" ")]));
  const [lab, reader] = ["lab", "reader"].map((user) => `redis://${user}:secret@127.0.0.1:${port}`);
  await processes.worker(lab);
  const notes = [];
  expectReportOf(naiveOutcomes(SMALL), await sweep(SMALL, { redis: lab, onNote: (note) => notes.push(note) }));
  expect(notes).toEqual([]);
  await expect(sweep(SMALL, { redis: reader })).rejects.toThrow(rules);
  await expect(processes.worker(reader)).rejects.toThrow(rules);
});

test("a worker on another database is not counted", async () => {
  const { url } = await processes.redis();
  await processes.worker(`${url}/1`);
  await processes.inexact("analyze", SMALL.name, "--redis", `${url}/2`).says(/no worker is listening/);
  expect(await processes.inexact("analyze", SMALL.name, "--redis", `${url}/1`).ended).toBe(0);
});

test("the name of the host is sent with TLS", async () => {
  const names = [];
  const SNICallback = (name, done) => (names.push(name), done(new Error("no certificate")));
  const server = createTlsServer({ SNICallback }).listen(0, "localhost");
  onTestFinished(() => server.close());
  await once(server, "listening");
  await expect(sweep(SMALL, { redis: `rediss://localhost:${server.address().port}` })).rejects.toThrow(
    "cannot use Redis",
  );
  expect(names[0]).toBe("localhost");
});

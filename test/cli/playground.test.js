import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { inexact, scratchFolder } from "../support/cli.js";
import { startPlayground } from "../support/playground.js";

let server;
beforeAll(async () => void (server = await startPlayground()), 300_000);
afterAll(() => server.stop());

/** `fetch` would tidy the path before sending it. */
async function ask(path, method = "GET") {
  const [response] = await once(request(server.url, { path, method }).end(), "response");
  return response.resume();
}

test("the page is served on loopback, with the types that modules and Wasm need", async () => {
  expect(new URL(server.url).hostname).toBe("127.0.0.1");
  const types = { "/?a=1": "text/html", "/lab.js": "text/javascript", "/yosys/yosys.core4.wasm": "application/wasm" };
  for (const [path, type] of Object.entries(types)) expect((await ask(path)).headers["content-type"]).toContain(type);
});

test.each([
  "/../dist/cli.cjs",
  "/%2e%2e/%2e%2e/package.json",
  "/yosys/../package.json",
  "/..\\dist\\cli.cjs",
  "/%",
  "/yosys/",
])("%s is not served", async (path) => expect((await ask(path)).statusCode).toBe(404));

test("the site is only for reading", async () => expect((await ask("/", "POST")).statusCode).toBe(405));

test("a port that is taken or impossible, and a folder that cannot be made, are bad usage", () => {
  const file = join(scratchFolder(), "taken");
  writeFileSync(file, "mine");
  const cases = [
    [["--port", new URL(server.url).port], "it is in use"],
    [["--port", "70000"], "--port must be an integer from 0 to 65535"],
    [["-o", file], "cannot write"],
  ];
  for (const [flags, message] of cases)
    expect(inexact("playground", ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readFileSync(file, "utf8")).toBe("mine");
});

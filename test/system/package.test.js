// The package as others get it: packed or from git, in Node, through bundlers and in a browser.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { launchChromium, openTab } from "../support/browser.js";
import { startPlayground } from "../support/playground.js";
import { serveFolder } from "../support/static-site.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const HANG_MS = 900_000;
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
const STRICT = `<meta http-equiv="Content-Security-Policy" content="script-src 'self' 'wasm-unsafe-eval'">`;
/** A lower-part OR adder is right unless both operands have a 1 in the same one of its k low bits. */
const LOA = { spec: "add/loa:width=8,k=4", er: 1 - 0.75 ** 4 };
const VERILOG = "module m(input [3:0] a, b, output [7:0] p); assign p = a * (b & 4'he); endmodule";

const scratch = mkdtempSync(join(tmpdir(), "inexact-"));
const [repository, project] = ["repository", "project"].map((name) => join(scratch, name));
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd })).stdout;
const node = (cwd, code, type = "module") => run(cwd, process.execPath, `--input-type=${type}`, "--eval", code);
const tool = (name) => join(ROOT, "node_modules", ".bin", name);
let tarball;

async function install(folder, ...args) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(folder, "m.v"), VERILOG);
  await run(folder, "npm", ...INSTALL, ...args);
}

async function expectMainJob(folder) {
  const report = await run(folder, "npx", "--no", "inexact", "analyze", LOA.spec, "--json");
  expect(JSON.parse(report).metrics.er).toBe(LOA.er);
  const job = `analyze(design("${LOA.spec}")).then(({ metrics }) => console.log(metrics.er))`;
  expect(await node(folder, `import { analyze, design } from "inexact"; ${job}`)).toBe(`${LOA.er}\n`);
  expect(await node(folder, `const { analyze, design } = require("inexact"); ${job}`, "commonjs")).toBe(`${LOA.er}\n`);
}

// A copy of the working tree is packed, since packing rebuilds what other tests are using.
beforeAll(async () => {
  const files = (await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter((file) => file && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, file), join(repository, file));
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  await run(repository, "git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-qm", "Copy");
  symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"));
  const packed = await run(repository, "npm", "pack", "--silent", "--pack-destination", scratch);
  tarball = join(scratch, packed.trim().split("\n").at(-1));
  await install(project, "--omit=optional", tarball);
  cpSync(join(ROOT, "test/system/consumer"), project, { recursive: true });
}, HANG_MS);

afterAll(() => rmSync(scratch, { recursive: true }), HANG_MS);

describe("in Node", () => {
  test("the tarball does the main job from the command, import and require", () => expectMainJob(project));

  test("without Yosys, Verilog says what to install, and the playground is still served", async () => {
    const advice = "npm install @yowasp/yosys";
    const failure = await run(project, "npx", "--no", "inexact", "analyze", "m.v").catch((error) => error);
    expect(failure).toMatchObject({ code: 2, stderr: expect.stringContaining(advice) });
    const parse = `parseCircuit({ name: "m.v", content: "${VERILOG}" }).catch(({ message }) => console.log(message))`;
    expect(await node(project, `import { parseCircuit } from "inexact/formats"; ${parse}`)).toContain(advice);
    const server = await startPlayground(join(project, "node_modules/inexact/build/dist/cli.cjs"));
    onTestFinished(server.stop);
    expect((await fetch(`${server.url}page.js`)).status).toBe(200);
  });

  test("every entry point can be required, and no internal file can", async () => {
    const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json")));
    const names = Object.keys(exports)
      .filter((path) => exports[path].types)
      .map((path) => `inexact${path.slice(1)}`);
    await node(project, names.map((name) => `require("${name}");`).join(""), "commonjs");
    await expect(node(project, 'import "inexact/build/dist/index.js"')).rejects.toThrow(
      "ERR_PACKAGE_PATH_NOT_EXPORTED",
    );
  });

  test("work on threads prints nothing, sets no handler and lets the process end", async () => {
    const code = `
      const counts = () => ["SIGINT", "SIGTERM", "exit"].map((name) => process.listenerCount(name));
      const before = counts();
      await import("./main.js");
      await outcome;
      console.log(counts().map((count, at) => count - before[at]).join());`;
    const result = await promisify(execFile)(process.execPath, ["--input-type=module", "--eval", code], {
      cwd: project,
    });
    expect(result).toEqual({ stdout: "0,0,0\n", stderr: "" });
  });

  test("a strict TypeScript program needs no cast", async () => {
    const flags = ["--strict", "--exactOptionalPropertyTypes", "--module", "nodenext", "--target", "es2022"];
    expect(await run(project, tool("tsc"), "--noEmit", ...flags, "typed.ts").catch(({ stdout }) => stdout)).toBe("");
  });

  test("publint and attw find nothing", async () => {
    expect(await run(scratch, tool("publint"), "run", tarball, "--strict")).toContain("All good");
    const flags = ["--profile", "esm-only", "--exclude-entrypoints", "worker", "--no-definitely-typed"];
    expect(await run(scratch, tool("attw"), tarball, ...flags)).toContain("inexact/charts");
  });

  // The aim for both bundles is 100 kB, and both miss it. These two tests only keep them from growing further.
  test("what a split bundle loads to analyse one design on its own thread is under 155 kB gzipped", async () => {
    const contents = `import { analyze, design } from "inexact"; analyze(design("${LOA.spec}")).then(console.log);`;
    const stdin = { contents, resolveDir: project };
    const options = { bundle: true, minify: true, format: "esm", splitting: true, metafile: true, outdir: "split" };
    const { outputs } = (await esbuild.build({ ...options, stdin, absWorkingDir: project })).metafile;
    const loaded = new Set(["split/stdin.js"]);
    for (const file of loaded)
      for (const { path, kind } of outputs[file].imports) if (kind === "import-statement") loaded.add(path);
    for (const file of Object.keys(outputs)) if (!loaded.has(file)) rmSync(join(project, file));
    expect(await run(project, process.execPath, "split/stdin.js")).toContain(`er: ${LOA.er}`);
    const sizes = [...loaded].map((file) => gzipSync(readFileSync(join(project, file))).length);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(155_000);
  });

  test("a single file that analyses a circuit of its own leaves out the catalogue, and is under 145 kB gzipped", async () => {
    const contents = `import { analyze } from "inexact"; import { buildCircuit } from "inexact/blocks";
      globalThis.score = (...parts) => analyze(buildCircuit(...parts));`;
    const options = { bundle: true, minify: true, format: "esm", write: false };
    const [{ text }] = (await esbuild.build({ ...options, stdin: { contents, resolveDir: project } })).outputFiles;
    expect(text).not.toContain("mul/sdlc");
    expect(gzipSync(text).length).toBeLessThan(145_000);
  });
});

describe("in Chromium", () => {
  let browser, host, expected;
  const web = "/node_modules/inexact/build/web";
  const imports = { inexact: `${web}/index.js` };
  for (const name of ["apps", "blocks", "charts", "cost", "formats"]) imports[`inexact/${name}`] = `${web}/${name}.js`;

  beforeAll(async () => {
    [browser, host] = await Promise.all([launchChromium(), serveFolder(project)]);
    expected = JSON.parse(await node(project, 'import "./main.js"; console.log(await outcome)'));
  }, HANG_MS);

  afterAll(async () => {
    host?.close();
    await browser?.close();
  }, HANG_MS);

  async function open(path, before = () => {}) {
    const tab = await openTab(browser);
    onTestFinished(() => tab.page.close(), HANG_MS);
    await tab.page.addInitScript(before);
    await tab.page.goto(host.url + path);
    return tab;
  }

  /** Opens a page with one module script. */
  function openScript(script, { head = "", before } = {}) {
    writeFileSync(
      join(project, "index.html"),
      `${head}<link rel="icon" href="data:,"><script type="module" src="${script}"></script>`,
    );
    return open("", before);
  }

  const outcomeOf = async ({ page }) => JSON.parse(await page.evaluate("outcome"));
  const bundle = (contents, outfile) =>
    esbuild.build({
      stdin: { contents, resolveDir: project },
      bundle: true,
      format: "esm",
      outfile: join(project, outfile),
    });
  const importMap = `<script type="importmap">${JSON.stringify({ imports })}</script>`;

  const WAYS = {
    async esbuild() {
      expect((await bundle('import "./main.js"', "esbuild.js")).warnings).toEqual([]);
      return openScript("esbuild.js");
    },
    async webpack() {
      const output = { path: join(project, "webpack"), publicPath: "/webpack/" };
      const stats = await promisify(webpack)({ mode: "development", context: project, entry: "./main.js", output });
      expect(stats.toJson("errors-warnings")).toMatchObject({ errors: [], warnings: [] });
      return openScript("webpack/main.js");
    },
    async vite() {
      writeFileSync(
        join(project, "index.html"),
        '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
      );
      await vite.build({ root: project, base: "./", logLevel: "error" });
      return open("dist/");
    },
    "a plain module script": () => openScript("main.js", { head: importMap }),
  };

  test.each(Object.keys(WAYS))("%s gives Node's figures, on workers", async (way) => {
    const tab = await WAYS[way]();
    expect(await outcomeOf(tab)).toEqual({ ...expected, backend: "simd" });
    expect(tab.workers.length).toBeGreaterThanOrEqual(4);
    expect(tab.errors).toEqual([]);
  });

  test("a strict content-security policy works with workerUrl, and without it the error names the option", async () => {
    await bundle('import "./main.js"', "unset.js");
    await expect(outcomeOf(await openScript("unset.js", { head: STRICT }))).rejects.toThrow("workerUrl");

    const workerFile = fileURLToPath(
      (await node(project, 'console.log(import.meta.resolve("inexact/worker"))')).trim(),
    );
    cpSync(workerFile, join(project, "inexact-worker.js"));
    const setUp = 'import { configure } from "inexact"; configure({ workerUrl: "inexact-worker.js" });';
    writeFileSync(join(project, "set-up.js"), setUp);
    await bundle('import "./set-up.js"; import "./main.js"', "strict.js");
    const tab = await openScript("strict.js", { head: STRICT });
    expect(await outcomeOf(tab)).toEqual(expected);
    expect(new Set(tab.workers)).toEqual(new Set([`${host.url}inexact-worker.js`]));
    expect(tab.errors).toEqual([]);
  });

  test("without workers the figures are the same", async () => {
    const tab = await openScript("main.js", { head: importMap, before: "delete globalThis.Worker" });
    expect(await outcomeOf(tab)).toEqual(expected);
    expect(tab.workers).toEqual([]);
  });

  test("without Wasm the figures are the same", async () => {
    const tab = await openScript("main.js", { head: importMap, before: "delete globalThis.WebAssembly" });
    expect(await outcomeOf(tab)).toEqual({ ...expected, backend: "js", long: false });
  });

  test("the example page shows its figure and its chart", async () => {
    const { page, errors } = await open("node_modules/inexact/examples/page.html");
    // Mitchell's multiplier is known for a mean relative error of about 3.8%.
    await page.getByText(/^MRED 3\.[78]\d% over 65536 inputs$/).waitFor();
    expect(await page.locator("#chart > svg").count()).toBe(1);
    expect(errors).toEqual([]);
  });
});

test("an install from a git URL does the main job, and reads Verilog", { timeout: HANG_MS }, async () => {
  const folder = join(scratch, "from-git");
  await install(folder, `git+${pathToFileURL(repository)}`);
  await expectMainJob(folder);
  expect(JSON.parse(await run(folder, "npx", "--no", "inexact", "analyze", "m.v", "--json")).metrics.wce).toBe(15);
});

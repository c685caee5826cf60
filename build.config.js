// Compiles the kernels, embeds them and the worker as strings, and bundles the package into build/dist.
import { chmod, mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const WASM = "build/embedded/kernels.wasm";
const common = { bundle: true, target: "es2023", logLevel: "warning" };

const embed = (name, text) => writeFile(`build/embedded/${name}.js`, `export default ${JSON.stringify(text)};\n`);
const modified = (path) =>
  stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  );

async function compileKernels() {
  const sources = [
    "asconfig.json",
    "package-lock.json",
    ...(await readdir("assembly")).map((name) => `assembly/${name}`),
  ];
  if (Math.max(...(await Promise.all(sources.map(modified)))) < (await modified(WASM))) return;
  const { default: asc } = await import("assemblyscript/asc");
  const { error } = await asc.main([], { stderr: process.stderr });
  if (error) throw error;
}

async function bundleWorker(entry) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: [entry],
    format: "iife",
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

async function bundlePackage() {
  await rm("build/dist", { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: {
      index: "src/index.ts",
      blocks: "src/blocks/index.ts",
      charts: "src/charts/index.ts",
      formats: "src/formats/index.ts",
      cost: "src/analysis/cost/index.ts",
      apps: "src/apps/index.ts",
      node: "src/node/index.ts",
      scale: "src/node/scale/index.ts",
      "queue-thread": "src/node/scale/queue/thread.ts",
      cli: "src/cli/main.ts",
    },
    outdir: "build/dist",
    format: "esm",
    platform: "node",
    packages: "external",
    splitting: true,
  });
  await chmod("build/dist/cli.js", 0o755);
}

await mkdir("build/embedded", { recursive: true });
await embed("version", JSON.parse(await readFile("package.json", "utf8")).version);
await compileKernels();
await embed("kernels", await readFile(WASM, "base64"));
await embed("camera", await readFile("src/apps/samples/camera.png", "base64"));
await embed("weights", await readFile("src/apps/samples/weights.json", "utf8"));
await embed("worker", await bundleWorker("src/engine/worker.ts"));
await embed("explorer", await bundleWorker("src/analysis/explore/worker.ts"));
await bundlePackage();

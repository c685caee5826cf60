// Compiles the kernels, embeds them and the workers as strings, and bundles the package: into build/dist for Node and
// bundlers, and with its dependencies and the playground into build/web.
import { chmod, copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { build as buildInFewChunks } from "rolldown";
import { buildKernels } from "./scripts/build/kernels.js";

/** The scripts of worker threads. One that starts workers of its own comes after theirs. */
const WORKERS = {
  worker: "src/engine/worker.ts",
  explorer: "src/analysis/explore/worker.ts",
  searcher: "src/search/walks/worker.ts",
  network: "src/networks/run/worker.ts",
};
/** The entry points that run in a browser too. */
const PORTABLE = {
  index: "src/index.ts",
  blocks: "src/blocks/index.ts",
  report: "src/report/index.ts",
  charts: "src/report/charts/index.ts",
  formats: "src/formats/index.ts",
  cost: "src/analysis/cost/index.ts",
  faults: "src/analysis/faults/index.ts",
  float: "src/analysis/float/index.ts",
  latency: "src/analysis/latency/index.ts",
  search: "src/search/index.ts",
  apps: "src/apps/index.ts",
  networks: "src/networks/index.ts",
};
const manifest = JSON.parse(await readFile("package.json", "utf8"));
const common = { bundle: true, target: "es2023", logLevel: "warning" };

const embed = (name, text) => writeFile(`build/embedded/${name}.js`, `export default ${JSON.stringify(text)};\n`);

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

/** The entry points come from build/dist, so the playground can use nothing but the public API. */
async function bundleForWeb() {
  const web = { ...common, minify: true, target: ["es2023", "chrome123", "firefox120", "safari17.5"] };
  await rm("build/web", { recursive: true, force: true });
  const { metafile } = await build({
    ...web,
    entryPoints: {
      ...Object.fromEntries(Object.keys(PORTABLE).map((name) => [name, `build/dist/${name}.js`])),
      page: "src/playground/page.tsx",
      lab: "src/playground/lab/worker.ts",
      style: "src/playground/style.css",
    },
    outdir: "build/web",
    chunkNames: "chunks/[hash]",
    format: "esm",
    splitting: true,
    metafile: true,
    logOverride: { "ignored-bare-import": "silent" },
  });
  await build({ ...web, entryPoints: ["src/worker.ts"], outdir: "build/web", format: "iife" });
  for (const file of ["index.html", "icon.svg"]) await copyFile(`src/playground/${file}`, `build/web/${file}`);
  await writeFile("build/web/licenses.txt", await licensesOf(Object.keys(metafile.inputs)));
}

/** Our licence, and those of the packages that `files` come from. */
async function licensesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [".", ...[...folders].sort()].map(async (folder) => {
    const { name, license } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
    const file = (await readdir(folder)).find((file) => /^licen[cs]e/i.test(file));
    return `== ${name}\n\n${file ? await readFile(`${folder}/${file}`, "utf8") : license}`;
  });
  return (await Promise.all(texts)).join("\n\n");
}

async function bundlePackage() {
  await rm("build/dist", { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: {
      ...PORTABLE,
      // Not exported. As an entry point it gets chunks of its own, which a bundle without `design` can drop.
      catalog: "src/catalog/index.ts",
      reproduce: "src/reproduce/index.ts",
      node: "src/node/index.ts",
      scale: "src/node/scale/index.ts",
      "queue-thread": "src/node/scale/queue/thread.ts",
    },
    outdir: "build/dist",
    format: "esm",
    platform: "node",
    packages: "external",
    splitting: true,
  });
}

/** Commander would load this for subcommands that are programs of their own. We have none, and it takes 5 ms. */
const withoutChildProcess = {
  name: "without-child-process",
  resolveId: (id, importer) => (id === "node:child_process" && importer?.includes("commander") ? "\0nothing" : null),
  load: (id) => (id === "\0nothing" ? "" : null),
};

/**
 * Most of a short run is Node loading code. So the command is CommonJS, which loads faster, and holds its dependencies.
 * Rolldown puts what `analyze` needs into 4 modules, and esbuild into 70.
 */
async function bundleCommand() {
  const { output } = await buildInFewChunks({
    input: "src/cli/main.ts",
    platform: "node",
    external: Object.keys(manifest.peerDependencies),
    plugins: [withoutChildProcess],
    transform: { target: common.target },
    output: {
      dir: "build/dist",
      format: "cjs",
      strict: true,
      minify: true,
      charset: "ascii",
      entryFileNames: "cli.cjs",
      chunkFileNames: "cli-[name]-[hash].cjs",
    },
  });
  await chmod("build/dist/cli.cjs", 0o755);
  await writeFile("build/dist/cli-licenses.txt", await licensesOf(output.flatMap(({ moduleIds }) => moduleIds ?? [])));
}

await mkdir("build/embedded", { recursive: true });
await embed("version", manifest.version);
await buildKernels();
await embed("camera", await readFile("src/apps/samples/camera.png", "base64"));
await embed("weights", await readFile("src/apps/samples/weights.json", "utf8"));
for (const [name, entry] of Object.entries(WORKERS)) await embed(name, await bundleWorker(entry));
await bundlePackage();
await bundleCommand();
await bundleForWeb();

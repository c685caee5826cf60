// Compiles assembly/ into Wasm modules: `core` from assembly/index.ts, and one for each folder that has an index.ts.
// src/ imports a module's bytes from #wasm/NAME, and its signatures, records and constants from #abi/NAME.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const TOOLS = ["asconfig.json", "node_modules/assemblyscript/package.json", "scripts/build/abi.js"];

export async function buildKernels() {
  await Promise.all(["build/wasm", "build/abi"].map((folder) => mkdir(folder, { recursive: true })));
  await buildModule("core", "assembly/index.ts");
  for (const folder of await readdir("assembly")) {
    if (existsSync(`assembly/${folder}/index.ts`)) await buildModule(folder, `assembly/${folder}/index.ts`);
  }
}

/** Does nothing if the module's sources are those of its last build. */
async function buildModule(name, entry) {
  const hash = createHash("sha256");
  for (const file of [...TOOLS, "scripts/build/kernels.js", ...(await sourcesOf(entry))])
    hash.update(await readFile(file));
  const [stamp, stampFile] = [hash.digest("hex"), `build/wasm/${name}.sha256`];
  if (stamp === (await readFile(stampFile, "utf8").catch(() => ""))) return;

  const [{ default: asc }, { describe }] = await Promise.all([import("assemblyscript/asc"), import("./abi.js")]);
  let abi;
  class Describer {
    afterCompile(module) {
      abi = describe(this, module);
    }
  }
  const binary = `build/wasm/${name}.wasm`;
  const { error } = await asc.main([entry, "--outFile", binary], { stderr: process.stderr, transforms: [Describer] });
  if (error) throw error;
  await writeFile(`build/abi/${name}.js`, abi.script);
  await writeFile(`build/abi/${name}.d.ts`, abi.types);
  // Hexadecimal keeps the bytes in step, so gzip makes it a fifth smaller than base64.
  await writeFile(`build/wasm/${name}.js`, `export default { hex: "${await readFile(binary, "hex")}" };\n`);
  await writeFile(
    `build/wasm/${name}.d.ts`,
    `declare const binary: { hex: string; kernels?: import("#abi/${name}").Kernels };\nexport default binary;\n`,
  );
  await writeFile(stampFile, stamp);
}

/** A file and all that it imports. One that is missing is left for the compiler to report. */
async function sourcesOf(entry) {
  const files = new Set([entry]);
  for (const file of files) {
    for (const [, path] of (await readFile(file, "utf8")).matchAll(/(?:from|import) "(\.[^"]*)"/g)) {
      const found = [".ts", "/index.ts"].map((end) => join(dirname(file), path + end)).find(existsSync);
      if (found) files.add(found);
    }
  }
  return files;
}

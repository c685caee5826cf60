// An ESLint rule against circles of imports, also of types and on demand. It follows relative paths in the files'
// text and parses nothing, so it adds next to no time to a run.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

const RELATIVE_IMPORT = /(?:^(?:import|export|\}) [^;"]*?from |^import |\bimport\(\s*)"(\.[^"]+)\.js"/gm;

/** By path, with the time of the file, since an editor keeps ESLint running. */
const known = new Map();

function importsIn(file, text) {
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(({ 1: path, index }) => {
    const target = [".ts", ".tsx"].map((extension) => resolve(dirname(file), path + extension)).find(existsSync);
    return target ? { target, index } : [];
  });
}

function importsOf(file) {
  const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (modified === undefined) return [];
  if (known.get(file)?.modified !== modified)
    known.set(file, { modified, imports: importsIn(file, readFileSync(file, "utf8")) });
  return known.get(file).imports;
}

/** A chain of imports from `file` to `goal`, through no file that has been `seen`. */
function chainTo(goal, file, seen) {
  if (file === goal) return [goal];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const { target } of importsOf(file)) {
    const rest = chainTo(goal, target, seen);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

export const noImportCircles = {
  meta: { type: "problem", messages: { circle: "This import closes a circle: {{chain}}." } },
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      const seen = new Set();
      for (const { target, index } of importsIn(filename, sourceCode.text)) {
        const chain = chainTo(filename, target, seen)?.map((file) => relative(cwd, file));
        if (chain)
          report({ loc: sourceCode.getLocFromIndex(index), messageId: "circle", data: { chain: chain.join(" > ") } });
      }
    },
  }),
};

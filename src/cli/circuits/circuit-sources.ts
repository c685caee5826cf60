// From the arguments of `compare` and `explore` to their circuits.
import { existsSync, statSync } from "node:fs";
import { normalize } from "node:path";
import type { LazyCircuit } from "../../analysis/explore/candidates.js";
import type { Circuit } from "../../circuit/circuit.js";
import { formatOfName } from "../../formats/format-names.js";
import { InexactError } from "../../support/errors.js";
import { isSpec, type CircuitFlags } from "./circuit-argument.js";
import { readFiles } from "./read-files.js";
import { withSignedForm } from "./spec-flags.js";
import { printNote } from "../output/output.js";

/** Models in C and include files lie beside netlists, and are no designs of their own. */
const isCircuitFile = (name: string): boolean => formatOfName(name) !== undefined && !/\.(c|h|s?vh)$/i.test(name);

/** A spec stays text. A folder gives each circuit file in and below it, and `a.v+b.v` is one design of two files. */
export async function sourcesOf(names: readonly string[], flags: CircuitFlags): Promise<(string | LazyCircuit)[]> {
  const sources = new Map<string, string | LazyCircuit>();
  for (const name of names) {
    if (isSpec(name.replace("/*", "/all")) && !existsSync(name)) sources.set(name, withSignedForm(name, flags));
    else for (const path of await pathsOf(name)) sources.set(path, lazyFile(path, flags));
  }
  return [...sources.values()];
}

async function pathsOf(name: string): Promise<string[]> {
  if (!existsSync(name) || !statSync(name).isDirectory()) return [normalize(name)];
  const { filesIn } = await import("../../node/read-circuit.js");
  const files = filesIn(name, isCircuitFile);
  if (files.length === 0) throw new InexactError("file", `the folder ${name} holds no circuit files`);
  return files;
}

function lazyFile(name: string, flags: CircuitFlags): LazyCircuit {
  const read = async (): Promise<Circuit> => {
    const paths = existsSync(name) ? [name] : name.split("+");
    const onNote = (note: string): void => printNote(`${name}: ${note}`);
    return { ...(await readFiles(paths, flags, { needsOperation: true, onNote })), name };
  };
  let circuit: Promise<Circuit> | undefined;
  return { name, load: () => (circuit ??= read()) };
}

// From the arguments of `compare` and `explore` to their circuits.
import { existsSync, statSync } from "node:fs";
import { normalize } from "node:path";
import { isLabelled, type CircuitSource, type LazyCircuit } from "../../analysis/explore/candidates.js";
import type { Circuit } from "../../circuit/circuit.js";
import { formatOfName } from "../../formats/format-names.js";
import { InexactError } from "../../support/errors.js";
import { isSpec, type CircuitFlags } from "./circuit-argument.js";
import { readFiles } from "./read-files.js";
import { withSignedForm } from "./spec-flags.js";
import { printNote } from "../output/output.js";

/** Models in C and include files lie beside netlists, and are no designs of their own. */
const isCircuitFile = (name: string): boolean => formatOfName(name) !== undefined && !/\.(c|h|s?vh)$/i.test(name);

const isPattern = (name: string): boolean => isSpec(name.replace("/*", "/all")) && !existsSync(name);

/** `Proposed=mine.v`. A label may hold an equals sign itself, as a spec and a file's name may. */
export function splitLabel(text: string): { label?: string; name: string } {
  const isCircuit = (name: string): boolean =>
    (isPattern(name) && /^\s*[\w-]+\//.test(name)) || [name, name.split("+")[0]].some((path) => existsSync(path));
  const signs = [...text.matchAll(/=/g)].map(({ index }) => index);
  if (isCircuit(text)) return { name: text };
  const at = signs.find((index) => isCircuit(text.slice(index + 1))) ?? (isPattern(text) ? undefined : signs[0]);
  return at === undefined ? { name: text } : { label: text.slice(0, at), name: text.slice(at + 1) };
}

/** A spec stays text. A folder gives each circuit file in and below it, and `a.v+b.v` is one design of two files. */
export async function sourcesOf(texts: readonly string[], flags: CircuitFlags): Promise<CircuitSource[]> {
  const sources = new Map<string, CircuitSource>();
  for (const { label, name } of texts.map(splitLabel)) {
    const add = (key: string, circuit: string | LazyCircuit): void => {
      const earlier = sources.get(key);
      const taken = earlier && isLabelled(earlier) ? earlier.label : label;
      if (label !== undefined && taken !== label)
        throw new InexactError("option", `${key} has two labels, "${taken}" and "${label}"`);
      sources.set(key, taken === undefined ? circuit : { label: taken, circuit });
    };
    if (isPattern(name)) add(name, withSignedForm(name, flags.signedBy ?? (flags.signed ? "1" : undefined)));
    else for (const path of await pathsOf(name)) add(path, lazyFile(path, flags));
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

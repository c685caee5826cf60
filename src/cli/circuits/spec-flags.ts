// What the flags for reading files mean for a spec.
import { cellFilesIn, definitions } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { pick } from "../../support/objects.js";
import { printNote } from "../output/output.js";
import { readFiles, type CircuitFlags } from "./read-files.js";

/** The flags that say what a file holds. The others say what its ports mean, which for a cell is known. */
const CELL_FLAGS = ["top", "param", "define", "include", "liberty", "set", "yosysTimeout"] as const;

/** Reads the cells that specs name by their files, as in `mul/compressor:cell=mine.v`. */
export async function readCells(specs: readonly string[], flags: CircuitFlags): Promise<Record<string, Circuit>> {
  const cells: Record<string, Circuit> = {};
  for (const name of new Set(specs.flatMap(cellFilesIn))) {
    const [, path, top = flags.top] = /^(.*?)(?:#([^#/\\]+))?$/s.exec(name)!;
    cells[name] = await readFiles([path], { ...pick(flags, CELL_FLAGS), top, cell: true }, { onNote: printNote });
  }
  return cells;
}

/** Sets `signed` in a multiplier that has that parameter and leaves its sign open. */
export function withSignedForm(spec: string, form: string | undefined): string {
  const id = spec.split(":")[0].trim();
  // The Booth and Baugh-Wooley rows of mul/truncated are signed already.
  const hasIt = id === "mul/*" || definitions().some((design) => design.id === id && "signed" in design.parameters);
  if (form === undefined || !hasIt || /[:,]\s*(signed\s*=|rows\s*=\s*b)/.test(spec)) return spec;
  return `${spec}${spec.includes(":") ? "," : ":"}signed=${form}`;
}

import { readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, normalize, resolve } from "node:path";
import type { Circuit } from "../circuit/circuit.js";
import { checkLimit, LIMITS } from "../formats/limits.js";
import { READ_OPTIONS, type Neighbour, type ReadOptions } from "../formats/options.js";
import { parseCircuit } from "../formats/read.js";
import type { SourceFile } from "../formats/source.js";
import { checkInteger, checkList, checkOptionNames, checkText } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { fileError, peekSource, readSource } from "./files.js";
import { installedGhdl } from "./ghdl.js";
import { isOutput } from "./overwrites.js";
import { yosysInProcess } from "./yosys.js";

/** The options of `readCircuit`. */
export interface ReadFileOptions extends Omit<
  ReadOptions,
  "liberty" | "findInclude" | "findNeighbours" | "isFolder" | "ghdl" | "timeLimit" | "yosys"
> {
  /** The paths of Liberty files that define the cells of a mapped netlist. */
  readonly liberty?: string | readonly string[];
  /** More folders to search for included files and missing modules. */
  readonly include?: readonly string[];
  /** The seconds that reading Verilog may take, in Yosys and after it, and those of each run of GHDL. */
  readonly yosysTimeout?: number;
}

export const READ_FILE_OPTIONS = [...READ_OPTIONS, "include", "yosysTimeout"];

const HDL = /\.(v|sv|vh|svh|vhdl?)$/i;

/** Reads the files that together hold one design. A folder stands for all the Verilog or VHDL in and below it. */
export async function readCircuit(paths: string | readonly string[], options: ReadFileOptions = {}): Promise<Circuit> {
  checkOptionNames(options, READ_FILE_OPTIONS);
  const { liberty, include = [], yosysTimeout, ...rest } = options;
  checkList("include", include);
  for (const path of [paths, include, liberty ?? []].flat()) checkText("a path", path);
  if (yosysTimeout !== undefined) checkInteger("the time limit of Yosys", yosysTimeout, 1, 86_400);
  // A file that is both named and included, by whatever path, must be seen to be one file.
  const opened = new Map<string, SourceFile>();
  const open = (path: string): SourceFile => {
    if (!opened.has(resolve(path))) opened.set(resolve(path), readSource(path));
    return opened.get(resolve(path))!;
  };
  const findInclude = (name: string, from: string): SourceFile | undefined => {
    const places = isAbsolute(name) ? [name] : [dirname(from), ...include, "."].map((folder) => join(folder, name));
    const found = places.find((path) => kindOf(path) === "file");
    return found === undefined ? undefined : open(found);
  };
  const files = [paths].flat().flatMap((path) => (kindOf(path) === "folder" ? sourcesIn(path) : [normalize(path)]));
  const findNeighbours = (extension: RegExp): Neighbour[] =>
    [...new Set([...files.map(dirname), ...include])]
      .flatMap((folder) => filesOf(folder, extension))
      .filter((path) => !isOutput(path))
      .map((name) => ({ name, peek: () => peekSource(name), take: () => open(name) }));
  return await parseCircuit([...new Set(files.map(open))], {
    ...rest,
    liberty: liberty === undefined ? undefined : [liberty].flat().map((path) => readSource(path)),
    findInclude,
    findNeighbours,
    isFolder: kindOf([paths].flat()[0]) === "folder",
    ghdl: installedGhdl(yosysTimeout),
    timeLimit: yosysTimeout,
    yosys: yosysInProcess(),
  });
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path);
    return stats.isDirectory() ? "folder" : stats.isFile() ? "file" : undefined;
  } catch {
    return undefined;
  }
}

/** Those in the folder itself. One that cannot be listed has none. */
function filesOf(folder: string, extension: RegExp): string[] {
  try {
    const paths = readdirSync(folder).filter((name) => extension.test(name) && !name.startsWith("."));
    return paths
      .sort()
      .map((name) => join(folder, name))
      .filter((path) => kindOf(path) === "file");
  } catch {
    return [];
  }
}

function sourcesIn(root: string): string[] {
  const files = filesIn(root, (name) => HDL.test(name));
  if (files.length === 0)
    throw new InexactError("file", `the folder ${root} holds no Verilog files (.v or .sv) and no VHDL (.vhd)`);
  return files;
}

/** The wanted files in and below a folder, sorted. Hidden ones are passed over. */
export function filesIn(root: string, isWanted: (name: string) => boolean): string[] {
  const files: string[] = [];
  const folders = [root];
  try {
    for (const folder of folders) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        if (entry.isDirectory()) folders.push(join(folder, entry.name));
        else if (isWanted(entry.name)) files.push(join(folder, entry.name));
      }
      checkLimit(root, files.length + folders.length, LIMITS.files, "files in a folder");
    }
  } catch (cause) {
    throw fileError("read", root, cause);
  }
  return files.sort();
}

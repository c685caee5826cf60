import type { Circuit } from "../circuit/circuit.js";
import { checkFlags, checkList, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { readAiger } from "./aiger/read.js";
import { readBlif } from "./blif/read.js";
import { readCgp } from "./cgp/read.js";
import { parseLiberty } from "./cells/liberty.js";
import { libertyCells } from "./cells/liberty-cells.js";
import { builtInCells, toolCells, type CellLibrary } from "./cells/library.js";
import { withPlacement } from "./draft.js";
import { formatOfName } from "./format-names.js";
import { checkLimit, LIMITS } from "./limits.js";
import { isNpy } from "./npy.js";
import { READ_OPTIONS, type ReadOptions } from "./options.js";
import { interpret } from "./ports/interpret.js";
import { bytesOf, checkSource, listOf, malformed, roughTextOf, type SourceFile } from "./source.js";
import { readAdapt } from "./tables/adapt.js";
import { readNpy } from "./tables/npy.js";
import { readTfApprox } from "./tables/tfapprox.js";
import { readVerilog } from "./verilog/read.js";

const SINGLE_FILE_READERS = { aiger: readAiger, cgp: readCgp, tfapprox: readTfApprox, adapt: readAdapt, npy: readNpy };

type ReadFormat = "verilog" | "blif" | keyof typeof SINGLE_FILE_READERS;

/** How a file with no telling extension starts, or what it contains. */
const SIGNS: readonly (readonly [ReadFormat, RegExp])[] = [
  ["aiger", /^\s*a[ai]g \d/],
  ["blif", /^[ \t]*\.(model|inputs)\s/m],
  ["cgp", /^[ \t]*\{ *\d+ *,[\d, ]+\}\s*\(/m],
  ["verilog", /\bendmodule\b|^[ \t]*(module\s|`define|`include)/m],
  ["adapt", /\]\s*=\s*\{/],
];

/** Reads the files that together hold one design: Verilog, BLIF, AIGER, a CGP chromosome or a look-up table. */
export async function parseCircuit(
  files: SourceFile | readonly SourceFile[],
  options: ReadOptions = {},
): Promise<Circuit> {
  checkOptionNames(options, READ_OPTIONS);
  checkFlags({ signed: options.signed, needsOperation: options.needsOperation });
  for (const name of ["operands", "signedOperands", "result", "widths"] as const) checkList(name, options[name] ?? []);
  for (const file of [files, options.liberty ?? []].flat()) checkSource(file);
  const declared = await parseDeclared([files].flat(), options);
  return withPlacement(interpret(declared, options), declared.placement);
}

/** The circuit with its ports just as the file declares them. */
export async function parseDeclared(files: readonly SourceFile[], options: ReadOptions = {}): Promise<Circuit> {
  for (const { name, content } of files) checkLimit(name, content.length, LIMITS.fileBytes, "bytes");
  const isLibrary = ({ name }: SourceFile): boolean => /\.lib(erty)?(\.gz)?$/i.test(name);
  const libraries = [...files.filter(isLibrary), ...[options.liberty ?? []].flat()];
  const sources = files.filter((file) => !isLibrary(file) && (files.length === 1 || file.content.length > 0));
  if (sources.length === 0) throw new InexactError("file", "there is no file with a circuit in it");
  const [first] = sources;
  if (first.content.length === 0) throw malformed(first.name, "the file is empty");

  const formats = sources.map(formatOf);
  // Verilog's included files go by any name, `defs.h` among them.
  if (
    formats.includes("verilog") &&
    formats.every((format) => format === undefined || format === "verilog" || format === "adapt")
  )
    return await readVerilog(sources, cellsOf(libraries), options);
  if (formats.every((format) => format === "blif")) return readBlif(sources, cellsOf(libraries), options);
  if (sources.length > 1)
    throw new InexactError(
      "option",
      `only Verilog and BLIF come as several files of one design; got ${listOf(sources.map(({ name }) => name))}`,
    );
  const [format] = formats;
  if (format === undefined || format === "verilog" || format === "blif") {
    const advice = /\.vhdl?$/i.test(first.name)
      ? " (GHDL turns VHDL into Verilog with `ghdl synth --out=verilog`)"
      : "";
    throw malformed(
      first.name,
      `this is not Verilog, BLIF, AIGER, a CGP chromosome or a table (.bin, .h, .npy)${advice}`,
    );
  }
  return SINGLE_FILE_READERS[format](first, options);
}

function formatOf(file: SourceFile): ReadFormat | undefined {
  const named = formatOfName(file.name);
  if (named) return named === "c" ? undefined : named;
  if (isNpy(bytesOf(file))) return "npy";
  const start = roughTextOf({ ...file, content: file.content.slice(0, 2 ** 16) });
  return SIGNS.find(([, sign]) => sign.test(start))?.[0];
}

/** The user's libraries take the place of the built-in cells, whose names they may use for other logic. */
function cellsOf(libraries: readonly SourceFile[]): CellLibrary {
  const cells = libraries.flatMap((file) => [...libertyCells(parseLiberty(file), file.name)]);
  return new Map([...toolCells(), ...(libraries.length === 0 ? builtInCells() : cells)]);
}

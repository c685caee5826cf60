import type { Circuit } from "../circuit/circuit.js";
import { checkFlags, checkList, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { option, phrase, tell } from "../support/messages.js";
import { watchReads } from "../support/objects.js";
import { readAiger } from "./aiger/read.js";
import { readBlif } from "./blif/read.js";
import { readCgp } from "./cgp/read.js";
import { parseLiberty } from "./cells/liberty.js";
import { libertyCells } from "./cells/liberty-cells.js";
import { builtInCells, toolCells, type CellLibrary } from "./cells/library.js";
import { withPlacement } from "./draft.js";
import { formatOfName, isResultsName } from "./format-names.js";
import { checkLimit, LIMITS } from "./limits.js";
import { isNpy } from "./npy.js";
import { READ_OPTIONS, type ReadOptions } from "./options.js";
import { interpret } from "./ports/interpret.js";
import { bytesOf, checkSource, listOf, malformed, printable, roughTextOf, type SourceFile } from "./source.js";
import { readAdapt } from "./tables/adapt.js";
import { isModel, modelRefusal } from "./tables/models.js";
import { readNpy } from "./tables/npy.js";
import { readResults } from "./tables/results.js";
import { readTfApprox } from "./tables/tfapprox.js";
import { readVerilog } from "./verilog/read.js";

const SINGLE_FILE_READERS = {
  aiger: readAiger,
  cgp: readCgp,
  tfapprox: readTfApprox,
  adapt: readAdapt,
  npy: readNpy,
  results: readResults,
};

/** Options that only some formats, or only clocked designs, have a use for. */
const SOURCE_OPTIONS = ["top", "param", "define", "reset"] as const;

type ReadFormat = "verilog" | "vhdl" | "blif" | keyof typeof SINGLE_FILE_READERS;

/** How a file with no telling extension starts, or what it contains. */
const SIGNS: readonly (readonly [ReadFormat, RegExp])[] = [
  ["aiger", /^\s*a[ai]g \d/],
  ["blif", /^[ \t]*\.(model|inputs)\s/m],
  ["cgp", /^[ \t]*\{ *\d+ *,[\d, ]+\}\s*\(/m],
  ["verilog", /\bendmodule\b|^[ \t]*(module\s|`define|`include)/m],
  ["vhdl", /^[ \t]*entity\s+\w+\s+is\b/im],
  ["adapt", /\]\s*=\s*\{/],
];

/** Reads the files that together hold one design: Verilog, VHDL, BLIF, AIGER, a CGP chromosome or a look-up table. */
export async function parseCircuit(
  files: SourceFile | readonly SourceFile[],
  options: ReadOptions = {},
): Promise<Circuit> {
  checkOptionNames(options, READ_OPTIONS);
  checkFlags({ signed: options.signed, needsOperation: options.needsOperation });
  for (const name of ["operands", "signedOperands", "result", "widths"] as const) checkList(name, options[name] ?? []);
  for (const file of [files, options.liberty ?? []].flat()) checkSource(file);
  const { watched, read } = watchReads(options);
  const declared = await parseDeclared([files].flat(), watched);
  for (const name of SOURCE_OPTIONS)
    if (options[name] !== undefined && !read.has(name))
      tell(options, phrase`${option(name)} has no effect on ${printable(declared.name)}`);
  const circuit = withPlacement(interpret(declared, options), declared.placement);
  return declared.isTable ? { ...circuit, isTable: true } : circuit;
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
  if (formats.includes("vhdl") && formats.every((format) => format === "vhdl" || format === "verilog")) {
    const [vhdl, verilog] = ["vhdl", "verilog"].map((language) => sources.filter((_, at) => formats[at] === language));
    const { isVhdlDesign, readVhdl } = await import("./vhdl/read.js");
    const [taken, left] = isVhdlDesign(vhdl, verilog, options) ? [vhdl, verilog] : [verilog, vhdl];
    if (left.length > 0)
      options.onNote?.(`left out ${listOf(left.map(({ name }) => name))}: a design is read in one language`);
    return await (taken === vhdl ? readVhdl(vhdl, options) : readVerilog(verilog, cellsOf(libraries), options));
  }
  // Verilog's included files go by any name, `defs.h` and `rom.txt` among them.
  if (
    formats.includes("verilog") &&
    formats.every((format) => [undefined, "verilog", "adapt", "results"].includes(format))
  )
    return await readVerilog(sources, cellsOf(libraries), options);
  if (formats.every((format) => format === "blif")) return readBlif(sources, cellsOf(libraries), options);
  const model = sources.find(({ name }, at) => formats[at] === undefined && isModel(name));
  if (model) throw modelRefusal(model);
  if (sources.length > 1)
    throw new InexactError(
      "option",
      `only Verilog, VHDL and BLIF come as several files of one design; got ${listOf(sources.map(({ name }) => name))}`,
    );
  const [format] = formats;
  if (format === undefined || format === "verilog" || format === "vhdl" || format === "blif")
    throw malformed(
      first.name,
      "this is not Verilog, VHDL, BLIF, AIGER, a CGP chromosome or a table (.csv, .bin, .h, .npy)",
    );
  return await SINGLE_FILE_READERS[format](first, options);
}

function formatOf(file: SourceFile): ReadFormat | undefined {
  const named = formatOfName(file.name);
  if (named) return named === "c" ? undefined : named;
  if (isModel(file.name)) return undefined;
  if (isNpy(bytesOf(file))) return "npy";
  const start = roughTextOf({ ...file, content: file.content.slice(0, 2 ** 16) });
  return SIGNS.find(([, sign]) => sign.test(start))?.[0] ?? (isResultsName(file.name) ? "results" : undefined);
}

/** The user's libraries take the place of the built-in cells, whose names they may use for other logic. */
function cellsOf(libraries: readonly SourceFile[]): CellLibrary {
  const cells = libraries.flatMap((file) => [...libertyCells(parseLiberty(file), file.name)]);
  return new Map([...toolCells(), ...(libraries.length === 0 ? builtInCells() : cells)]);
}

import type { Circuit } from "../circuit/circuit.js";
import { formatOfName, type ExportFormat } from "../formats/format-names.js";
import { EXPORT_OPTIONS, exportCircuit, type ExportOptions } from "../formats/write.js";
import { checkOptionNames, checkText } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { writeWhole } from "./files.js";

/** Writes a circuit to a file, whole or not at all. Without a `format`, the path's extension names it. */
export async function writeCircuit(
  path: string,
  circuit: Circuit,
  options: ExportOptions & { readonly format?: ExportFormat } = {},
): Promise<void> {
  checkText("the path", path);
  checkOptionNames(options, [...EXPORT_OPTIONS, "format"]);
  const { format = formatOfName(path), ascii = /\.aag$/i.test(path), ...rest } = options;
  if (!format) throw new InexactError("option", `the name ${path} does not tell the format; give one`);
  await writeWhole(path, exportCircuit(circuit, format, { ...rest, ascii }));
}

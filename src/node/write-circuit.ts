import type { Circuit } from "../circuit/circuit.js";
import { formatOfName, type ExportFormat } from "../formats/format-names.js";
import { exportCircuit, type ExportOptions } from "../formats/write.js";
import { InexactError } from "../support/errors.js";
import { writeWhole } from "./files.js";

/** Writes a circuit to a file, whole or not at all. Without a `format`, the path's extension names it. */
export async function writeCircuit(
  path: string,
  circuit: Circuit,
  options: ExportOptions & { readonly format?: ExportFormat } = {},
): Promise<void> {
  const { format = formatOfName(path), ascii = /\.aag$/i.test(path) } = options;
  if (!format) throw new InexactError("option", `the name ${path} does not tell the format; give one`);
  await writeWhole(path, exportCircuit(circuit, format, { ...options, ascii }));
}

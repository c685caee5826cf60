import { open, realpath, stat } from "node:fs/promises";
import { dirname, join, relative, sep, isAbsolute } from "node:path";
import { malformed, quote } from "../../formats/source.js";
import type { Model } from "../../networks/onnx/graph.js";
import { checkText } from "../../support/checks.js";
import { fileError, readSource } from "../files.js";
import { claimInput } from "../overwrites.js";

/**
 * Reads a quantised ONNX model, with any weights that it keeps in other files of its folder.
 *
 * @example
 * const model = await readModel("model.onnx");
 */
export async function readModel(path: string): Promise<Model> {
  checkText("the path of a model", path);
  const { parseModel } = await import("../../networks/onnx/parse.js");
  return parseModel(readSource(path), { readExternal: (...place) => readBeside(path, ...place) });
}

async function readBeside(model: string, location: string, offset: number, length: number): Promise<Uint8Array> {
  const path = join(dirname(model), location);
  try {
    // A link could lead anywhere, so the real paths are compared.
    const real = await realpath(path);
    const way = relative(await realpath(dirname(model)), real);
    if (way.split(sep)[0] === ".." || isAbsolute(way) || !(await stat(real)).isFile())
      throw malformed(model, `its weights in ${quote(location)} are not in a file of the model's own folder`);
    claimInput(real);
    const file = await open(real);
    try {
      const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  } catch (cause) {
    throw fileError("read", path, cause);
  }
}

import type { Circuit } from "../circuit/circuit.js";
import { builtInCells } from "./cells/library.js";
import type { ReadOptions } from "./options.js";
import { interpret } from "./ports/interpret.js";
import type { SourceFile } from "./source.js";
import { readVerilog } from "./verilog/read.js";

/** Reads the files that together hold one design. */
export async function parseCircuit(files: readonly SourceFile[], options: ReadOptions = {}): Promise<Circuit> {
  return interpret(await readVerilog(files, builtInCells(), options), options);
}
